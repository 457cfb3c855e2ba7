/** The 3D plot's picture, and the gestures that orbit, pan and zoom its camera. */
import { describe } from "../../a11y/aria";
import { measuresOf, textScale } from "../../controls/textScale";
import { html, pathThrough, pointIn, setAttributes, svg } from "../../dom/elements";
import { drag } from "../../interact/drag";
import { pickRows, pinAt } from "../../interact/rowPicking";
import { type Frame, frameFor } from "../../layout/shape";
import { AxisGeometryCache } from "../../layout/shapes";
import type { AxisOwner } from "../../marks/axis";
import { showHighlights } from "../../marks/highlights";
import type { AxisActions } from "../../menus/axisMenu";
import type { Column } from "../../model/column";
import { pixelRatio } from "../../raster/resolution";
import { THEME } from "../../theme";
import { changeDetector, clamp, memo, toggled, uniqueId } from "../../util";
import type { Hover, View } from "../../view";
import { FlatWall } from "./flatWall";
import { type GroundPlane, groundPlaneUnder } from "./groundPlane";
import { type Bands, bandsFor } from "./labels";
import { StandingAxes } from "./standing";
import { OVERHANG, oneWall, type Viewport, wholeTree } from "./viewport";
import { Walls } from "./walls";

const EDGES = 2 * THEME.panel.stripEdge;
const DEGREES_PER_PIXEL = 0.4;
const HINT = "Click to see this wall flat. Shift-click pins a row.";
export const CAMERA_KEYS =
  "Arrows orbit, and pan with Shift; + and − zoom; Page Up and Down read the rows, Enter pins one";
export const WALL_KEYS = "W shows a wall flat, ← → go to the others, Escape returns";
const KEY_MOVES: Record<string, [number, number]> = {
  ArrowLeft: [-6, 0],
  ArrowRight: [6, 0],
  ArrowUp: [0, 6],
  ArrowDown: [0, -6],
};

/** The 3D plot: axes on a floor, walls between them, and a camera. */
export class Scene3D implements AxisOwner {
  readonly element: HTMLElement;
  pan = [0, 0];
  readonly flat: FlatWall;
  private readonly walls: Walls;
  private readonly axes: StandingAxes;
  private readonly highlights = svg("g");
  private readonly outline = svg("path", "wall-outline");
  private readonly overlay = svg("svg", "drawing", { "aria-hidden": "true" });
  private readonly empty = html("div", "empty", {}, "The table has no rows.");
  private readonly hint = html("div", "wall-hint", { "data-unpictured": true }, HINT);
  private readonly surface: HTMLElement;
  private readonly onScreen = new AxisGeometryCache();
  private readonly faceOn = new AxisGeometryCache();
  private readonly bands = memo<Bands>();
  private readonly groundPlane = memo<GroundPlane>();
  private readonly changed = changeDetector();
  private readonly wheelGesture = uniqueId();
  private pointer: [number, number] | null = null;
  private isDraft = true;

  constructor(private readonly view: View) {
    this.walls = new Walls(view);
    this.axes = new StandingAxes(view, this);
    this.overlay.append(this.outline, this.highlights);
    this.surface = html("div", "scroller room", {}, this.overlay, this.axes.element);
    this.flat = new FlatWall(view, this.surface);
    const point = (event: PointerEvent): void => {
      const isOver = event.type === "pointermove" && event.target === this.surface;
      this.pointer = isOver && !event.buttons ? pointIn(this.surface, event) : null;
      view.redraw();
    };
    setAttributes(this.surface, {
      "aria-label": "3D plot",
      "aria-description": `${CAMERA_KEYS}. ${WALL_KEYS}`,
      onpointerdown: (press: PointerEvent) => this.press(press),
      onpointermove: point,
      onpointerleave: point,
      onkeydown: (event: KeyboardEvent) => this.onKey(event) && event.preventDefault(),
      onwheel: (event: WheelEvent) => this.onWheel(event),
    });
    const parts = [this.walls.canvas, this.surface, this.flat.bar, this.hint, this.empty];
    this.element = html("div", "panel", {}, ...parts);
    const names = (): string[] => view.store.state._floor.names;
    pickRows(view, this.surface, (event) => this.hoverAt(event), names, ["PageUp", "PageDown"]);
  }

  /** Draw the scene. Return true while the picture is a draft. */
  update(): boolean {
    const { view } = this;
    const { state } = view.store;
    const { _floor, flipped, height, azimuth, elevation, zoom } = state;
    const wall = this.flat.names;
    const columns = view.store.columnsOf(wall ?? _floor.names);
    const [viewport, bands] = this.viewportOf(columns, wall);
    const shapesIn = (shapes: AxisGeometryCache, length: number) => {
      const frame = this.frame(columns, Math.round(length));
      return columns.map((column) => shapes.of(column, flipped.includes(column.name), frame));
    };
    this.surface.style.height = `${height}px`;
    this.empty.hidden = state._table.rows > 0;
    const isFromAbove = viewport.length < THEME.standing.leastLengthForTicks && elevation > 60;
    setAttributes(this.surface, { "data-from-above": isFromAbove, "data-face-on": Boolean(wall) });
    const camera = [azimuth, elevation, zoom, ...this.pan, bands];
    const screen = [
      view.width,
      height,
      view.isInteracting,
      view.theme,
      pixelRatio(),
      textScale(view),
    ];
    const content = [_floor, String(flipped), state.opacity, ...columns, ...view.layers.drawn];
    if (this.changed(...camera, ...screen, ...content) || this.isDraft)
      this.isDraft =
        this.walls.draw(shapesIn(this.faceOn, viewport.faceLength), viewport) || view.isInteracting;
    this.axes.show(shapesIn(this.onScreen, viewport.length), viewport, bands, this.walls.faces);
    if (!view.isInteracting)
      describe(view, this.walls.canvas, "Walls of lines", wall ?? _floor.names);
    this.flat.update();
    this.showOverlay(viewport);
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

  /** Return a frame whose axes are `length` pixels long. */
  private frame(columns: Column[], length: number): Frame {
    // The dashes of a lone axis are scaled by its reach, so that cannot be zero.
    const rest = { style: this.view.store.state._style, reach: 1 };
    // The share of a strip's height that the axis gets, after the slots past its ends.
    const share = frameFor(columns, 1000 + EDGES, rest).length / 1000;
    const frame = frameFor(columns, Math.ceil(length / share) + EDGES, rest);
    return { ...frame, length: Math.max(1, length) };
  }

  private viewportOf(columns: Column[], wall: string[] | null): [Viewport, Bands | null] {
    const { view } = this;
    const { state } = view.store;
    const { _floor, _titles, _style: style } = state;
    const [size, scale] = [[view.width, state.height], textScale(view)];
    if (wall)
      return [oneWall(wall, size, scale, (tall) => frameFor(columns, tall, { style })), null];
    const bands = this.bands([_floor.names, _titles, ...size, scale], () => {
      const titles = _floor.names.map((name) => view.store.title(name));
      return bandsFor(titles, size, measuresOf(view).title, scale);
    });
    const groundPlane = this.groundPlane([_floor], () => groundPlaneUnder(_floor.points));
    return [wholeTree(state, groundPlane, bands, this.pan), bands];
  }

  /** Outline the wall under the pointer, and draw the highlighted rows. */
  private showOverlay({ plotArea: { width, top, bottom } }: Viewport): void {
    const face = this.pointer && this.walls.faces.at(...this.pointer);
    setAttributes(this.outline, { d: face ? `${pathThrough(face.outline.flat())}Z` : null });
    setAttributes(this.surface, { "data-on-wall": Boolean(face) });
    setAttributes(this.hint, { hidden: !face });
    this.hint.style.top = `${bottom}px`;
    const insets = `${top - OVERHANG}px ${-width}px ${-bottom - OVERHANG}px 0`;
    this.overlay.style.clipPath = `inset(${insets})`;
    showHighlights(this.view, this.highlights, (row) => this.walls.pathOf(row));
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
        if (this.flat.names) return;
        if (press.shiftKey) this.pan = [pan[0] + dx, pan[1] + dy];
        else
          this.orbit(azimuth + dx * DEGREES_PER_PIXEL, elevation + dy * DEGREES_PER_PIXEL, gesture);
      },
      click: () => {
        // A crowded wall has a line under every point, so the line cannot decide.
        const face = !press.shiftKey && this.walls.faces.at(...pointIn(this.surface, press));
        if (face) this.flat.show(face.names);
        else pinAt(view, this.hoverAt(press), press);
      },
    });
  }

  private onKey(event: KeyboardEvent): boolean {
    if (event.target !== this.surface || event.ctrlKey || event.metaKey) return false;
    const { azimuth, elevation } = this.view.store.state;
    const move = KEY_MOVES[event.key];
    if (this.flat.names) {
      if (move?.[0]) this.flat.step(Math.sign(move[0]));
      return Boolean(move?.[0]);
    }
    if (event.key.toLowerCase() === "w") {
      this.flat.show(this.walls.faces.nearest?.names);
      return true;
    }
    if (move && event.shiftKey) this.pan = [this.pan[0] + 5 * move[0], this.pan[1] - 5 * move[1]];
    else if (move) this.orbit(azimuth + move[0], elevation + move[1]);
    else if (["+", "=", "-"].includes(event.key)) this.zoomBy(event.key === "-" ? 0.8 : 1.25);
    else return false;
    const now = this.view.store.state;
    const [heading, tilt, zoom] = [now.azimuth, now.elevation, 100 * now.zoom].map(Math.round);
    this.view.announce(`Azimuth ${heading}°, elevation ${tilt}°, zoom ${zoom}%`);
    this.view.moved();
    return true;
  }

  /** Zoom if Ctrl is held or the plot has the focus. Otherwise the wheel scrolls the notebook. */
  private onWheel(event: WheelEvent): void {
    if (this.flat.names || !(event.ctrlKey || this.surface.matches(":focus"))) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-clamp(event.deltaY, -100, 100) / 500), this.wheelGesture);
    this.view.moved();
  }
}
