/** Draws a layer as a scatter plot. Twin: figures/marks/dots.py. */

import type { Style } from "../model/wire";
import { BufferPool } from "./bufferPool";
import { putPixels } from "./canvas";
import { DensityBuffer } from "./density";
import { pixelRatio } from "./resolution";
import type { ClassLook } from "./rows/coloring";
import type { Layer } from "./rows/layer";
import { rowHash, type Seeds } from "./threads";
import { packed, rareOpacity, shadePixels, type Tones, tonesOf } from "./tone";
import { Weave } from "./weave";

const dotRadius = (side: number, rows: number): number =>
  Math.max(0.75, Math.min(3.2, side / 70, side / 5 / Math.sqrt(rows + 1)));

/** A square scatter plot, shaded by density as the lines are. */
export class Dots {
  private readonly pool = new BufferPool();
  private readonly canvas = document.createElement("canvas");

  /**
   * Returns a canvas of the dots, valid until the next call. `xs` and `ys` are CSS pixels by row.
   * Dots that move need `seeds` to hash by, so that the same ones stay in front.
   */
  draw(
    layer: Layer,
    xs: Float32Array,
    ys: Float32Array,
    side: number,
    style: Style,
    opacity: number | null,
    seeds?: Seeds,
  ): HTMLCanvasElement {
    const { pool } = this;
    const { channels, coloring } = layer;
    const scale = pixelRatio();
    const size = Math.ceil(side * scale);
    const radius = dotRadius(side, layer.role === "forward" ? layer.total : xs.length);
    // A dot covers far fewer pixels than a line, so it is more opaque.
    const tones = tonesOf(style, layer, opacity, (side / radius / 5) ** 2, 0.5);
    const pixels = pool.counts("pixels", size * size);
    if (coloring.kind === "classes") {
      const weave = new Weave(size, size, pool);
      weaveDots(weave, layer, coloring.looks, { xs, ys, side, tones, seeds });
      weave.shade(tones.table, pixels);
    } else {
      const buffer = new DensityBuffer(
        size,
        size,
        channels,
        pool.floats("density", size * size * channels),
      );
      const weight = new Float64Array(4);
      for (const row of layer.rows) {
        weight[0] = weight[1] = weight[2] = weight[3] = 0;
        layer.add(row, weight, 0);
        buffer.dot(xs[row] * scale, ys[row] * scale, radius * scale, weight);
      }
      shadePixels(buffer, layer, tones.table, pixels);
    }
    putPixels(this.canvas, pixels, size, size);
    return this.canvas;
  }
}

interface Scattered {
  xs: Float32Array;
  ys: Float32Array;
  side: number;
  tones: Tones;
  seeds?: Seeds;
}

/** Adds dots by class. The highest row hash wins a pixel, and rare classes win over that. */
function weaveDots(weave: Weave, layer: Layer, looks: ClassLook[], scattered: Scattered): void {
  const { xs, ys, side, tones, seeds } = scattered;
  const scale = pixelRatio();
  for (const [entry, { rows, weights }] of layer.classes.entries()) {
    const { rarity } = looks[entry];
    const radius = scale * dotRadius(side, rarity ? Math.min(xs.length, 10 * rarity) : xs.length);
    const [color, opacity] = [packed(layer, entry), rareOpacity(tones, rarity)];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const one = seeds ? seeds[0][row] : xs[row] * 64;
      const other = seeds ? seeds[1][row] : ys[row] * 64;
      const count = weights ? weights[row] : 1;
      const hash = (rowHash(one, other, entry) >>> 0) / 2 ** 32;
      // A dot that stands for many rows ranks as the highest of that many hashes would.
      const rank = rarity ? 64 + 64 / rarity : 1 + (count > 1 ? hash ** (1 / count) : hash);
      weave.addDot(xs[row] * scale, ys[row] * scale, radius, color, rank, opacity, count);
    }
  }
}
