import { prepareShown } from "../draw/canvas";
import { NOTHING_NEAR, nearestRow } from "../draw/nearest";
import { drawPicture, Painter } from "../draw/painter";
import type { AxisShape } from "../draw/shape";
import { rowPath, type Strip } from "../draw/strip";
import { LOOK } from "../look";
import { html, pathThrough } from "../ui/dom";
import type { Hover, View } from "../ui/view";
import { backToFront, type Foot, type Projection } from "./camera";

/** Each wall dims what is behind it by its opacity. */
const { wallOpacity, leastLengthForLines, leastLengthForTicks } = LOOK.room;

interface Wall {
  strip: Strip;
  /** From the strip to the screen. */
  matrix: DOMMatrix;
}

/** The lines of a 3D plot. Each wall is drawn once, face on, and sheared into place. */
export class Walls {
  readonly canvas = html("canvas", "lines");
  private readonly painter = new Painter();
  private walls: Wall[] = [];

  constructor(private readonly view: View) {}

  /** `shapes` are the axes face on, with `faceScale` pixels to a unit of the floor. True if a draft. */
  draw(shapes: AxisShape[], faceScale: number, { feet, length }: Projection): boolean {
    const { view, painter } = this;
    const { _floor, opacity, height } = view.store.state;
    const style = getComputedStyle(view.root);
    const context = prepareShown(this.canvas, view.width, height);
    context.imageSmoothingQuality = view.hurry ? "low" : "medium";
    Object.assign(context, { strokeStyle: style.color, fillStyle: style.backgroundColor });
    const stroke = (points: number[], globalAlpha: number, lineWidth: number): void => {
      Object.assign(context, { globalAlpha, lineWidth, lineCap: "round" });
      context.stroke(new Path2D(pathThrough(points)));
    };
    // A lone axis shows its rows as dashes.
    const edges = _floor.edges.length ? _floor.edges : [[0, 0]];
    const walls = edges.map((edge) => edge.map((place) => feet[place]));
    const things = [...walls, ...feet.map((foot) => [foot, foot])];
    for (const [a, b] of walls)
      stroke([a.x, a.y, b.x, b.y], length < leastLengthForTicks ? 0.6 : 0.2, 2);
    painter.begin({ hurry: view.hurry, opacity });
    this.walls = [];
    for (const place of backToFront(things)) {
      const [a, b] = things[place];
      if (place >= edges.length) {
        stroke([a.x, a.y, a.x, a.y - length], 0.8, 1.3);
        stroke([a.x, a.y, a.x + 0.01, a.y], 0.9, 6);
      } else if (length >= leastLengthForLines) {
        const [from, to] = edges[place].map((end) => _floor.points[end]);
        const apart = Math.round(faceScale * Math.hypot(to[0] - from[0], to[1] - from[1]));
        const width = a === b ? 0 : Math.max(24, apart);
        const [left, right] = edges[place].map((end) => shapes[end]);
        const strip: Strip = { left, right, width, lines: "straight" };
        this.drawWall(context, { strip, matrix: wallMatrix(strip, a, b, length) });
      }
    }
    return !painter.end();
  }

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

  /** The nearest wall with a line under the point wins. */
  hoverAt(x: number, y: number, names: string[]): Hover | null {
    for (const { strip, matrix } of this.walls.toReversed()) {
      const at = matrix.inverse().transformPoint({ x, y });
      if (!(strip.width === 0 || (at.x >= 0 && at.x <= strip.width))) continue;
      const { row } = nearestRow(strip, this.view.layers.focus.rows, at.x, at.y, NOTHING_NEAR);
      if (row >= 0) return { row, names, near: [strip.left.column.name, strip.right.column.name] };
    }
    return null;
  }

  private drawWall(context: CanvasRenderingContext2D, wall: Wall): void {
    const { strip, matrix } = wall;
    const { top, length } = strip.left.frame;
    this.walls.push(wall);
    context.save();
    context.transform(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f);
    context.globalAlpha = wallOpacity;
    context.fillRect(0, top, strip.width, length);
    context.globalAlpha = 1;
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
