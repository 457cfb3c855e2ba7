/** Draws the lines between a panel's axes, and finds the one under the pointer. */
import { describe } from "../../a11y/aria";
import { html, pathThrough } from "../../dom/elements";
import type { AxisGeometry } from "../../layout/shape";
import { prepareScreenCanvas } from "../../raster/canvas";
import { drawPicture, Painter } from "../../raster/painter";
import { pixelRatio } from "../../raster/resolution";
import { type Ribbon, type RibbonStyle, ribbonAt, ribbonOutline } from "../../raster/ribbons";
import type { Layer, Layers } from "../../raster/rows/layers";
import { NO_HIT, nearestRow } from "../../raster/rows/nearest";
import { extent, isLink, rowLine, type Strip } from "../../raster/rows/strip";
import { changeDetector, countText, rowsText } from "../../util";
import type { Hover, View } from "../../view";

/** A strip, which is the gap between two axes, at its x position. */
interface PlacedStrip {
  x: number;
  strip: Strip;
  ribbons: Ribbon[];
}

/** The visible part of a panel. */
export interface Viewport {
  /** How far the panel is scrolled, and its size. */
  left: number;
  width: number;
  height: number;
  stripTop: number;
}

/** The lines of a panel, on a canvas that covers only the visible part. */
export class PanelLines {
  readonly canvas = html("canvas", "lines");
  /** The outline of the ribbon under the pointer, as an SVG path. */
  hoveredRibbon: { hover: Hover["lines"]; path: string } | null = null;
  private readonly painter = new Painter();
  private readonly changed = changeDetector();
  private placed: PlacedStrip[] = [];
  private isComplete = false;

  constructor(
    private readonly view: View,
    private readonly layers: () => Layers,
  ) {}

  /** Draw the lines if anything has changed. Return true while the picture is a draft. */
  draw(shapes: AxisGeometry[], xs: number[], viewport: Viewport, isMoving: boolean): boolean {
    const { view, painter } = this;
    const { lines, opacity, ribbon_share } = view.store.state;
    const { drawn } = this.layers();
    const inputs = [
      ...shapes,
      ...xs,
      ...drawn.flatMap((layer) => [layer, layer.source.arrivals]),
      ...Object.values(viewport),
      lines,
      opacity,
      ribbon_share,
    ];
    const names = shapes.map(({ column }) => column.name);
    if (!view.isInteracting) describe(view, this.canvas, "Lines", names);
    if (!this.changed(...inputs, pixelRatio()) && this.isComplete) return false;
    this.placed = strips(shapes, xs, lines);
    const context = prepareScreenCanvas(this.canvas, viewport.width, viewport.height);
    const snap = (value: number): number => Math.round(value * pixelRatio()) / pixelRatio();
    painter.begin({
      isInteracting: view.isInteracting || isMoving,
      opacity,
      ribbonStyle: (s, l) => this.ribbonStyle(s, l),
    });
    // The brushed rows are asked for first, so that they are the first to be refined.
    context.globalCompositeOperation = "destination-over";
    for (const layer of [...drawn].reverse()) {
      for (const placed of this.placed) {
        const { x, strip } = placed;
        const [start, end] = extent(strip);
        if (x + end < viewport.left || x + start > viewport.left + viewport.width) continue;
        // While axes pass each other, a gap may be narrow or inside out.
        const picture = painter.picture(
          { ...strip, width: isLink(strip) ? 0 : Math.max(24, strip.width) },
          layer,
        );
        if (layer.role === "focus") placed.ribbons = picture.ribbons;
        context.save();
        context.translate(snap(x - viewport.left), snap(viewport.stripTop));
        if (strip.width < 0) context.scale(-1, 1);
        drawPicture(context, picture, { ...strip, width: Math.abs(strip.width) });
        context.restore();
      }
    }
    this.isComplete = painter.end();
    return !this.isComplete;
  }

  /** Return a row's line as an SVG path, with y relative to the top of the strips. */
  pathOf(row: number): string {
    return pathThrough(rowLine(this.placed, row));
  }

  hoverAt(x: number, y: number, names: string[]): Hover | null {
    const { rows } = this.layers().focus;
    let [best, near] = [NO_HIT, [] as string[]];
    for (const placed of this.placed) {
      const { strip } = placed;
      const [start, end] = extent(strip);
      if (x < placed.x + start - 2 || x > placed.x + end + 2) continue;
      const ribbon = ribbonAt(placed.ribbons, x - placed.x, y);
      if (ribbon) return this.describe(ribbon, placed.x);
      const found = nearestRow(strip, rows, x - placed.x, y, best);
      if (found !== best) [best, near] = [found, [strip.left.column.name, strip.right.column.name]];
    }
    return best.row < 0 ? null : { row: best.row, names, near };
  }

  /** Return the tooltip of a ribbon, and record its outline in `hoveredRibbon`. */
  private describe(ribbon: Ribbon, x: number): Hover {
    const { _paint, ribbon_share } = this.view.store.state;
    const whole = ribbon_share === "section" ? "its section" : "all selected";
    const lines: [string, string][] = [
      [rowsText(ribbon.count), `${Number((100 * ribbon.opacity).toPrecision(3))}% of ${whole}`],
    ];
    for (const { label, entry } of _paint.swatches) {
      if (ribbon.byColor[entry]) lines.push([label, countText(ribbon.byColor[entry])]);
    }
    const outline = ribbonOutline(ribbon).map((value, i) => (i % 2 ? value : value + x));
    this.hoveredRibbon = { hover: lines, path: `${pathThrough(outline)}Z` };
    return { row: -1, lines };
  }

  private ribbonStyle({ left, right }: Strip, layer: Layer): RibbonStyle {
    const { store } = this.view;
    const { _ribbons, ribbon_share } = store.state;
    // Python's opacities are those of the whole view's brushed rows.
    const isSettled = layer === this.view.layers.focus && !store.connection.pending.length;
    const synced = _ribbons.find(
      (gap) => gap.left === left.column.name && gap.right === right.column.name,
    );
    return { share: ribbon_share, opacity: isSettled ? synced?.opacity : undefined };
  }
}

/** Return a strip for each gap, and one of no width for each double arc or lone axis. */
function strips(shapes: AxisGeometry[], xs: number[], wanted: Strip["lines"]): PlacedStrip[] {
  return shapes.flatMap((left, i) => {
    const right = shapes[i + 1];
    // Bundles wait for Python's sections.
    const lines = wanted === "curved" || (left.sections && right?.sections) ? wanted : "straight";
    const found: Strip[] = right ? [{ left, right, width: xs[i + 1] - xs[i], lines }] : [];
    if (left.frame.shape === "double-arc" || shapes.length === 1) {
      found.unshift({ left, right: left, width: 0, lines: "straight" });
    }
    return found.map((strip) => ({ x: xs[i], strip, ribbons: [] }));
  });
}
