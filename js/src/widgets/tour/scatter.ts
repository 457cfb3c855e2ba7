/** The tour's scatter plot display. */
import { circlePath } from "../../marks/axisPaths";
import type { LinearBrush } from "../../model/wire";
import { Dots } from "../../raster/dots";
import { pixelRatio } from "../../raster/resolution";
import { NO_HIT } from "../../raster/rows/nearest";
import { THEME } from "../../theme";
import type { View } from "../../view";
import type { Canvases, Display, TourFrame } from "./display";

const { margin, edge } = THEME.scatter;

/** Draws the first two rotated coordinates as dots. */
export class Scatter implements Display {
  private readonly dots = new Dots();
  private xs = new Float32Array();
  private ys = new Float32Array();
  private corner = [0, 0];
  private side = 1;

  constructor(private readonly view: View) {}

  draw(canvases: Canvases, tourFrame: TourFrame): void {
    const { cloud, rotation, radius, width, height } = tourFrame;
    const { _table, _style, opacity } = this.view.store.state;
    const side = Math.floor(Math.min(width, height));
    const [left, top] = [width, height].map((size) => Math.floor((size - side) / 2));
    [this.side, this.corner] = [side, [left, top]];
    if (this.xs.length !== _table.rows)
      [this.xs, this.ys] = [0, 1].map(() => new Float32Array(_table.rows));
    const scale = this.scaleFor(radius);
    for (const [k, into] of [this.xs, this.ys].entries()) {
      cloud.coordinate(rotation, k, side / 2, k ? -scale : scale, into);
      // Rows that are out of view are clamped to the edge.
      for (let row = 0; row < into.length; row++) {
        if (into[row] < edge) into[row] = edge;
        else if (into[row] > side - edge) into[row] = side - edge;
      }
    }
    for (const layer of this.view.layers.drawn) {
      const picture = this.dots.draw(layer, this.xs, this.ys, side, _style, opacity, cloud.seeds);
      const size = picture.width / pixelRatio();
      for (const canvas of canvases(layer)) canvas.drawImage(picture, left, top, size, size);
    }
  }

  guides(): SVGElement[] {
    return [];
  }

  pointOf(row: number): [number, number] {
    return [this.corner[0] + this.xs[row], this.corner[1] + this.ys[row]];
  }

  pathOf(row: number): string {
    return circlePath(...this.pointOf(row), 5);
  }

  rowAt(x: number, y: number): number {
    let [found, least] = [-1, NO_HIT.distance ** 2];
    const [across, down] = [x - this.corner[0], y - this.corner[1]];
    for (const row of this.view.layers.focus.rows) {
      const distance = (this.xs[row] - across) ** 2 + (this.ys[row] - down) ** 2;
      if (distance < least) [found, least] = [row, distance];
    }
    return found;
  }

  /** Convert a box on screen to two linear brushes, which keep their rows as the tour moves on. */
  boxBrushes(from: number[], to: number[], { cloud, rotation, radius }: TourFrame): LinearBrush[] {
    const named = (values: number[]): [string, number][] =>
      values.map((value, j) => [cloud.columns[j].name, value]);
    return [0, 1].map((k) => {
      const direction = cloud.weights(rotation, k);
      const middle = direction.reduce((sum, share, j) => sum + share * cloud.centres[j], 0);
      const ends = [from[k], to[k]].map((at) => {
        const offset = at - this.corner[k] - this.side / 2;
        // A box that reaches the edge also takes in the rows that are clamped there.
        const reach = Math.abs(offset) > this.side / 2 - edge ? 1000 : 1;
        return middle + ((k ? -reach : reach) * offset) / this.scaleFor(radius);
      });
      return {
        label: "box",
        weights: named(direction),
        fill: named(cloud.centres),
        range: [Math.min(...ends), Math.max(...ends)],
      };
    });
  }

  private scaleFor(radius: number): number {
    return (this.side / 2 - margin) / radius;
  }
}
