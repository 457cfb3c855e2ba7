/** The interactive axes of the 3D plot, which stand over the canvas of walls. */
import { AXIS_KEYS } from "../../a11y/keys";
import { measuresOf, textScale } from "../../controls/textScale";
import { arrange, hasFocus, html, pathThrough, setAttributes, svg } from "../../dom/elements";
import type { AxisGeometry } from "../../layout/shape";
import { Axis, type AxisOwner, groupAxes } from "../../marks/axis";
import { MISSING } from "../../model/wire";
import { THEME } from "../../theme";
import { cached } from "../../util";
import type { View } from "../../view";
import type { Faces } from "./faces";
import { type Bands, leader, placeTitles, type TitlePlacement } from "./labels";
import { flatTitles, type Viewport } from "./viewport";

/** The factor by which each wall in front of a mark reduces its opacity. */
const THROUGH_A_WALL = 0.3;

interface Standing {
  axis: Axis;
  line: SVGElement;
  shape: AxisGeometry;
}

/** The axes of the 3D scene as DOM elements, each with a leader line to its title. */
export class StandingAxes {
  readonly element = html("div", "standing");
  private readonly axes = new Map<string, Standing>();
  private readonly measures: ReturnType<typeof measuresOf>;
  private titleLayout: { bands: Bands; placements: TitlePlacement[] } | null = null;

  constructor(
    private readonly view: View,
    private readonly owner: AxisOwner,
  ) {
    this.measures = measuresOf(view);
    groupAxes(this.element, AXIS_KEYS);
    this.element.style.setProperty("--pcp-leader", String(THEME.callouts.leaderOpacity));
  }

  /** Place the axes and their titles. With no `bands`, the titles stand over their axes. */
  show(shapes: AxisGeometry[], viewport: Viewport, bands: Bands | null, faces: Faces): void {
    const { view } = this;
    const { feet, length, drop, plotArea } = viewport;
    // Titles keep still while the camera moves, and only their leaders follow it.
    if (!view.isInteracting || this.titleLayout?.bands !== bands)
      this.titleLayout = bands && { bands, placements: placeTitles(bands, feet) };
    const titles = (): string[] => viewport.names.map((name) => view.store.title(name));
    const lines = bands?.lines ?? flatTitles(titles(), viewport, this.measures.title);
    const tickRoom = THEME.standing.tickRoom * textScale(view);
    const elements = shapes.map((shape, i) => {
      const standing = cached(this.axes, shape.column.name, () => this.newAxis(shape));
      const { axis, line } = standing;
      // Ticks that nobody sees are not worth laying out again in each frame of an orbit.
      if (!(view.isInteracting && bands) || this.showsMarks(standing)) standing.shape = shape;
      const { x, y: end, depth } = feet[i];
      const y = end - shape.frame.length - shape.frame.top;
      const place = { x, y, titleLines: lines[i], titleLift: 0, tickRoom, histogramLength: 0 };
      axis.show(standing.shape, place);
      axis.element.style.zIndex = String(Math.round(200 - 100 * depth));
      const placement = this.titleLayout?.placements[i];
      const leaderPoints = placement
        ? leader(placement, x, [end - length, end + drop], plotArea)
        : [];
      setAttributes(line, { d: pathThrough(leaderPoints.flatMap((at) => [at[0] - x, at[1] - y])) });
      setAttributes(axis.title, { "data-unseen": Boolean(placement) && !leaderPoints.length });
      axis.title.style.translate = placement ? `${placement.x - x}px ${placement.y - y}px` : "";
      dimMarks(axis.element, shape, (down) => faces.before(shape.column.name, x, y + down));
      return axis.element;
    });
    setAttributes(this.element, { "data-rows": bands?.rows });
    arrange(this.element, elements);
  }

  /** Return whether an axis has boxes, slots, brushes or the focus, which must follow an orbit. */
  private showsMarks({ axis, shape: { column } }: Standing): boolean {
    const { missing, under, over } = column.axis;
    const isBrushed = this.view.store.filter(column.name).spans.length > 0;
    return Boolean(column.boxes || missing || under || over) || isBrushed || hasFocus(axis.element);
  }

  private newAxis(shape: AxisGeometry): Standing {
    const axis = new Axis(this.view, shape, this.owner, this.measures.tick);
    const line = svg("path", "leader");
    axis.element.append(svg("svg", "leaders", { "aria-hidden": "true" }, line));
    return { axis, line, shape };
  }
}

/** Dim an axis's boxes and slots by the walls in front. The canvas is beneath them, so cannot. */
function dimMarks(
  axis: HTMLElement,
  shape: AxisGeometry,
  wallsBefore: (y: number) => number,
): void {
  const { column } = shape;
  const opacityAt = (place: number): number =>
    THROUGH_A_WALL ** wallsBefore(shape.pointAt(place)[1]);
  const dim = (selector: string, spans: number[][]): void => {
    for (const [i, mark] of axis.querySelectorAll<SVGElement>(selector).entries()) {
      const [low, high] = spans[i] ?? spans[0];
      const opacity = (opacityAt(low) + opacityAt((low + high) / 2) + opacityAt(high)) / 3;
      mark.style.setProperty("--pcp-seen", opacity.toFixed(2));
    }
  };
  if (column.boxes) dim(".pcp-box", column.boxes.places);
  if (column.axis.missing) dim(".pcp-slots", [[MISSING, MISSING]]);
}
