/** A parallel coordinates panel: its layout, its scrolling and the gestures on it. */
import { ROW_KEYS } from "../../a11y/keys";
import { measuresOf, textScale } from "../../controls/textScale";
import { fill, html, pointIn, setAttributes } from "../../dom/elements";
import { drag } from "../../interact/drag";
import { pickRows, pinAt } from "../../interact/rowPicking";
import { layOut, type PanelLayout } from "../../layout/axes";
import type { AxisGeometry } from "../../layout/shape";
import { AxisGeometryCache } from "../../layout/shapes";
import type { Measure } from "../../layout/text";
import type { AxisOwner } from "../../marks/axis";
import type { AxisActions } from "../../menus/axisMenu";
import type { Weights } from "../../model/weights";
import type { Arrangement } from "../../model/wire";
import { isExporting } from "../../raster/resolution";
import { changeDetector, clamp, memo, sameItems, toggled } from "../../util";
import type { Hover, View } from "../../view";
import { Facet } from "./facet";
import { FacetRow } from "./facetRow";
import { draggedTo, movedBy, withOrder } from "./rearrange";
import { ShareRow } from "./shares";
import { brushSlope, wedgesPath } from "./slope";
import { Transition } from "./transition";
import { type PairOpener, WeightBars } from "./weightBars";

/** The margin added on each side of a dragged slope brush, in axis heights. */
const SLOPE_MARGIN = 0.06;
/** The pixels that are kept beside an axis that is scrolled to. */
const SCROLL_MARGIN = 80;

/** How a panel reads and changes its arrangement: the plot's own, or one of a comparison's. */
export interface PanelSource {
  read(): Arrangement;
  write(changes: Partial<Arrangement>, gesture?: string): void;
  weights(): Weights;
  /** Return a pair of columns whose gap is highlighted, if they are adjacent. */
  marked?(): string[] | undefined;
  opener?: PairOpener;
}

/** One order of axes with the lines between them, in one row or in one for each facet. */
export class Panel implements AxisOwner {
  readonly element: HTMLElement;
  readonly measure: Measure;
  private readonly bars: WeightBars;
  private readonly shares: ShareRow;
  /** The canvases and facet headers, which stay fixed while `content` scrolls over them. */
  private readonly backdrop = html("div");
  private readonly facetRowLayer = html("div");
  private readonly empty = html("div", "empty", {}, "The table has no rows.");
  private readonly content = html("div", "sheet", {}, this.facetRowLayer);
  private readonly scroller: HTMLElement;
  private readonly measures: { title: Measure; tick: Measure };
  private readonly shapeCache = new AxisGeometryCache();
  private readonly transition = new Transition();
  private readonly laidOut = memo<PanelLayout>();
  private readonly resized = changeDetector();
  private readonly reordered = changeDetector();
  private readonly facetsChanged = changeDetector();
  private facetRows: FacetRow[] = [];
  private layout!: PanelLayout;
  private shapes: AxisGeometry[] = [];
  /** The axis that is being dragged. */
  private held: { name: string; x: number } | null = null;
  private scrolled = 0;

  constructor(
    private readonly view: View,
    private readonly source: PanelSource,
    label: string,
  ) {
    this.measures = measuresOf(view);
    this.measure = this.measures.tick;
    this.bars = new WeightBars(view, source.opener);
    this.shares = new ShareRow(view);
    this.content.append(this.bars.element);
    const onscroll = (): void => {
      this.scrolled = this.scroller.scrollLeft;
      view.invalidate();
    };
    const onpointerdown = (press: PointerEvent): void => this.pressBetweenAxes(press);
    const described = { "aria-label": label, "aria-description": ROW_KEYS };
    this.scroller = html(
      "div",
      "scroller",
      { ...described, onscroll, onpointerdown },
      this.content,
    );
    this.element = html("div", "panel", {}, this.backdrop, this.scroller, this.empty);
    this.element.append(this.shares.element);
    pickRows(
      view,
      this.scroller,
      (event) => this.hoverAt(event),
      () => source.read().order,
    );
  }

  /** Lay out and draw the panel. Return true while the picture is incomplete. */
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
      state._facets?.length,
      textScale(view),
    ];
    const layout = this.laidOut(inputs, () =>
      layOut(columns, titles, positions, view.width, state, this.measures, textScale(view)),
    );
    const { frame } = layout;
    this.layout = layout;
    this.shapes = columns.map((column) => {
      const sections = state._sections.find(({ name }) => name === column.name);
      return this.shapeCache.of(column, arrangement.flipped.includes(column.name), frame, sections);
    });
    const isResized = this.resized(view.width, textScale(view));
    const targets = layout.xs.map((x, i) => (names[i] === held?.name ? held.x : x));
    const xs = this.transition.step(names, targets, (name) => isResized || name === held?.name);
    this.content.style.cssText = `width:${layout.width}px;height:${layout.height}px`;
    if (this.reordered(...names)) this.followFocus(names);
    this.empty.hidden = state._table.rows > 0;
    const drawn = { ...arrangement, order: names };
    const barsTop = layout.bottom + 6 * textScale(view);
    this.bars.show(drawn, xs, barsTop, source.weights(), source.marked?.());
    const { isMoving } = this.transition;
    const [left, width] = isExporting() ? [0, layout.width] : [this.scrolled, view.width];
    this.shares.show(names, xs, this.scrolled);
    const marks = this.marks(names, xs);
    const sharedLayout = {
      layout,
      shapes: this.shapes,
      xs,
      held: held?.name,
      left,
      width,
      isMoving,
      marks,
    };
    const drafts = this.currentFacetRows().map((facetRow) => {
      facetRow.lines.canvas.style.left = `${left - this.scrolled}px`;
      return facetRow.show(sharedLayout);
    });
    return drafts.includes(true) || isMoving;
  }

  get facets(): Facet[] {
    return this.facetRows.flatMap(({ facet }) => facet ?? []);
  }

  /** Focus the weight bar of a pair or, if its axes are not adjacent, the lines. */
  focusBar(pair: string[]): void {
    (this.bars.of(pair) ?? this.scroller).focus({ preventScroll: true });
  }

  focusTitle(name: string): void {
    this.facetRows[0].axes.get(name)?.title.focus({ preventScroll: true });
  }

  actions(name: string): AxisActions {
    const { source, shapes } = this;
    const { order } = source.read();
    const index = shapes.findIndex(({ column }) => column.name === name);
    const [left, right] = [shapes[index], shapes[index + 1]];
    return {
      flip: () => source.write({ flipped: toggled(source.read().flipped, name) }),
      hide: order.length > 1 ? () => this.hide(name) : undefined,
      brushSlope: right && ((low, high) => brushSlope(this.view.store, left, right, [low, high])),
    };
  }

  /** Move an axis `by` places to the right, as the arrow keys do. */
  move(name: string, by: number): void {
    const { source, view } = this;
    source.write(movedBy(source.read(), name, by));
    const { order } = source.read();
    view.announce(`${view.store.title(name)}, axis ${order.indexOf(name) + 1} of ${order.length}`);
  }

  /** Drag an axis by its title, scrolling the panel near its edges. */
  grab(name: string, press: PointerEvent, click: () => void): void {
    const { source, layout, scroller } = this;
    const start = source.read();
    const offset = layout.xs[start.order.indexOf(name)] - pointIn(this.content, press)[0];
    const release = (): void => {
      this.held = null;
    };
    drag(this.view, press, {
      move: (event, gesture) => {
        const [pointerX] = pointIn(scroller, event);
        if (layout.width > this.view.width)
          scroller.scrollLeft += (pointerX - clamp(pointerX, 30, this.view.width - 30)) / 2;
        const x = clamp(
          pointIn(this.content, event)[0] + offset,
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
    const { order } = this.source.read();
    const index = order.indexOf(name);
    this.focusTitle(order[index + 1] ?? order[index - 1]);
    this.source.write(withOrder(order.toSpliced(index, 1)));
  }

  /** Scroll to where the axis that has the keyboard's focus is going. */
  private followFocus(names: string[]): void {
    const name = this.facetRowLayer.querySelector<HTMLElement>(":focus-visible")?.dataset.axis;
    const x = this.layout.xs[names.indexOf(name as string)];
    if (x && !this.held)
      this.scroller.scrollLeft = clamp(
        this.scrolled,
        x + SCROLL_MARGIN - this.view.width,
        x - SCROLL_MARGIN,
      );
  }

  private currentFacetRows(): FacetRow[] {
    const { view } = this;
    const wires = view.store.state._facets ?? [];
    if (this.facetsChanged(...wires)) {
      const facets = wires.length ? wires.map((wire) => new Facet(view, wire)) : [undefined];
      const facetRows = facets.map((facet, index) => new FacetRow(view, this, index, facet));
      fill(
        this.backdrop,
        ...facetRows.flatMap(({ facet, lines }) => [facet?.element, lines.canvas]),
      );
      fill(this.facetRowLayer, ...facetRows.map(({ element }) => element));
      this.facetRows = facetRows;
    }
    return this.facetRows;
  }

  /** Return the outlines of a marked gap and of slope brushes, as an SVG path. */
  private marks(names: string[], xs: number[]): string {
    const marked = this.source.marked?.() ?? [];
    const gap = names.findIndex(
      (name, i) => marked.includes(name) && marked.includes(names[i + 1]),
    );
    const { height } = this.layout.frame;
    const box = gap < 0 ? "" : `M${xs[gap]},0H${xs[gap + 1]}V${height}H${xs[gap]}Z`;
    setAttributes(this.element, { "data-marked": gap >= 0 });
    return box + wedgesPath(this.view.store.state._linear, this.shapes, xs);
  }

  private hoverAt(event: PointerEvent): Hover | null {
    if (!this.layout) return null;
    const [x, y] = pointIn(this.content, event);
    const facetRow =
      this.facetRows.findLast(({ top }) => y > top - this.layout.facetRow / 2) ?? this.facetRows[0];
    const names = this.shapes.map(({ column }) => column.name);
    return facetRow.lines.hoverAt(x, y - facetRow.top, names);
  }

  /**
   * Handle a press on the lines. A click pins a row, and a drag brushes slopes, except by touch.
   */
  private pressBetweenAxes(press: PointerEvent): void {
    if (press.target !== this.content) return;
    const { view, layout } = this;
    const [x] = pointIn(this.content, press);
    const index = layout.xs.findLastIndex((at) => at < x);
    const [left, right] = [this.shapes[index], this.shapes[index + 1]];
    let first: number | undefined;
    drag(view, press, {
      move: (event, gesture) => {
        const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
        if (!left || !right || press.pointerType === "touch" || Math.hypot(dx, dy) < 20) return;
        const rise = clamp(
          ((-dy / dx) * (layout.xs[index + 1] - layout.xs[index])) / layout.frame.length,
          -1,
          1,
        );
        first ??= rise;
        const rises = [Math.min(first, rise) - SLOPE_MARGIN, Math.max(first, rise) + SLOPE_MARGIN];
        brushSlope(view.store, left, right, rises, gesture);
      },
      cancel: (gesture) =>
        first !== undefined && brushSlope(view.store, left, right, null, gesture),
      click: () => pinAt(view, this.hoverAt(press), press),
    });
  }
}
