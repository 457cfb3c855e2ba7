import { type Frame, frameFor } from "../draw/shape";
import { Shapes } from "../draw/shapes";
import { drag } from "../interact/drag";
import { pickRows, pinAt } from "../interact/rowPicking";
import { LOOK } from "../look";
import type { Column } from "../model/column";
import { Axis, type AxisOwner } from "../ui/axis";
import type { AxisActions } from "../ui/axisMenu";
import { arrange, html, pointIn, setAttributes, svg } from "../ui/dom";
import { showHighlights } from "../ui/highlights";
import { measurer, shorten, TICK_FONT, TITLE_FONT } from "../ui/text";
import type { Hover, View } from "../ui/view";
import { cached, clamp, memo, toggled, uniqueId, watcher } from "../util";
import { type Projection, project } from "./camera";
import { lifts } from "./labels";
import { Walls } from "./walls";

const { titleRoom, tickRoom, leastLengthForTicks } = LOOK.room;
const EDGES = 2 * LOOK.panel.stripEdge;
const DEGREES_PER_PIXEL = 0.4;
const KEY_MOVES: Record<string, [number, number]> = {
  ArrowLeft: [-6, 0],
  ArrowRight: [6, 0],
  ArrowUp: [0, 6],
  ArrowDown: [0, -6],
};

/** The 3D plot: axes on a floor, walls between them, and a camera. */
export class Room implements AxisOwner {
  readonly element: HTMLElement;
  pan = [0, 0];
  private readonly walls: Walls;
  private readonly axes = new Map<string, Axis>();
  private readonly axisLayer = html("div", "standing");
  private readonly highlights = svg("g");
  private readonly empty = html("div", "empty", {}, "The table has no rows.");
  private readonly surface: HTMLElement;
  private readonly measures = { title: measurer(TITLE_FONT), tick: measurer(TICK_FONT) };
  private readonly onScreen = new Shapes();
  private readonly faceOn = new Shapes();
  private readonly titles = memo<string[]>();
  private readonly changed = watcher();
  private readonly wheelGesture = uniqueId();
  private isDraft = true;

  constructor(private readonly view: View) {
    this.walls = new Walls(view);
    const overlay = svg("svg", "drawing", { "aria-hidden": "true" }, this.highlights);
    this.surface = html("div", "scroller room", {}, overlay, this.axisLayer);
    setAttributes(this.surface, {
      "aria-label": "3D plot",
      "aria-description":
        "Arrows orbit, plus and minus zoom, Page Up and Page Down step through the rows",
      onpointerdown: (press: PointerEvent) => this.press(press),
      onkeydown: (event: KeyboardEvent) => this.onKey(event) && event.preventDefault(),
      onwheel: (event: WheelEvent) => this.onWheel(event),
    });
    this.element = html("div", "panel", {}, this.walls.canvas, this.surface, this.empty);
    const names = (): string[] => view.store.state._floor.names;
    pickRows(view, this.surface, (event) => this.hoverAt(event), names, ["PageUp", "PageDown"]);
  }

  update(): boolean {
    const { view } = this;
    const { state } = view.store;
    const { _floor, flipped, height, azimuth, elevation, zoom } = state;
    const columns = view.store.columnsOf(_floor.names);
    const projection = project(_floor.points, state, view.width, height, this.pan);
    this.surface.style.height = `${height}px`;
    this.empty.hidden = state._table.rows > 0;
    setAttributes(this.surface, { "data-flat": projection.length < leastLengthForTicks });
    const camera = [azimuth, elevation, zoom, ...this.pan];
    const screen = [view.width, height, view.hurry, devicePixelRatio];
    const content = [_floor, String(flipped), state.opacity, ...columns, ...view.layers.drawn];
    if (this.changed(...camera, ...screen, ...content) || this.isDraft) {
      const faceScale = Math.min(900, 0.65 * height * zoom);
      const frame = this.frame(columns, Math.round(faceScale * LOOK.camera.axisLength * 0.9));
      const shapes = columns.map((column) =>
        this.faceOn.of(column, flipped.includes(column.name), frame),
      );
      this.isDraft = this.walls.draw(shapes, faceScale, projection) || view.hurry;
    }
    this.showAxes(columns, projection);
    showHighlights(view, this.highlights, (row) => this.walls.pathOf(row));
    return this.isDraft;
  }

  actions(name: string): AxisActions {
    const { store } = this.view;
    return { flip: () => store.set({ flipped: toggled(store.state.flipped, name) }) };
  }

  zoomBy(factor: number, gesture?: string): void {
    const { store } = this.view;
    store.set({ zoom: clamp(store.state.zoom * factor, 0.25, 8) }, gesture);
  }

  private frame(columns: Column[], length: number): Frame {
    const rest = { style: this.view.store.state._style };
    // The share of a strip that is left to the axis by its slots.
    const share = frameFor(columns, 1000 + EDGES, rest).length / 1000;
    const frame = frameFor(columns, Math.ceil(length / share) + EDGES, rest);
    return { ...frame, length: Math.max(1, length) };
  }

  private showAxes(columns: Column[], { feet, length }: Projection): void {
    const { view, measures } = this;
    const { store } = view;
    const frame = this.frame(columns, Math.round(length));
    const full = columns.map(({ name }) => store.title(name));
    const titles = this.titles(full, () =>
      shorten(full, (text) => measures.title(text) <= titleRoom),
    );
    const tops = feet.map(({ y }) => y - frame.length - frame.top);
    const raised = lifts(
      titles.map((title, i) => ({ x: feet[i].x, y: tops[i], width: measures.title(title) + 9 })),
    );
    const shown = columns.map((column, i) => {
      const shape = this.onScreen.of(column, store.state.flipped.includes(column.name), frame);
      const axis = cached(this.axes, column.name, () => new Axis(view, shape, this, measures.tick));
      const place = { x: feet[i].x, y: tops[i], titleLines: [titles[i]], titleLift: raised[i] };
      axis.show(shape, { ...place, tickRoom, histogramLength: 0 });
      axis.element.style.zIndex = String(Math.round(200 - 100 * feet[i].depth));
      return axis.element;
    });
    arrange(this.axisLayer, shown);
  }

  private hoverAt(event: PointerEvent): Hover | null {
    return this.walls.hoverAt(...pointIn(this.surface, event), this.view.store.state._floor.names);
  }

  private orbit(azimuth: number, elevation: number, gesture?: string): void {
    this.view.store.set({ azimuth: azimuth % 360, elevation: clamp(elevation, 0, 90) }, gesture);
  }

  private press(press: PointerEvent): void {
    if (press.target !== this.surface) return;
    const { view, pan } = this;
    const { azimuth, elevation } = view.store.state;
    drag(view, press, {
      move: (event, gesture) => {
        const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
        if (press.shiftKey) this.pan = [pan[0] + dx, pan[1] + dy];
        else
          this.orbit(azimuth + dx * DEGREES_PER_PIXEL, elevation + dy * DEGREES_PER_PIXEL, gesture);
      },
      click: () => pinAt(view, this.hoverAt(press), press),
    });
  }

  private onKey(event: KeyboardEvent): boolean {
    if (event.target !== this.surface || event.ctrlKey || event.metaKey) return false;
    const { azimuth, elevation } = this.view.store.state;
    const move = KEY_MOVES[event.key];
    if (move && event.shiftKey) this.pan = [this.pan[0] + 5 * move[0], this.pan[1] - 5 * move[1]];
    else if (move) this.orbit(azimuth + move[0], elevation + move[1]);
    else if (["+", "=", "-"].includes(event.key)) this.zoomBy(event.key === "-" ? 0.8 : 1.25);
    else return false;
    this.view.moved();
    return true;
  }

  /** The wheel scrolls the notebook, unless Ctrl is held or the plot was clicked first. */
  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !this.surface.matches(":focus")) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-clamp(event.deltaY, -100, 100) / 500), this.wheelGesture);
    this.view.moved();
  }
}
