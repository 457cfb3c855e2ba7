/** Rasterises the rows of a strip, by strokes or from counts. Twin: figures/raster/chords.py. */

import type { Ends } from "../layout/shape";
import { BUCKET_SHIFT, BUCKETS } from "../model/wire";
import { cached, clamp, mix } from "../util";
import type { BufferPool } from "./bufferPool";
import { extendedLines, filledCells, straightLines } from "./cellLines";
import { countGap, type GapCounts } from "./counts";
import { DensityBuffer } from "./density";
import { drawByHalving } from "./radon";
import type { Gap } from "./rows/source";
import { chord, chordEnds, extent, type Fan, fans, isLink, type Strip, warpOf } from "./rows/strip";
import type { Thread } from "./threads";

/** How finely to draw a picture. */
export interface Quality {
  /** Pixels of the density buffer per CSS pixel. */
  scale: number;
  /** Past this many lines, the Radon transform is quicker than stroking. */
  maxStrokes: number;
  /** The line width in CSS pixels, if the user chose one. */
  lineWidth?: number | null;
}

/** Draws lines into a density buffer that covers one strip. */
export class Raster {
  readonly ink: DensityBuffer;
  /** The x, relative to the left axis, at which the buffer starts. */
  readonly origin: number;
  private thickness = 1;
  private readonly weight = new Float64Array(4);

  /** `name` is the key of the density buffer's memory in the pool. */
  constructor(
    readonly strip: Strip,
    channels: 1 | 4,
    private readonly scale: number,
    private readonly pool: BufferPool,
    name = "density",
  ) {
    const [start, end] = extent(strip);
    const first = Math.floor(start * scale);
    const width = Math.max(1, Math.ceil(end * scale) - first);
    const height = Math.ceil(strip.left.frame.height * scale);
    this.ink = new DensityBuffer(
      width,
      height,
      channels,
      pool.floats(name, width * height * channels),
    );
    this.origin = first / scale;
  }

  /** Draws a gap's lines. The buffer must be empty. */
  draw(gap: Gap, lineWidth: number, maxStrokes: number): void {
    const { layer } = gap;
    this.thickness = lineWidth * this.scale;
    if (this.hasChords && layer.length > maxStrokes) this.drawCounted(gap, maxStrokes);
    else if (this.hasChords)
      this.strokeChords(gap, layer.rows, (i) => layer.add(layer.rows[i], this.weight.fill(0), 0));
    for (const fan of fans(this.strip, gap)) this.strokeFan(fan, layer.tally(fan.codes));
  }

  strokeThreads(gap: Gap, threads: Thread[], lineWidth: number): void {
    this.thickness = lineWidth * this.scale;
    const rows = threads.map(({ row }) => row);
    if (this.hasChords) this.strokeChords(gap, rows, (i) => this.weight.fill(threads[i].weight));
    for (const fan of fans(this.strip, gap)) {
      for (const { row, weight } of threads) {
        this.weight[0] = weight;
        this.strokeBucket(fan, fan.codes[row] >> BUCKET_SHIFT);
      }
    }
  }

  private get hasChords(): boolean {
    return !isLink(this.strip) && this.strip.lines !== "ribbons";
  }

  private stroke(points: number[]): void {
    for (let i = 0; i < points.length; i += 2) {
      points[i] = (points[i] - this.origin) * this.scale;
      points[i + 1] *= this.scale;
    }
    this.ink.polyline(points, this.thickness, this.weight);
  }

  /** Strokes each row's chord. `weigh(i)` must set `this.weight` for `rows[i]`. */
  private strokeChords({ left, right }: Gap, rows: ArrayLike<number>, weigh: (i: number) => void) {
    const { strip } = this;
    const [from, to] = chordEnds(strip);
    const warp = warpOf(strip);
    for (let i = 0; i < rows.length; i++) {
      const a = left[rows[i]] >> BUCKET_SHIFT;
      const b = right[rows[i]] >> BUCKET_SHIFT;
      weigh(i);
      this.stroke(chord(strip, warp, [from.x[a], from.y[a], strip.width + to.x[b], to.y[b]], []));
    }
  }

  private strokeBucket({ origin, from, to }: Fan, b: number): void {
    this.stroke([origin + from.x[b], from.y[b], origin + to.x[b], to.y[b]]);
  }

  /** Strokes a segment for each bucket, merging buckets that are a fraction of a pixel apart. */
  private strokeFan(fan: Fan, sums: Float64Array): void {
    const { weight, scale } = this;
    const { channels } = this.ink;
    const { from, to } = fan;
    const flush = (bucket: number): void => {
      this.strokeBucket(fan, bucket);
      weight.fill(0);
    };
    const near = 0.25 / scale;
    let first = -1;
    weight.fill(0);
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      if (!sums[bucket * channels]) continue;
      const distance = Math.max(
        Math.abs(from.y[bucket] - from.y[first]),
        Math.abs(to.y[bucket] - to.y[first]),
      );
      if (first >= 0 && distance > near) flush(first);
      if (!weight[0]) first = bucket;
      for (let c = 0; c < channels; c++) weight[c] += sums[bucket * channels + c];
    }
    if (first >= 0) flush(first);
  }

  private drawCounted(gap: Gap, maxStrokes: number): void {
    const { strip, scale } = this;
    const bins = this.ink.height;
    const [from, to] = chordEnds(strip).map((ends) => binned(ends, scale, bins));
    const left = { codes: gap.left, binOf: from.binOf };
    const right = { codes: gap.right, binOf: to.binOf };
    const counts = countGap(left, right, bins, gap.layer, this.pool);
    const [starts, ends] = [from.x, to.x.map((x) => x + strip.width)];
    const cells = filledCells(counts, this.pool);
    if (cells.length <= maxStrokes / 2) this.strokeCells(counts, cells, starts, ends);
    else this.halveCells(counts, cells, starts, ends);
  }

  private strokeCells(
    counts: GapCounts,
    cells: Uint32Array,
    starts: Float32Array,
    ends: Float32Array,
  ): void {
    const { bins, channels, sums } = counts;
    const warp = warpOf(this.strip);
    for (const cell of cells) {
      const [a, b] = [Math.floor(cell / bins), cell % bins];
      for (let c = 0; c < channels; c++) this.weight[c] = sums[cell * channels + c];
      const points = [starts[a], (a + 0.5) / this.scale, ends[b], (b + 0.5) / this.scale];
      this.stroke(chord(this.strip, warp, points, []));
    }
  }

  /** Draws cells by the Radon transform. Chords of arcs are extended to the sides, then clipped. */
  private halveCells(
    counts: GapCounts,
    cells: Uint32Array,
    starts: Float32Array,
    ends: Float32Array,
  ): void {
    const { ink, scale, origin, pool } = this;
    const warp = warpOf(this.strip);
    const [lefts, rights] = [starts.map(warp.at), ends.map(warp.at)];
    const isStraight = lefts.every((v) => v < 1e-6) && rights.every((v) => v > 1 - 1e-6);
    const { lines, top } = isStraight
      ? straightLines(counts, cells, pool)
      : extendedLines(counts, cells, lefts, rights, pool);
    const inPixels = (x: number): number => (x - origin) * scale;
    const band = { xAt: (v: number) => inPixels(warp.inverse(v)), top, thickness: this.thickness };
    drawByHalving(ink, lines, band);
    if (!isStraight) ink.clip(starts.map(inPixels), ends.map(inPixels));
  }
}

const binnings = new WeakMap<Ends, Map<string, ReturnType<typeof binEnds>>>();

function binned(ends: Ends, scale: number, bins: number): ReturnType<typeof binEnds> {
  const cache = cached(binnings, ends, () => new Map());
  return cached(cache, `${scale} ${bins}`, () => binEnds(ends, scale, bins));
}

/** Returns each bucket's row of pixels, and each row's x, interpolated where it has no bucket. */
function binEnds(ends: Ends, scale: number, bins: number): { binOf: Int32Array; x: Float32Array } {
  const binOf = new Int32Array(BUCKETS);
  const x = new Float32Array(bins).fill(Number.NaN);
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    binOf[bucket] = clamp(Math.floor(ends.y[bucket] * scale), 0, bins - 1);
    x[binOf[bucket]] = ends.x[bucket];
  }
  let known = x.findIndex((value) => !Number.isNaN(value));
  x.fill(x[known], 0, known);
  for (let bin = known + 1; bin < bins; bin++) {
    if (Number.isNaN(x[bin])) continue;
    for (let gap = known + 1; gap < bin; gap++) {
      x[gap] = mix(x[known], x[bin], (gap - known) / (bin - known));
    }
    known = bin;
  }
  return { binOf, x: x.fill(x[known], known) };
}
