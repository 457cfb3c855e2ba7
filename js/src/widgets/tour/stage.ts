/** Puts together the tour's picture, and handles brushing and hovering on it. */
import { describe } from "../../a11y/aria";
import { ROW_KEYS } from "../../a11y/keys";
import { measuresOf, textScale } from "../../controls/textScale";
import { fill, html, pointIn, setAttributes, svg } from "../../dom/elements";
import { drag } from "../../interact/drag";
import { pickRows, pinAt } from "../../interact/rowPicking";
import { type Measure, shorten } from "../../layout/text";
import { showHighlights } from "../../marks/highlights";
import { prepareScreenCanvas } from "../../raster/canvas";
import { pixelRatio } from "../../raster/resolution";
import { THEME } from "../../theme";
import { changeDetector, memo } from "../../util";
import type { Hover, View } from "../../view";
import { Cloud } from "./cloud";
import { compass } from "./compass";
import type { Display, TourFrame } from "./display";
import { guideChoice } from "./guideChoice";
import { ManualTour } from "./manualTour";
import { Parallel } from "./parallel";
import type { Player } from "./player";
import { Scatter } from "./scatter";
import { Trace, traceHeight } from "./trace";

const { widthShare, mostWidth, radiusShare } = THEME.compass;
/** Half the side of the box that the B key draws, in pixels. */
const BOX_BY_KEY = 30;
export const TOUR_KEYS = `Space plays and pauses, → steps, ${ROW_KEYS}, B selects around it`;

/** The tour's picture: the rows, their trails, and the columns' directions. */
export class Stage {
  readonly element: HTMLElement;
  readonly surface: HTMLElement;
  /** Whether a box is being drawn, during which the tour holds still. */
  isHeld = false;
  private readonly canvas = html("canvas", "lines");
  private readonly trail = html("canvas", "lines trail", { "aria-hidden": "true" });
  private readonly guides = svg("g");
  private readonly box = svg("path", "marks");
  private readonly highlights = svg("g");
  private readonly empty = html("div", "empty", {}, "The table has no rows.");
  private readonly displays: { scatter: Scatter; parallel: Parallel };
  private readonly cloud = memo<Cloud>();
  private readonly names = memo<string[]>();
  private readonly changed = { picture: changeDetector(), trail: changeDetector() };
  private readonly measure: Measure;
  private readonly manualTour: ManualTour;
  private readonly choice: ReturnType<typeof guideChoice>;
  private readonly trace = new Trace();
  private tourFrame: TourFrame | null = null;

  constructor(
    private readonly view: View,
    private readonly player: Player,
  ) {
    this.measure = measuresOf(view).tick;
    this.displays = { scatter: new Scatter(view), parallel: new Parallel(view) };
    const drawn = [this.guides, this.box, this.highlights];
    const overlay = svg("svg", "drawing", { "aria-hidden": "true" }, ...drawn);
    this.surface = html("div", "scroller room", {}, overlay);
    setAttributes(this.surface, {
      "aria-label": "Tour",
      "aria-description": TOUR_KEYS,
      onpointerdown: (press: PointerEvent) => this.press(press),
      onkeydown: (event: KeyboardEvent) => event.key.toLowerCase() === "b" && this.boxAroundHover(),
    });
    this.manualTour = new ManualTour(view, player, this.surface);
    this.choice = guideChoice(view);
    overlay.append(this.manualTour.marker);
    const over = [this.choice.element, this.manualTour.element, this.empty];
    this.element = html("div", "panel", {}, this.trail, this.canvas, this.surface, ...over);
    const names = (): string[] => view.store.state._frame.names;
    pickRows(view, this.surface, (event) => this.hoverAt(event), names);
  }

  private get display(): Display {
    return this.displays[this.view.store.state.display];
  }

  update(isMoving: boolean): void {
    const { view, player, display, changed } = this;
    const { store } = view;
    const { _frame, _table, _titles, height, tracking, opacity } = store.state;
    const columns = store.columnsOf(_frame.names);
    const { rotation } = player;
    if (rotation.length !== columns.length ** 2) return;
    const { centres, guide } = _frame;
    const cloud = this.cloud(
      [_frame, ...columns],
      () => new Cloud(columns, centres, guide?.stretch),
    );
    const sidebarWidth = Math.floor(
      Math.min(mostWidth, view.width * widthShare[store.state.display]),
    );
    const width = view.width - sidebarWidth;
    const tourFrame = {
      cloud,
      rotation,
      radius: _frame.radius,
      width,
      height,
      isMoving: isMoving || player.isSteering,
      textScale: textScale(view),
    };
    this.tourFrame = tourFrame;
    this.choice.show(width + sidebarWidth / 2, sidebarWidth - 8);
    const screen = [width, height, devicePixelRatio, tourFrame.textScale];
    const still = [cloud, display, tracking, opacity, ...screen, ...view.layers.drawn];
    if (changed.picture(pixelRatio(), player.moves, tourFrame.isMoving, _titles, ...still)) {
      if (changed.trail(player.leg, player.jumps, ...still))
        prepareScreenCanvas(this.trail, tracking ? width : 1, height);
      const picture = prepareScreenCanvas(this.canvas, width, height);
      const trail = tracking ? this.trail.getContext("2d") : null;
      display.draw(
        ({ role }) => (trail && role === "focus" ? [picture, trail] : [picture]),
        tourFrame,
      );
      const compassHeight = height - (guide ? traceHeight(height) : 0);
      const radius = Math.min(sidebarWidth * radiusShare, compassHeight / 2 - 20);
      const titles = columns.map(({ name }) => store.title(name));
      const names = this.names([sidebarWidth, tourFrame.textScale, ...titles], () =>
        shorten(titles, (text) => this.measure(text) < sidebarWidth / 2 - radius - 12),
      );
      const { parts, dial } = compass(
        { ...tourFrame, height: compassHeight },
        names,
        width + sidebarWidth / 2,
        radius,
      );
      const trace = guide ? this.trace.draw(guide, player.origin, tourFrame, sidebarWidth) : [];
      fill(this.guides, ...display.guides(tourFrame), ...parts, ...trace);
      this.manualTour.show(dial);
      describe(view, this.canvas, "Projection", _frame.names);
      setAttributes(this.surface, { "data-plane": player.leg, style: `height:${height}px` });
      this.empty.hidden = _table.rows > 0;
    }
    showHighlights(view, this.highlights, (row) => display.pathOf(row));
  }

  private hoverAt(event: PointerEvent): Hover | null {
    const row = this.tourFrame ? this.display.rowAt(...pointIn(this.surface, event)) : -1;
    return row < 0 ? null : { row, names: this.view.store.state._frame.names };
  }

  private brushBox(from: number[], to: number[], gesture?: string): void {
    if (!this.tourFrame || this.display !== this.displays.scatter) return;
    const brushes = this.displays.scatter.boxBrushes(from, to, this.tourFrame);
    this.view.store.send({ type: "linear", label: "box", brushes }, gesture);
    if (gesture) setAttributes(this.box, { d: `M${from}H${to[0]}V${to[1]}H${from[0]}Z` });
  }

  private boxAroundHover(): void {
    const row = this.view.hover?.row ?? -1;
    if (row < 0) return;
    const point = this.displays.scatter.pointOf(row);
    const [from, to] = [-BOX_BY_KEY, BOX_BY_KEY].map((offset) => point.map((at) => at + offset));
    this.brushBox(from, to);
  }

  private press(press: PointerEvent): void {
    if (this.manualTour.grab(press)) return;
    const from = pointIn(this.surface, press);
    const end = (): void => {
      this.isHeld = false;
      setAttributes(this.box, { d: null });
    };
    drag(this.view, press, {
      move: (event, gesture) => {
        this.isHeld = true;
        this.brushBox(from, pointIn(this.surface, event), gesture);
      },
      end,
      click: () => pinAt(this.view, this.hoverAt(press), press),
    });
  }
}
