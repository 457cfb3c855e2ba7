import { html, pointIn, setAttributes } from "./dom/elements";
import { keepingFocus } from "./dom/focus";
import { hostTheme, watchScreen } from "./dom/hostTheme";
import { Cells } from "./model/cells";
import { Store } from "./model/store";
import type { Model, Theme } from "./model/wire";
import { type Layers, layerSource } from "./raster/rows/layers";

/** A gesture that rests this long gets the full picture. */
const RESTING_MILLISECONDS = 180;

export interface Explanation {
  heading: string;
  lead?: string;
  lines: [string, string][];
  note?: string;
}

export interface Hover {
  /** A row, or -1 for something that brings its own `lines` of text. */
  row: number;
  /** Where the tooltip points, within the root. With none, there is no tooltip. */
  at?: [number, number];
  /** The columns to show, and those nearest to the pointer. */
  names?: string[];
  near?: string[];
  lines?: [string, string][];
  /** A part of the page that explains itself. It is asked at every frame, so as to stay true. */
  about?: { element: HTMLElement; explain(): Explanation | null };
}

/** Brings a part of the page up to date. True if its picture is not yet complete. */
export type Part = () => unknown;

/** One showing of a widget: its state, its root element, and the loop that draws it. */
export class View {
  readonly root: HTMLElement;
  readonly store: Store;
  readonly cells: Cells;
  hover: Hover | null = null;
  /** A message of the page's own, beside Python's. */
  message = "";
  /** What a key has just done, for a screen reader. */
  news = "";
  width = 0;
  isOnScreen = true;
  private readonly parts = new Set<Part>();
  private readonly closing = new AbortController();
  private readonly layersFor: (theme: Theme) => Layers;
  private readonly forcedColors = matchMedia("(forced-colors: active)");
  private hostTheme: Theme;
  private frame = 0;
  private movedAt = Number.NEGATIVE_INFINITY;

  constructor(model: Model, parent: HTMLElement, label: string) {
    this.root = html("div", "", {
      class: "pcpwidget",
      role: "group",
      tabindex: -1,
      "aria-label": label,
      "aria-busy": "true",
      "data-lm-suppress-shortcuts": "true",
      "data-jp-suppress-context-menu": true,
    });
    this.store = new Store(model, () => this.invalidate());
    this.cells = new Cells(this.store);
    this.layersFor = layerSource(this.store);
    const themeAround = (): Theme => hostTheme(this.store.isOffline || this.forcedColors.matches);
    const restyle = (): void => {
      this.hostTheme = themeAround();
      this.redraw();
    };
    this.hostTheme = themeAround();
    watchScreen(restyle, this.signal);
    this.forcedColors.addEventListener("change", restyle, { signal: this.signal });
    const size = new ResizeObserver(([entry]) => {
      if (this.width !== Math.floor(entry.contentRect.width)) this.invalidate();
      this.width = Math.floor(entry.contentRect.width);
    });
    const sight = new IntersectionObserver((entries) => {
      this.isOnScreen = entries[entries.length - 1].isIntersecting;
      this.redraw();
    });
    for (const observer of [size, sight]) {
      observer.observe(this.root);
      this.signal.addEventListener("abort", () => observer.disconnect());
    }
    parent.append(this.root);
  }

  get signal(): AbortSignal {
    return this.closing.signal;
  }

  get theme(): Theme {
    const { theme } = this.store.state;
    // The lines have to show on the background that the system forces.
    return theme === "auto" || this.forcedColors.matches ? this.hostTheme : theme;
  }

  get layers(): Layers {
    return this.layersFor(this.theme);
  }

  /** Whether something is being moved, so that a quick picture is better than a full one. */
  get isInteracting(): boolean {
    return performance.now() - this.movedAt < RESTING_MILLISECONDS;
  }

  moved(isStillMoving = true): void {
    this.movedAt = isStillMoving ? performance.now() : Number.NEGATIVE_INFINITY;
    this.invalidate();
  }

  add(...parts: Part[]): void {
    for (const part of parts) this.parts.add(part);
  }

  /** For what lives in a menu. */
  addWhileShown(element: Element, update: () => void): void {
    const part = (): void => {
      if (element.isConnected) update();
      else this.parts.delete(part);
    };
    this.add(part);
  }

  /** The picture is out of date. */
  invalidate(): void {
    setAttributes(this.root, { "aria-busy": "true" });
    this.redraw();
  }

  /** Something around the picture may be. */
  redraw(): void {
    if (!this.signal.aborted) this.frame ||= requestAnimationFrame(() => this.update());
  }

  setHover(hover: Hover | null, event?: MouseEvent): void {
    this.hover = hover && event ? { ...hover, at: pointIn(this.root, event) } : hover;
    this.redraw();
  }

  /** Brings the class with a palette entry in front of the others, which fade. */
  bringForward(entry: number | null): void {
    if (this.store.forward === entry) return;
    this.store.forward = entry;
    this.invalidate();
  }

  say(message: string): void {
    this.message = message;
    this.redraw();
  }

  announce(news: string): void {
    this.news = news;
    this.redraw();
  }

  close(): void {
    cancelAnimationFrame(this.frame);
    this.closing.abort();
    this.store.close();
    this.root.remove();
  }

  private update(): void {
    this.frame = 0;
    // A windowed notebook mounts its cells at no size.
    if (!this.width) return;
    if (this.hover && this.hover.row >= this.store.state._table.rows) this.hover = null;
    this.store.isMoving = this.isInteracting;
    setAttributes(this.root, { "data-theme": this.theme });
    const isDraft = keepingFocus(this.root, () =>
      [...this.parts].map((part) => part()).includes(true),
    );
    const isBusy = isDraft || Boolean(this.layers.focus.extras.isRough);
    setAttributes(this.root, { "aria-busy": String(isBusy) });
    if (isBusy) this.redraw();
  }
}

/** What anywidget loads. All state belongs to a view, as some hosts share one module among many. */
export function widget(label: string, build: (view: View) => void) {
  return {
    render({ model, el }: { model: Model; el: HTMLElement }): () => void {
      const view = new View(model, el, label);
      build(view);
      return () => view.close();
    },
  };
}
