/** From counts of lines to colour and opacity, by Python's tables. */
import type { Style } from "../model/wire";
import { lookUp } from "../util";
import type { Ink } from "./ink";
import type { Layer } from "./layers";

/** A float's exponent and first four bits index the table: a logarithm for free. */
const FLOAT_SHIFT = 19;

export function lineOpacity(style: Style, layer: Layer, chosen: number | null): number {
  return chosen ?? lookUp(style.opacity, Math.log2(layer.total || 1));
}

/** Opacity, 0 to 255, by count. Lines spread over `room` line widths. */
export function toneTable(style: Style, layer: Layer, single: number, room: number): Uint8Array {
  const crowding = lookUp(style.halfShade, Math.log2(layer.total || 1));
  const halfShade = Math.max(style.leastHalfShade, crowding / room) / single;
  const strength = 255 * (layer.role === "context" ? style.contextStrength : 1);
  const middles = new Uint32Array(4080).map((_, i) => (i << FLOAT_SHIFT) + 2 ** (FLOAT_SHIFT - 1));
  const table = new Uint8Array(4096);
  const counts = new Float32Array(middles.buffer);
  // Only counts from 2^-10 to 2^26 can show or occur.
  for (let i = 117 * 16; i < 153 * 16; i++) {
    const count = counts[i];
    const place = Math.log2(Math.max(count - 1, 0) / halfShade) + (style.shade.length - 1) / 2;
    table[i] = Math.round(
      strength * (single * Math.min(count, 1) + (1 - single) * lookUp(style.shade, place)),
    );
  }
  return table;
}

/** Each pixel takes the mean colour of its lines. `pixels` must be clear. */
export function shadePixels(ink: Ink, layer: Layer, table: Uint8Array, pixels: Uint32Array): void {
  const { width, height, channels, data } = ink;
  const bits = new Uint32Array(data.buffer, data.byteOffset, data.length);
  const plain = layer.rgb[0] | (layer.rgb[1] << 8) | (layer.rgb[2] << 16);
  for (let x = 0, at = 0; x < width; x++) {
    for (let pixel = x, end = at + height * channels; at < end; at += channels, pixel += width) {
      const alpha = table[(bits[at] >>> FLOAT_SHIFT) & 4095];
      if (!alpha) continue;
      if (channels === 1) {
        pixels[pixel] = plain | (alpha << 24);
        continue;
      }
      const each = 0.999 / data[at];
      const red = (data[at + 1] * each + 0.5) | 0;
      const green = (data[at + 2] * each + 0.5) | 0;
      const blue = (data[at + 3] * each + 0.5) | 0;
      pixels[pixel] = red | (green << 8) | (blue << 16) | (alpha << 24);
    }
  }
}
