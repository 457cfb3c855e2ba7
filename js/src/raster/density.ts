/** The buffer in which lines and dots are summed. Twin: figures/raster/density.py. */

// biome-ignore-all lint/complexity/useMathMinMax: Math.min is slower in these inner loops.

/** A count of rows, then the sums that give their mean colour. */
export type Weight = Float64Array;

/**
 * How many lines cover each pixel, and the sum of their colours. Sums have no order, so no
 * row hides another. Stored column by column.
 */
export class DensityBuffer {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly channels: 1 | 4,
    readonly data: Float32Array,
  ) {}

  /** Adds an antialiased line. Coordinates are in the buffer's pixels. */
  line(x0: number, y0: number, x1: number, y1: number, thickness: number, weight: Weight): void {
    const { width, height, channels, data } = this;
    // Step along the longer direction, u, and cover a few pixels of the other, v.
    const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const u0 = steep ? y0 : x0;
    const u1 = steep ? y1 : x1;
    if (u0 === u1) return;
    const slope = (steep ? x1 - x0 : y1 - y0) / (u1 - u0);
    const half = (thickness * Math.sqrt(1 + slope * slope)) / 2;
    const start = Math.min(u0, u1);
    const end = Math.max(u0, u1);
    const uStride = steep ? channels : height * channels;
    const vStride = steep ? height * channels : channels;
    const uLimit = Math.min(steep ? height : width, Math.ceil(end));
    const vLimit = steep ? width : height;
    const origin = (steep ? x0 : y0) + (0.5 - u0) * slope;
    const count = weight[0];
    const red = weight[1];
    const green = weight[2];
    const blue = weight[3];
    for (let u = Math.max(0, Math.floor(start)); u < uLimit; u++) {
      const along = u < start || u + 1 > end ? Math.min(u + 1, end) - Math.max(u, start) : 1;
      const centre = origin + u * slope;
      let from = centre > half ? centre - half : 0;
      const to = centre + half < vLimit ? centre + half : vLimit;
      let next = (from | 0) + 1;
      for (let at = u * uStride + (next - 1) * vStride; from < to; at += vStride) {
        const cover = ((next < to ? next : to) - from) * along;
        data[at] += cover * count;
        if (channels === 4) {
          data[at + 1] += cover * red;
          data[at + 2] += cover * green;
          data[at + 3] += cover * blue;
        }
        from = next++;
      }
    }
  }

  /** Adds an antialiased disc. */
  dot(x: number, y: number, radius: number, weight: Weight): void {
    const { height, channels, data } = this;
    const reach = radius + 0.5;
    const [right, bottom] = [Math.min(this.width, x + radius), Math.min(height, y + radius)];
    for (let column = Math.max(0, Math.floor(x - radius)); column < right; column++) {
      for (let row = Math.max(0, Math.floor(y - radius)); row < bottom; row++) {
        const inside = reach - Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        if (inside <= 0) continue;
        const cover = inside < 1 ? inside : 1;
        const at = (column * height + row) * channels;
        for (let c = 0; c < channels; c++) data[at + c] += cover * weight[c];
      }
    }
  }

  /** Adds a line through points given as x, y, x, y, ... */
  polyline(points: number[], thickness: number, weight: Weight): void {
    for (let i = 2; i < points.length; i += 2) {
      this.line(points[i - 2], points[i - 1], points[i], points[i + 1], thickness, weight);
    }
  }

  /** Erases what lies outside `starts[y]` to `ends[y]` in each row of pixels. */
  clip(starts: Float32Array, ends: Float32Array): void {
    const { width, height, channels, data } = this;
    for (let x = 0; x < width; x++) {
      for (let y = 0; y < height; y++) {
        const inside = Math.min(x + 1, ends[y]) - Math.max(x, starts[y]);
        if (inside >= 1) continue;
        const at = (x * height + y) * channels;
        for (let c = 0; c < channels; c++) data[at + c] *= inside > 0 ? inside : 0;
      }
    }
  }
}
