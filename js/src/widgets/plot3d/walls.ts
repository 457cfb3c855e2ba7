/** Draws the 3D plot's canvas: the ground plane, the axes' spines and the walls of lines. */
import { html, pathThrough } from "../../dom/elements";
import type { AxisGeometry } from "../../layout/shape";
import { prepareScreenCanvas } from "../../raster/canvas";
import { drawPicture, Painter } from "../../raster/painter";
import { NO_HIT, nearestRow } from "../../raster/rows/nearest";
import { rowPath, type Strip } from "../../raster/rows/strip";
import { THEME } from "../../theme";
import { mix } from "../../util";
import type { Hover, View } from "../../view";
import { backToFront, type Foot } from "./camera";
import { Faces } from "./faces";
import type { GroundPlane } from "./groundPlane";
import { OVERHANG, type Viewport } from "./viewport";

/** Each wall dims what is behind it by its opacity. */
const { wallOpacity, leastLengthForLines, floorDepth } = THEME.standing;
const { strength, axisWidth, footRadius } = THEME.standing;

/** Interpolate between a far and a near value by the mean nearness of some feet. */
const byNearness = ([far, near]: number[], ...feet: Foot[]): number =>
  mix(far, near, feet.reduce((sum, foot) => sum + foot.nearness, 0) / feet.length);

interface Wall {
  strip: Strip;
  /** The transform from the strip's coordinates to the screen's. */
  matrix: DOMMatrix;
}

/** The lines of a 3D plot. Each wall is drawn once, face on, and sheared into place. */
export class Walls {
  readonly canvas = html("canvas", "lines");
  private readonly painter = new Painter();
  private walls: Wall[] = [];
  faces = new Faces();

  constructor(private readonly view: View) {}

  /**
   * Draw from back to front. `shapes` are the axes face on. Return true if the picture is a draft.
   */
  draw(shapes: AxisGeometry[], viewport: Viewport): boolean {
    const { view, painter } = this;
    const { opacity, height } = view.store.state;
    const { feet, length, drop, walls, plotArea, groundPlane } = viewport;
    const colors = THEME.themes[view.theme];
    const context = prepareScreenCanvas(this.canvas, view.width, height);
    context.save();
    context.beginPath();
    context.rect(
      0,
      plotArea.top - OVERHANG,
      plotArea.width,
      plotArea.bottom - plotArea.top + 2 * OVERHANG,
    );
    context.clip();
    if (groundPlane) drawGroundPlane(context, groundPlane, colors);
    context.imageSmoothingQuality = view.isInteracting ? "low" : "medium";
    Object.assign(context, { strokeStyle: colors.muted, fillStyle: colors.paper });
    const stroke = (points: number[], globalAlpha: number, lineWidth: number): void => {
      Object.assign(context, { globalAlpha, lineWidth, lineCap: "round" });
      context.stroke(new Path2D(pathThrough(points)));
    };
    const spans = walls.map(({ ends }) => ends.map((index) => feet[index]));
    const items = [...spans, ...feet.map((foot) => [foot, foot])];
    for (const [a, b] of groundPlane ? spans : [])
      stroke([a.x, a.y + drop, b.x, b.y + drop], byNearness(strength, a, b), 2);
    context.strokeStyle = colors.ink;
    painter.begin({ isInteracting: view.isInteracting, opacity });
    [this.walls, this.faces] = [[], new Faces()];
    for (const index of backToFront(items)) {
      const [a, b] = items[index];
      const [alpha, floor] = [byNearness(strength, a, b), a.y + drop];
      if (index < walls.length) {
        const [left, right] = walls[index].ends.map((end) => shapes[end]);
        const strip: Strip = { left, right, width: walls[index].width, lines: "straight" };
        if (groundPlane && a !== b)
          this.faces.addWall([left.column.name, right.column.name], a, b, viewport);
        if (length >= leastLengthForLines)
          this.drawWall(context, { strip, matrix: wallMatrix(strip, a, b, length) }, alpha);
      } else if (groundPlane) {
        stroke([a.x, floor, a.x, a.y], alpha / 2, 1);
        stroke([a.x, floor, a.x + 0.01, floor], alpha, 2 * byNearness(footRadius, a));
        const { name, boxes } = shapes[index - walls.length].column;
        this.faces.addAxis(name);
        if (!boxes) stroke([a.x, a.y, a.x, a.y - length], 0.85 * alpha, byNearness(axisWidth, a));
      }
    }
    context.restore();
    return !painter.end();
  }

  /** Return a row's lines on all walls, as an SVG path. */
  pathOf(row: number): string {
    const one = ({ strip, matrix }: Wall): string => {
      const path = rowPath(strip, row);
      const ends = [0, path.length - 2].map((i) =>
        matrix.transformPoint({ x: path[i], y: path[i + 1] }),
      );
      return pathThrough(ends.flatMap(({ x, y }) => [x, y]));
    };
    return this.walls.map(one).join("");
  }

  /** Return the row under a point, on the nearest wall that has a line there. */
  hoverAt(x: number, y: number, names: string[]): Hover | null {
    for (const { strip, matrix } of this.walls.toReversed()) {
      const at = matrix.inverse().transformPoint({ x, y });
      if (!(strip.width === 0 || (at.x >= 0 && at.x <= strip.width))) continue;
      const { row } = nearestRow(strip, this.view.layers.focus.rows, at.x, at.y, NO_HIT);
      if (row >= 0) return { row, names, near: [strip.left.column.name, strip.right.column.name] };
    }
    return null;
  }

  private drawWall(context: CanvasRenderingContext2D, wall: Wall, alpha: number): void {
    const { strip, matrix } = wall;
    const { top, length } = strip.left.frame;
    this.walls.push(wall);
    context.save();
    context.transform(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f);
    context.globalAlpha = wallOpacity;
    context.fillRect(0, top, strip.width, length);
    context.globalAlpha = alpha;
    for (const layer of this.view.layers.drawn)
      drawPicture(context, this.painter.picture(strip, layer), strip);
    context.restore();
  }
}

function wallMatrix({ left, width }: Strip, a: Foot, b: Foot, length: number): DOMMatrix {
  const squeeze = length / left.frame.length;
  const foot = (left.frame.top + left.frame.length) * squeeze;
  const along = width ? [(b.x - a.x) / width, (b.y - a.y) / width] : [1, 0];
  return new DOMMatrix([along[0], along[1], 0, squeeze, a.x, a.y - foot]);
}

function drawGroundPlane(
  context: CanvasRenderingContext2D,
  { outline, grid }: GroundPlane,
  { rule, wash }: { rule: string; wash: string },
): void {
  for (const [down, fillStyle] of [
    [floorDepth, rule],
    [0, wash],
  ] as const) {
    context.fillStyle = fillStyle;
    context.fill(new Path2D(pathThrough(outline.flatMap(([x, y]) => [x, y + down]))));
  }
  Object.assign(context, { strokeStyle: rule, lineWidth: 0.7, globalAlpha: 1 });
  for (const line of grid) context.stroke(new Path2D(pathThrough(line.flat())));
}
