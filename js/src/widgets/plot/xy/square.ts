/** One square scatter plot of the XY view, with its axes, overlay and box. */
import { describe } from "../../../a11y/aria";
import { ROW_KEYS } from "../../../a11y/keys";
import { measuresOf, textScale } from "../../../controls/textScale";
import { fill, html, pointIn, setAttributes, setText, svg } from "../../../dom/elements";
import { pickRows } from "../../../interact/rowPicking";
import type { Measure } from "../../../layout/text";
import { showHighlights } from "../../../marks/highlights";
import type { Column } from "../../../model/column";
import type { ScatterWire } from "../../../model/wire";
import { THEME } from "../../../theme";
import { changeDetector, clamp, memo } from "../../../util";
import type { Hover, View } from "../../../view";
import type { Facet } from "../facet";
import { boxPath, pressInSquare } from "./box";
import { boxByKey, boxText, resetBox, XY_BOX_KEYS } from "./boxKeys";
import { DotCloud } from "./cloud";
import { frameMarks, labelsOf, overlayPaths, TICK_OFFSET } from "./marks";
import { Ruler } from "./ruler";

const { leastSide: MIN_SIDE, mostLabel: MAX_LABEL, leastLabel: MIN_LABEL } = THEME.xy;
/** The distance in pixels within which the pointer hovers a dot. */
const REACH = 8;
const RIGHT = 22;
export const XY_KEYS = `${ROW_KEYS}, B draws a box`;

/** Create a cache of two rulers. Squares of one size share it, as a ruler holds per-row arrays. */
export const rulerCache = () => [memo<Ruler>(), memo<Ruler>()];
type RulerCache = ReturnType<typeof rulerCache>;

/** One XY plot with its axes: of all rows, or of one facet's. */
export class Square {
  readonly element: HTMLElement;
  private readonly titles = [0, 1].map(() => html("div", "xy-title"));
  private readonly frame = svg("g");
  private readonly overlayParts = ["cells", "grid", "outline", "fit"].map((name) =>
    svg("path", `xy-${name}`),
  );
  private readonly box = svg("path", "xy-box", {
    role: "application",
    "aria-description": XY_BOX_KEYS,
  });
  private readonly highlights = svg("g");
  private readonly field: HTMLElement;
  private readonly cloud: DotCloud;
  private readonly measure: Measure;
  private readonly layoutChanged = changeDetector();
  private readonly overlayChanged = changeDetector();
  private rulers: Ruler[] = [];

  constructor(
    private readonly view: View,
    private readonly kept: RulerCache,
    private readonly facet?: Facet,
    number: number | null = null,
  ) {
    this.cloud = new DotCloud(view, number);
    this.measure = measuresOf(view).tick;
    const [cells, grid, outline, fit] = this.overlayParts;
    const pointOf = (event: PointerEvent): number[] => pointIn(this.field, event);
    const hoverAt = (event: PointerEvent): Hover | null => this.hoverAt(pointOf(event));
    const drawing = (...parts: Node[]) =>
      svg("svg", "drawing", { "aria-hidden": "true" }, ...parts);
    this.field = html(
      "div",
      "xy-field",
      {
        "aria-label": facet?.label ?? "Dots",
        "aria-description": XY_KEYS,
        onkeydown: (event: KeyboardEvent) => this.onKey(event),
        onpointerdown: (press: PointerEvent) =>
          pressInSquare(view, this.rulers, press, pointOf, hoverAt(press)),
      },
      drawing(this.frame, cells, grid),
      this.cloud.canvas,
      svg("svg", "drawing", {}, outline, fit, this.box, this.highlights),
    );
    pickRows(view, this.field, hoverAt, () => this.names);
    // Tab skips facets, as the square of all rows offers the same keys.
    if (facet) this.field.tabIndex = -1;
    this.element = html("div", "xy-square", {}, this.titles[1], this.field, this.titles[0]);
  }

  /** Draw the square, `maxSide` pixels a side if `maxWidth` allows. Return true while a draft. */
  show(columns: Column[], maxSide: number, maxWidth: number, overlay: ScatterWire | null): boolean {
    const { view, facet } = this;
    const { store } = view;
    const flips = columns.map(({ name }) => store.state.flipped.includes(name));
    // A column in boxes is a new one at each change of colour, but its axis is the same.
    const axes = columns.map(({ axis }) => axis);
    if (this.layoutChanged(...axes, ...flips, maxSide, maxWidth, textScale(view)))
      this.layOut(columns, flips, maxSide, maxWidth);
    const { rulers } = this;
    if (this.overlayChanged(rulers, overlay))
      for (const [i, d] of overlayPaths(rulers, overlay).entries())
        setAttributes(this.overlayParts[i], { d });
    setText(this.titles[0], `${store.title(columns[0].name)} →`);
    const named = facet && `${store.title(store.state.facet ?? "")}: ${facet.label}`;
    setText(this.titles[1], named ?? `↑ ${store.title(columns[1].name)}`);
    this.showBox();
    if (!view.isInteracting)
      describe(view, this.cloud.canvas, "Scatter plot", this.names.slice(0, 2));
    showHighlights(view, this.highlights, (row) => {
      if (facet?.has(row) === false) return "";
      const [x, y] = rulers.map((ruler) => ruler.pixels()[row]);
      return `M${x - 5},${y}a5,5 0 1 0 10,0a5,5 0 1 0 -10,0`;
    });
    return this.cloud.draw((facet ?? view).layers, rulers);
  }

  private get names(): string[] {
    const pair = this.rulers.map(({ column }) => column.name);
    return [...new Set([...pair, ...this.view.store.state.order])];
  }

  private showBox(): void {
    const { store } = this.view;
    const d = boxPath(store, this.rulers);
    const label = boxText(store, this.rulers);
    setAttributes(this.box, { d, hidden: !d, tabindex: !this.facet && 0, "aria-label": label });
  }

  private onKey(event: KeyboardEvent): void {
    const { view, rulers, box } = this;
    if (event.ctrlKey || event.metaKey) return;
    if (event.key.toLowerCase() === "b") {
      resetBox(view.store, rulers);
      this.showBox();
      box.focus();
    } else if (event.target === box && boxByKey(view.store, rulers, event)) {
      event.preventDefault();
      view.announce(boxText(view.store, rulers));
    }
  }

  private layOut(columns: Column[], flips: boolean[], maxSide: number, maxWidth: number): void {
    const { measure } = this;
    const scale = textScale(this.view);
    const line = THEME.sizes.tickLine * scale;
    const upLabels = (side: number) =>
      labelsOf(new Ruler(columns[1], side, flips[1], true), MAX_LABEL * scale, measure, () => line);
    const widths = upLabels(maxSide).map(({ text }) => measure(text));
    const left = Math.ceil(Math.max(24, ...widths)) + TICK_OFFSET;
    const side = Math.floor(clamp(maxWidth - left - RIGHT, MIN_SIDE, maxSide));
    this.rulers = columns.map((column, i) =>
      this.kept[i]([column.axis, side, flips[i]], () => new Ruler(column, side, flips[i], i === 1)),
    );
    const [x] = this.rulers;
    const across = labelsOf(x, Math.max(x.band - 4, MIN_LABEL * scale), measure, measure);
    fill(this.frame, ...frameMarks(this.rulers, [across, upLabels(side)], line));
    const margin = `8px 0 ${TICK_OFFSET + line + 2}px ${left}px`;
    this.field.style.cssText = `width:${side}px;height:${side}px;margin:${margin}`;
    this.element.style.width = `${left + side + RIGHT}px`;
    this.titles[0].style.margin = `0 ${RIGHT}px 0 ${left}px`;
  }

  private hoverAt([x, y]: number[]): Hover | null {
    const { rows } = (this.facet ?? this.view).layers.focus;
    const [xs, ys] = this.rulers.map((ruler) => ruler.pixels());
    let row = -1;
    let least = REACH ** 2;
    for (let i = 0; i < rows.length; i++) {
      const squaredDistance = (xs[rows[i]] - x) ** 2 + (ys[rows[i]] - y) ** 2;
      if (squaredDistance >= least) continue;
      row = rows[i];
      least = squaredDistance;
    }
    const { names } = this;
    return row < 0 ? null : { row, names, near: names.slice(0, 2) };
  }
}
