/** An interactive axis, built from DOM and SVG elements. */
import { listed } from "../a11y/aria";
import { icon } from "../controls/controls";
import { toggleMenu } from "../controls/popover";
import { textScale } from "../controls/textScale";
import { fill, html, pointIn, setAttributes, svg } from "../dom/elements";
import { addRovingFocus } from "../dom/roving";
import { addBrush, brushByPointer, codeLimits, type Grabbed } from "../interact/brushing";
import { drag } from "../interact/drag";
import type { AxisGeometry } from "../layout/shape";
import type { Measure } from "../layout/text";
import { type AxisActions, axisMenu } from "../menus/axisMenu";
import { ObjectiveMark } from "../menus/objectives";
import type { FacetWire } from "../model/facets";
import { MISSING } from "../model/wire";
import type { Layers } from "../raster/rows/layers";
import { changeDetector } from "../util";
import type { View } from "../view";
import { AxisBoxes } from "./axisBoxes";
import { AxisBrushes } from "./axisBrushes";
import { bandPath, histogramPaths, slotsPath, spinePath } from "./axisPaths";
import { tickElements } from "./axisTicks";
import { ScaleChip } from "./scaleChip";

/** The plot that holds an axis, and carries out what the user does to it. */
export interface AxisOwner {
  readonly layers?: Layers;
  readonly facet?: FacetWire;
  actions(name: string): AxisActions;
  /** Handle a press on the title, calling `click` if it does not become a drag. */
  grab?(name: string, press: PointerEvent, click: () => void): void;
  move?(name: string, by: number): void;
}

/** The position of an axis, and the space that its labels and histogram may take, in pixels. */
export interface AxisPlace {
  x: number;
  /** The top of its strip. */
  y: number;
  titleLines: string[];
  /** How far the title stands above its usual place. */
  titleLift: number;
  tickRoom: number;
  histogramLength: number;
}

const STOPS = ".pcp-title, .pcp-brush *, .pcp-boxes:not(:focus-within) > :last-child, .pcp-accept";

/** Make the axes in an element one group: Tab visits the title, brushes and boxes of only one. */
export function groupAxes(element: HTMLElement, keys: string): void {
  setAttributes(element, { role: "toolbar", "aria-label": "All axes", "aria-description": keys });
  addRovingFocus(element, ".pcp-title", STOPS);
}

/** Describe an axis's range or categories for a screen reader. */
function summary({ column: { axis }, flipped }: AxisGeometry): string {
  const values = axis.categories
    ? listed(axis.categories)
    : `${axis.ends?.join(" to ")}, ${axis.scale}`;
  return values + (axis.missing ? `; ${axis.missing} missing` : "") + (flipped ? "; flipped" : "");
}

/** One axis as real elements: title, ticks, histogram, boxes and brushes. */
export class Axis {
  readonly element: HTMLElement;
  readonly title: HTMLButtonElement;
  private readonly flip: HTMLElement;
  private readonly histograms = [svg("path", "all-bars"), svg("path", "selected-bars")];
  private readonly spine = svg("path", "spine");
  private readonly slots = svg("path", "slots");
  private readonly ticks = svg("g", "ticks", { "aria-hidden": "true" });
  private readonly hit = svg("path", "hit", {
    onpointerdown: (event: PointerEvent) => this.brush(event, null),
  });
  private readonly brushes: AxisBrushes;
  private readonly boxes: AxisBoxes;
  private readonly chip: ScaleChip;
  private readonly objective = new ObjectiveMark();
  private readonly changed = {
    title: changeDetector(),
    shape: changeDetector(),
    bars: changeDetector(),
    brushes: changeDetector(),
  };

  constructor(
    private readonly view: View,
    private shape: AxisGeometry,
    private readonly owner: AxisOwner,
    private readonly measure: Measure,
  ) {
    const { name } = shape.column;
    const openMenu = (): void =>
      toggleMenu(
        view,
        this.title,
        `Axis ${view.store.title(name)}`,
        axisMenu(view, this.shape, owner.actions(name)),
      );
    this.title = html("button", "title", {
      type: "button",
      "data-axis": name,
      "aria-haspopup": "dialog",
      "aria-expanded": "false",
      onpointerdown: (press: PointerEvent) => {
        this.title.focus({ preventScroll: true });
        if (owner.grab) owner.grab(name, press, openMenu);
        else drag(view, press, { move: () => {}, click: openMenu });
      },
      // Pointer clicks are handled above, to tell them from drags; this is for the keyboard.
      onclick: (event: MouseEvent) => event.detail === 0 && openMenu(),
      oncontextmenu: (event: MouseEvent) => [event.preventDefault(), openMenu()],
      onkeydown: (event: KeyboardEvent) => this.onKey(event) && event.preventDefault(),
    });
    const onclick = (): void => owner.actions(name).flip();
    this.flip = html(
      "button",
      "flip",
      { type: "button", tabindex: -1, title: "Flip", onclick },
      icon("up"),
    );
    this.brushes = new AxisBrushes(view, {
      shape: () => this.shape,
      press: (event, grabbed) => this.brush(event, grabbed),
      fallback: this.title,
    });
    this.boxes = new AxisBoxes(view, {
      element: () => this.element,
      shape: () => this.shape,
      layers: () => owner.layers ?? view.layers,
      facet: owner.facet,
      brush: (press) => this.brush(press, null),
    });
    const drawing = svg(
      "svg",
      "drawing",
      { onpointermove: (event: PointerEvent) => this.boxes.point(event) },
      ...this.histograms,
      this.spine,
      this.slots,
      this.ticks,
      this.hit,
      this.brushes.element,
      this.boxes.element,
    );
    this.chip = new ScaleChip(view);
    this.element = html("div", "axis", {}, this.title, this.flip, drawing, this.chip.element);
    this.flip.after(this.objective.element);
  }

  show(shape: AxisGeometry, place: AxisPlace): void {
    const { view, changed } = this;
    const { name, axis } = shape.column;
    const title = view.store.title(name);
    this.shape = shape;
    this.element.style.transform = `translate(${place.x}px, ${place.y}px)`;
    if (changed.title(title, shape.flipped, place.titleLift, ...place.titleLines)) {
      // Voice control goes by the words on screen, so the name has them too if they are cut short.
      const lines = place.titleLines.map((line) =>
        title.includes(`${line} `) ? `${line} ` : line,
      );
      const label = lines.some((line) => line.includes("…"))
        ? `${title}: ${lines.join("")}`
        : title;
      fill(this.title, ...lines.map((line) => html("span", "", { dir: "auto" }, line)));
      setAttributes(this.title, { title, "aria-label": label.trim() || name });
      setAttributes(this.flip, {
        "aria-label": `Flip ${title}`,
        "aria-pressed": String(shape.flipped),
      });
      this.element.style.setProperty("--pcp-lift", `${place.titleLift}px`);
    }
    const [boxes, scale] = [this.boxes.show(title), textScale(view)];
    if (changed.shape(shape, place.tickRoom, scale, boxes)) {
      setAttributes(this.title, { "aria-description": summary(shape) });
      setAttributes(this.spine, { d: spinePath(shape) });
      setAttributes(this.slots, { d: slotsPath(shape) });
      const slot = axis.missing ? bandPath(shape, MISSING, MISSING, 11, 10) : "";
      setAttributes(this.hit, {
        d: bandPath(shape, ...codeLimits(shape), boxes ? 18 : 11, 7) + slot,
      });
      fill(this.ticks, ...tickElements(shape, place.tickRoom, this.measure, scale, boxes));
    }
    const { context, focus } = this.owner.layers ?? view.layers;
    const longest = place.histogramLength;
    if (changed.bars(shape, longest, longest && focus, focus.source.arrivals)) {
      const paths = longest ? histogramPaths(shape, context, focus, longest) : [];
      for (const [i, bars] of this.histograms.entries()) setAttributes(bars, { d: paths[i] });
    }
    this.chip.show(shape, place.tickRoom);
    this.objective.show(view.store, name);
    const filter = view.store.filter(name);
    if (changed.brushes(shape, title, scale, filter.missing, ...filter.spans))
      this.brushes.show(filter, title);
  }

  private brush(press: PointerEvent, grabbed: Grabbed | null): void {
    brushByPointer(
      this.view,
      this.shape,
      press,
      (event) => pointIn(this.element, event)[1],
      grabbed,
    );
  }

  private onKey(event: KeyboardEvent): boolean {
    const { name } = this.shape.column;
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey) return false;
    if (this.owner.move && (key === "arrowleft" || key === "arrowright"))
      this.owner.move(name, key === "arrowleft" ? -1 : 1);
    else if (key === "f") this.owner.actions(name).flip();
    else if (key === "b") this.brushes.focusWhenShown(addBrush(this.view, this.shape));
    else if (key === "delete" || key === "backspace") this.view.store.clearFilter(name);
    else return false;
    return true;
  }
}
