// biome-ignore-all lint/complexity/useMathMinMax: Math.min is slower in these inner loops.

import type { BufferPool } from "./bufferPool";
import type { DensityBuffer } from "./density";
import { toneOf } from "./tone";

/**
 * Gives each pixel to one class, so that its colour is the legend's: the class that is most
 * over-represented there, counting its threads. Opacity comes from the ink of all.
 */
export class Weave {
  private readonly total: Float32Array;
  private readonly best: Float32Array;
  /** The winner's colour, with the least opacity that rare classes ask for. */
  private readonly colors: Uint32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    pool: BufferPool,
  ) {
    this.total = pool.floats("total", width * height);
    this.best = pool.floats("best", width * height);
    this.colors = pool.counts("colors", width * height);
  }

  /** Takes in one class, and clears its ink and threads for the next. `opacity` is 0 to 255. */
  add(
    ink: DensityBuffer,
    threads: DensityBuffer,
    color: number,
    weight: number,
    opacity: number,
  ): void {
    const { total, best, colors } = this;
    const [covers, boosts] = [ink.data, threads.data];
    for (let at = 0; at < covers.length; at++) {
      const cover = covers[at];
      if (cover === 0) continue;
      total[at] += cover;
      // Threads raise a class only a few times over, so none shows where it is scarce.
      const boost = boosts[at] > 0 ? 1 + Math.log2(1 + boosts[at] / cover) / 2 : 1;
      const score = weight * cover * boost;
      if (score <= best[at]) continue;
      best[at] = score;
      colors[at] = color | ((cover < 1 ? opacity * cover : opacity) << 24);
    }
    covers.fill(0);
    boosts.fill(0);
  }

  /** An antialiased disc, which takes the pixels where it covers more, by rank, than any other. */
  addDot(
    x: number,
    y: number,
    radius: number,
    color: number,
    rank: number,
    opacity: number,
    count = 1,
  ): void {
    const { width, height, total, best, colors } = this;
    const right = x + radius < width ? x + radius : width;
    const bottom = y + radius < height ? y + radius : height;
    for (let column = x > radius ? (x - radius) | 0 : 0; column < right; column++) {
      for (let row = y > radius ? (y - radius) | 0 : 0; row < bottom; row++) {
        const inside = radius + 0.5 - Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        if (inside <= 0) continue;
        const cover = inside < 1 ? inside : 1;
        const at = column * height + row;
        total[at] += cover * count;
        if (cover * rank <= best[at]) continue;
        best[at] = cover * rank;
        colors[at] = color | ((opacity * cover) << 24);
      }
    }
  }

  /** `pixels` must be clear. */
  shade(table: Uint8Array, pixels: Uint32Array): void {
    const { width, height, total, colors } = this;
    const bits = new Uint32Array(total.buffer, total.byteOffset, total.length);
    for (let x = 0, at = 0; x < width; x++) {
      for (let pixel = x, end = at + height; at < end; at++, pixel += width) {
        if (!bits[at]) continue;
        const alpha = toneOf(table, bits[at]);
        const color = colors[at];
        pixels[pixel] = color >>> 24 > alpha ? color : (color & 0xffffff) | (alpha << 24);
      }
    }
  }
}
