/** The view that every widget is built on: its store, its root element and its render loop. */
import { html, pointIn, setAttributes } from "./dom/elements";
import { keepingFocus } from "./dom/focus";
import { hostTheme, watchScreen } from "./dom/hostTheme";
import { Cells } from "./model/cells";
import { Store } from "./model/store";
import type { Model, Theme } from "./model/wire";
import { type Layers, layerSource } from "./raster/rows/layers";

/** A gesture that pauses this long is drawn at full quality. */
const RESTING_MILLISECONDS = 180;

/** The content of a tooltip that explains a score, a bar or a box. */
export interface Explanation {
  heading: string;
  lead?: string;
  lines: [string, string][];
  note?: string;
}

/** What the pointer or the keyboard is on. */
export interface Hover {
  /** A row, or -1 for something that brings its own `lines` of text. */
  row: number;
  /** Where the tooltip points, within the root. With none, there is no tooltip. */
  at?: [number, number];
  /** The columns to show, and those nearest to the pointer. */
  names?: string[];
  near?: string[];
  lines?: [string, string][];
  /** An element with its own explanation, which is read at every frame so that it stays current. */
  about?: { element: HTMLElement; explain(): Explanation | null };
}

/**
 * A function that updates part of the widget at each frame, and returns true if it needs another.
 */
export type Part = () => unknown;

/** One rendering of a widget. A widget that is displayed twice has two views. */
export class View {
  readonly root: HTMLElement;
  readonly store: Store;
  readonly cells: Cells;
  hover: Hover | null = null;
  /** The error message on show, from the browser or from Python. */
  message = "";
  /** What a key has just done, waiting to be read by a screen reader. */
  announcement = "";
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
    const visibility = new IntersectionObserver((entries) => {
      this.isOnScreen = entries[entries.length - 1].isIntersecting;
      this.redraw();
    });
    for (const observer of [size, visibility]) {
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

  /** The layers of rows to draw, in the current theme. */
  get layers(): Layers {
    return this.layersFor(this.theme);
  }

  /** Whether something is being moved, so that a quick picture is better than a full one. */
  get isInteracting(): boolean {
    return performance.now() - this.movedAt < RESTING_MILLISECONDS;
  }

  /** Note that a gesture has moved, or with `false` that it has ended. */
  moved(isStillMoving = true): void {
    this.movedAt = isStillMoving ? performance.now() : Number.NEGATIVE_INFINITY;
    this.invalidate();
  }

  /** Register functions to run at every frame. */
  add(...parts: Part[]): void {
    for (const part of parts) this.parts.add(part);
  }

  /** Run `update` at every frame until `element`, such as a menu's control, leaves the document. */
  addWhileShown(element: Element, update: () => void): void {
    const part = (): void => {
      if (element.isConnected) update();
      else this.parts.delete(part);
    };
    this.add(part);
  }

  /** Mark the picture as out of date, and request a frame. */
  invalidate(): void {
    setAttributes(this.root, { "aria-busy": "true" });
    this.redraw();
  }

  /** Request a frame without marking the view as busy, as for a tooltip or a control. */
  redraw(): void {
    if (!this.signal.aborted) this.frame ||= requestAnimationFrame(() => this.update());
  }

  setHover(hover: Hover | null, event?: MouseEvent): void {
    this.hover = hover && event ? { ...hover, at: pointIn(this.root, event) } : hover;
    this.redraw();
  }

  /** Draw the class with this palette entry in front, and fade the others. Null undoes that. */
  bringForward(entry: number | null): void {
    if (this.store.forward === entry) return;
    this.store.forward = entry;
    this.invalidate();
  }

  /** Show an error message; "" clears it. */
  showMessage(message: string): void {
    this.message = message;
    this.redraw();
  }

  /** Have a screen reader say something. */
  announce(announcement: string): void {
    this.announcement = announcement;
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
    const isBusy = isDraft || Boolean(this.layers.focus.extras.isApproximate);
    setAttributes(this.root, { "aria-busy": String(isBusy) });
    if (isBusy) this.redraw();
  }
}

/** Return an anywidget module. State stays in each view, as some hosts share one module. */
export function widget(label: string, build: (view: View) => void) {
  return {
    render({ model, el }: { model: Model; el: HTMLElement }): () => void {
      const view = new View(model, el, label);
      build(view);
      return () => view.close();
    },
  };
}
