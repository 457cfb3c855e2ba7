/** Tone mapping, from counts of lines to colour and opacity. Twin: color/opacity.py. */

import type { Style } from "../model/wire";
import { interpolateTable } from "../util";
import type { DensityBuffer } from "./density";
import { RAMP_STEPS } from "./rows/coloring";
import type { Layer } from "./rows/layer";

/** A float's exponent and first four bits index the table: a logarithm for free. */
const FLOAT_SHIFT = 19;
export const FADED_STRENGTH = 0.22;

type Toned = Pick<Layer, "total" | "role">;

/** The tone mapping of one layer. */
export interface Tones {
  /** Opacity, 0 to 255, by count. */
  table: Uint8Array;
  style: Style;
  /** The factor on the minimum opacity of rare classes: 0 if the user chose an opacity. */
  rareStrength: number;
}

/** Returns the default line width, in CSS pixels: wider for fewer rows. */
export const automaticWidth = (rows: number): number => (rows <= 40 ? 1.6 : rows <= 400 ? 1.25 : 1);

/** Returns the factor by which a layer's role fades it. */
export const strengthOf = (style: Style, { role }: Toned): number =>
  role === "context" ? style.contextStrength : role === "faded" ? FADED_STRENGTH : 1;

/** Returns the opacity of a single line: the `chosen` one, or else one by the number of rows. */
export function lineOpacity(style: Style, layer: Pick<Toned, "total">, chosen: number | null) {
  return chosen ?? interpolateTable(style.opacity, Math.log2(layer.total || 1));
}

/** Returns the opacity, 0 to 255, that `total` rare rows would have in a plot of their own. */
export const rareOpacity = ({ style, rareStrength }: Tones, total: number): number =>
  total && 255 * rareStrength * lineOpacity(style, { total }, null);

/**
 * Returns a layer's tones, where `capacity` marks fit side by side. Unless an opacity is `chosen`,
 * a mark has that of a line raised to `power`.
 */
export function tonesOf(
  style: Style,
  layer: Toned,
  chosen: number | null,
  capacity: number,
  power = 1,
): Tones {
  const table = toneTable(
    style,
    layer,
    chosen ?? lineOpacity(style, layer, null) ** power,
    capacity,
  );
  return { table, style, rareStrength: chosen === null ? strengthOf(style, layer) : 0 };
}

/**
 * Tabulates opacity, 0 to 255, by count, for lines of opacity `single` on an axis `capacity` line
 * widths long.
 */
export function toneTable(
  style: Style,
  layer: Toned,
  single: number,
  capacity: number,
): Uint8Array {
  // Past the end of Python's table, crowding grows in step with the rows.
  const beyond = Math.max(1, layer.total / 2 ** (style.halfShade.length - 1));
  const crowding =
    beyond * 2 ** interpolateTable(style.halfShade.map(Math.log2), Math.log2(layer.total || 1));
  const halfShade = Math.max(style.leastHalfShade, crowding / capacity) / single;
  const strength = 255 * strengthOf(style, layer);
  const table = new Uint8Array(4096);
  // Only counts from 2^-10 to 2^36 can show or occur.
  for (let i = 117 * 16; i < 163 * 16; i++) {
    const count = 2 ** ((i >> 4) - 127) * (1 + ((i & 15) + 0.5) / 16);
    const place = Math.log2(Math.max(count - 1, 0) / halfShade) + (style.shade.length - 1) / 2;
    table[i] = Math.round(
      strength *
        (single * Math.min(count, 1) + (1 - single) * interpolateTable(style.shade, place)),
    );
  }
  return table;
}

/** Returns the opacity for a count, which is given as the bits of its float32. */
export const toneOf = (table: Uint8Array, bits: number): number =>
  table[(bits >>> FLOAT_SHIFT) & 4095];

/** Returns a palette entry's colour as a packed canvas pixel, with an alpha of 0. */
export const packed = ({ rgb }: Layer, entry: number): number =>
  rgb[3 * entry] | (rgb[3 * entry + 1] << 8) | (rgb[3 * entry + 2] << 16);

/**
 * Gives each pixel its lines' mean colour, or the colour of their mean on a ramp. `pixels` must be
 * zeroed. Twin: `shade_pixels` in figures/raster/shading.py.
 */
export function shadePixels(
  buffer: DensityBuffer,
  layer: Layer,
  table: Uint8Array,
  pixels: Uint32Array,
): void {
  const { width, height, channels, data } = buffer;
  const bits = new Uint32Array(data.buffer, data.byteOffset, data.length);
  const colors = Int32Array.from(layer.palette, (_, entry) => packed(layer, entry));
  const isRamp = layer.coloring.kind === "ramp";
  for (let x = 0, at = 0; x < width; x++) {
    for (let pixel = x, end = at + height * channels; at < end; at += channels, pixel += width) {
      const alpha = toneOf(table, bits[at]);
      if (!alpha) continue;
      if (channels === 1) {
        pixels[pixel] = colors[0] | (alpha << 24);
      } else if (isRamp) {
        const known = data[at + 2];
        const entry = 2 * known < data[at] ? RAMP_STEPS : (data[at + 1] / known + 0.49) | 0;
        pixels[pixel] = colors[entry] | (alpha << 24);
      } else {
        const each = 0.999 / data[at];
        const red = (data[at + 1] * each + 0.5) | 0;
        const green = (data[at + 2] * each + 0.5) | 0;
        const blue = (data[at + 3] * each + 0.5) | 0;
        pixels[pixel] = red | (green << 8) | (blue << 16) | (alpha << 24);
      }
    }
  }
}
