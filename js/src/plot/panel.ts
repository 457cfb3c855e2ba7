import type { Layers } from "../draw/layers";
import type { AxisShape } from "../draw/shape";
import { Shapes } from "../draw/shapes";
import { drag } from "../interact/drag";
import { pickRows, pinAt } from "../interact/rowPicking";
import { LOOK } from "../look";
import type { Weights } from "../model/weights";
import type { Arrangement } from "../model/wire";
import { Axis, type AxisOwner } from "../ui/axis";
import type { AxisActions } from "../ui/axisMenu";
import { arrange, html, pointIn, setAttributes, svg } from "../ui/dom";
import { showHighlights } from "../ui/highlights";
import { measurer, TICK_FONT, TITLE_FONT } from "../ui/text";
import type { Hover, View } from "../ui/view";
import { cached, clamp, memo, sameItems, toggled, watcher } from "../util";
import { Glide } from "./glide";
import { layOut, type PanelLayout } from "./layout";
import { PanelLines } from "./lines";
import { draggedTo, movedBy, withOrder } from "./rearrange";
import { brushSlope, wedgesPath } from "./slope";
import { WeightBars } from "./weightBars";

const LEAST_WEDGE = 0.06;

export interface PanelSource {
  read(): Arrangement;
  write(changes: Partial<Arrangement>, gesture?: string): void;
  weights(): Weights;
  /** The rows to draw, if not those of the whole view. */
  layers?(): Layers;
  /** A pair of columns whose gap stands out, if they are adjacent. */
  marked?(): string[] | undefined;
}

/** One row of axes with the lines between them. */
export class Panel implements AxisOwner {
  readonly element: HTMLElement;
  private readonly lines: PanelLines;
  private readonly axes = new Map<string, Axis>();
  private readonly axisLayer = html("div");
  private readonly bars: WeightBars;
  private readonly highlights = svg("g");
  private readonly marks = svg("path", "marks");
  private readonly overlay = svg(
    "svg",
    "drawing",
    { "aria-hidden": "true" },
    this.marks,
    this.highlights,
  );
  private readonly empty = html("div", "empty", {}, "The table has no rows.");
  private readonly sheet = html("div", "sheet", {}, this.overlay, this.axisLayer);
  private readonly scroller: HTMLElement;
  private readonly measures = { title: measurer(TITLE_FONT), tick: measurer(TICK_FONT) };
  private readonly shapeCache = new Shapes();
  private readonly glide = new Glide();
  private readonly laidOut = memo<PanelLayout>();
  private readonly resized = watcher();
  private layout!: PanelLayout;
  private shapes: AxisShape[] = [];
  private held: { name: string; x: number } | null = null;
  private scrolled = 0;

  constructor(
    private readonly view: View,
    private readonly source: PanelSource,
    label: string,
  ) {
    this.lines = new PanelLines(view, () => this.layers);
    this.bars = new WeightBars(view);
    this.sheet.append(this.bars.element);
    const onscroll = (): void => {
      this.scrolled = this.scroller.scrollLeft;
      view.invalidate();
    };
    const onpointerdown = (press: PointerEvent): void => this.pressBetweenAxes(press);
    const described = {
      "aria-label": label,
      "aria-description": "Up and down step through the rows, Enter pins one",
    };
    this.scroller = html("div", "scroller", { ...described, onscroll, onpointerdown }, this.sheet);
    this.element = html("div", "panel", {}, this.lines.canvas, this.scroller, this.empty);
    pickRows(
      view,
      this.scroller,
      (event) => this.hoverAt(event),
      () => source.read().order,
    );
  }

  get layers(): Layers {
    return this.source.layers?.() ?? this.view.layers;
  }

  /** True while the picture is incomplete. */
  update(): boolean {
    const { view, held, source } = this;
    const { store } = view;
    const { state } = store;
    const arrangement = source.read();
    const columns = store.columnsOf(arrangement.order);
    const names = columns.map(({ name }) => name);
    const titles = names.map((name) => store.title(name));
    const positions = arrangement.positions?.length === names.length ? arrangement.positions : null;
    const inputs = [
      ...columns,
      ...titles,
      String(positions),
      view.width,
      state.height,
      state.axis_shape,
    ];
    const layout = this.laidOut(inputs, () =>
      layOut(columns, titles, positions, view.width, state, this.measures),
    );
    const { frame, stripTop } = layout;
    this.layout = layout;
    this.shapes = columns.map((column) => {
      const sections = state._sections.find(({ name }) => name === column.name);
      return this.shapeCache.of(column, arrangement.flipped.includes(column.name), frame, sections);
    });
    const isResized = this.resized(view.width);
    const targets = layout.xs.map((x, i) => (names[i] === held?.name ? held.x : x));
    const xs = this.glide.step(names, targets, (name) => isResized || name === held?.name);
    const height = Math.max(state.height, stripTop + frame.height + LOOK.sizes.weightRow);
    this.sheet.style.cssText = `width:${layout.width}px;height:${height}px`;
    this.empty.hidden = state._table.rows > 0;
    this.showAxes(xs);
    const drawn = { ...arrangement, order: names };
    this.bars.show(drawn, xs, stripTop + frame.height + 6, source.weights(), source.marked?.());
    const viewport = { left: this.scrolled, width: view.width, height, stripTop };
    const isDraft = this.lines.draw(this.shapes, xs, viewport, this.glide.isMoving);
    this.showOverlay(names, xs);
    return isDraft || this.glide.isMoving;
  }

  actions(name: string): AxisActions {
    const { source, shapes } = this;
    const { order } = source.read();
    const place = shapes.findIndex(({ column }) => column.name === name);
    const [left, right] = [shapes[place], shapes[place + 1]];
    return {
      flip: () => source.write({ flipped: toggled(source.read().flipped, name) }),
      hide: order.length > 1 ? () => this.hide(name) : undefined,
      brushSlope: right && ((low, high) => brushSlope(this.view.store, left, right, [low, high])),
    };
  }

  move(name: string, by: number): void {
    this.source.write(movedBy(this.source.read(), name, by));
  }

  grab(name: string, press: PointerEvent, click: () => void): void {
    const { source, layout, scroller } = this;
    const start = source.read();
    const offset = layout.xs[start.order.indexOf(name)] - pointIn(this.sheet, press)[0];
    const release = (): void => {
      this.held = null;
    };
    drag(this.view, press, {
      move: (event, gesture) => {
        const [inSight] = pointIn(scroller, event);
        if (layout.width > this.view.width)
          scroller.scrollLeft += (inSight - clamp(inSight, 30, this.view.width - 30)) / 2;
        const x = clamp(
          pointIn(this.sheet, event)[0] + offset,
          layout.first - 24,
          layout.last + 24,
        );
        this.held = { name, x };
        const changes = draggedTo(start, layout, name, x);
        if (changes.positions || !sameItems(changes.order ?? [], source.read().order))
          source.write(changes, gesture);
      },
      end: release,
      cancel: (gesture) => {
        release();
        source.write({ order: start.order, positions: start.positions }, gesture);
      },
      click,
    });
  }

  private hide(name: string): void {
    this.scroller.focus({ preventScroll: true });
    this.source.write(withOrder(this.source.read().order.filter((other) => other !== name)));
  }

  private showAxes(xs: number[]): void {
    const { view, layout } = this;
    const shown = this.shapes.map((shape, i) => {
      const { name } = shape.column;
      const axis = cached(this.axes, name, () => new Axis(view, shape, this, this.measures.tick));
      axis.show(shape, {
        x: xs[i],
        y: layout.stripTop,
        titleLines: layout.titles.lines[i],
        titleLift: i % 2 ? layout.titles.lift : 0,
        tickRoom: layout.tickRooms[i],
        histogramLength: view.store.state.histograms ? Math.min(44, 0.4 * layout.frame.reach) : 0,
      });
      setAttributes(axis.element, { "data-held": name === this.held?.name });
      return axis.element;
    });
    arrange(this.axisLayer, shown);
    for (const [name, axis] of this.axes) if (!axis.element.parentNode) this.axes.delete(name);
  }

  private showOverlay(names: string[], xs: number[]): void {
    const { view, lines, layout } = this;
    const marked = this.source.marked?.() ?? [];
    const gap = names.findIndex(
      (name, i) => marked.includes(name) && marked.includes(names[i + 1]),
    );
    const box = gap < 0 ? "" : `M${xs[gap]},0H${xs[gap + 1]}V${layout.frame.height}H${xs[gap]}Z`;
    const ribbon =
      lines.hoveredRibbon?.hover === view.hover?.lines ? (lines.hoveredRibbon?.path ?? "") : "";
    this.overlay.style.top = `${layout.stripTop}px`;
    setAttributes(this.element, { "data-marked": gap >= 0 });
    setAttributes(this.marks, {
      d: box + ribbon + wedgesPath(view.store.state._linear, this.shapes, xs),
    });
    showHighlights(view, this.highlights, (row) => lines.pathOf(row));
  }

  private hoverAt(event: PointerEvent): Hover | null {
    if (!this.layout) return null;
    const [x, y] = pointIn(this.sheet, event);
    return this.lines.hoverAt(
      x,
      y - this.layout.stripTop,
      this.shapes.map(({ column }) => column.name),
    );
  }

  /** A click pins a row. A drag sweeps out the slopes to keep; a finger's drag scrolls instead. */
  private pressBetweenAxes(press: PointerEvent): void {
    if (press.target !== this.sheet) return;
    const { view, layout } = this;
    const [x] = pointIn(this.sheet, press);
    const place = layout.xs.findLastIndex((at) => at < x);
    const [left, right] = [this.shapes[place], this.shapes[place + 1]];
    let first: number | undefined;
    drag(view, press, {
      move: (event, gesture) => {
        const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
        if (!left || !right || press.pointerType === "touch" || Math.hypot(dx, dy) < 20) return;
        const rise = clamp(
          ((-dy / dx) * (layout.xs[place + 1] - layout.xs[place])) / layout.frame.length,
          -1,
          1,
        );
        first ??= rise;
        const rises = [Math.min(first, rise) - LEAST_WEDGE, Math.max(first, rise) + LEAST_WEDGE];
        brushSlope(view.store, left, right, rises, gesture);
      },
      cancel: (gesture) =>
        first !== undefined && brushSlope(view.store, left, right, null, gesture),
      click: () => pinAt(view, this.hoverAt(press), press),
    });
  }
}
