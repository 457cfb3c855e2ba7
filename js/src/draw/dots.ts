import type { Style } from "../model/wire";
import { putInk } from "./canvas";
import { Ink } from "./ink";
import type { Layer } from "./layers";
import { Scratch } from "./scratch";
import { lineOpacity, toneTable } from "./tone";

/** A square scatter plot, shaded by density as the lines are. */
export class Dots {
  private readonly scratch = new Scratch();
  private readonly canvas = document.createElement("canvas");

  /** `xs` and `ys` are CSS pixels by row. The picture is valid until the next call. */
  draw(
    layer: Layer,
    xs: Float32Array,
    ys: Float32Array,
    side: number,
    style: Style,
    opacity: number | null,
  ): HTMLCanvasElement {
    const { rows, index, rgb, channels } = layer;
    const scale = devicePixelRatio;
    const size = Math.ceil(side * scale);
    const ink = new Ink(size, size, channels, this.scratch.floats("ink", size * size * channels));
    const radius = Math.max(0.75, Math.min(3.2, side / 70, side / 5 / Math.sqrt(xs.length + 1)));
    const weight = new Float64Array([1, 0, 0, 0]);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      for (let c = 0; index && c < 3; c++) weight[c + 1] = rgb[index[row] * 3 + c];
      ink.dot(xs[row] * scale, ys[row] * scale, radius * scale, weight);
    }
    // A dot is far less ink than a line, so it is darker.
    const single = opacity ?? Math.sqrt(lineOpacity(style, layer, null));
    const tones = toneTable(style, layer, single, (side / radius / 5) ** 2);
    putInk(this.canvas, ink, layer, tones, this.scratch);
    return this.canvas;
  }
}
