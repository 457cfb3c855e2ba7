/** A column's codes under another scale, and its rows' colours. Both are only looked up. */

import { exactValues } from "../model/bounds";
import { typed } from "../model/buffers";
import { positionOf } from "../model/column";
import { type AxisWire, type ColumnWire, MISSING, type PaintWire } from "../model/wire";
import { RAMP_STEPS } from "../raster/rows/coloring";
import type { PaintVariant, ScaleVariant, Variants } from "./wire";

export type OnAxis = ColumnWire & { axis: AxisWire };

/** As numpy's stable sort has them: ties in their order, and missing values last. */
function rowsByValue({ exact }: ColumnWire): Uint32Array {
  if (!exact) throw new Error("a column that has other scales lacks its values");
  const values = exactValues(exact);
  const absent = (row: number): number => Number(Number.isNaN(values[row]));
  return new Uint32Array(values.length)
    .map((_, row) => row)
    .sort((a, b) => absent(a) - absent(b) || values[a] - values[b] || a - b);
}

export function rescaled(saved: OnAxis, scale: ScaleVariant): OnAxis {
  const axis = { ...saved.axis, ...scale.axis };
  if (!scale.steps) return { ...saved, axis };
  const [rows, bytes] = [rowsByValue(saved), typed(Uint8Array, scale.steps)];
  const codes = new Uint16Array(rows.length);
  for (let i = 0, code = 0; i < rows.length; i++) {
    code = (code + bytes[i] + (bytes[rows.length + i] << 8)) & 0xffff;
    codes[rows[i]] = code;
  }
  return { ...saved, axis: { ...axis, codes: new DataView(codes.buffer) } };
}

export function painted(variants: Variants, paint: PaintVariant, by?: OnAxis): PaintWire {
  const [swatches, ticks] = [paint.swatches, paint.ticks ?? by?.axis.ticks ?? []];
  const [column, title] = [by?.name ?? null, by?.name ?? ""];
  const index = paint.index ?? (by ? entries(paint, typed(Uint16Array, by.axis.codes)) : null);
  return { ...variants.palettes[paint.palette], index, column, title, swatches, ticks };
}

/** A row has its class's swatch, or else the step of the ramp that is level with it. */
function entries({ swatches }: PaintVariant, codes: Uint16Array): DataView {
  const byCode = new Uint8Array(65536);
  if (swatches.every(({ code }) => code === MISSING))
    for (let code = 0; code < byCode.length; code++)
      byCode[code] = Math.round(positionOf(code) * (RAMP_STEPS - 1));
  for (const { code, entry } of swatches) byCode[code] = entry;
  const index = new Uint8Array(codes.length);
  for (let row = 0; row < codes.length; row++) index[row] = byCode[codes[row]];
  return new DataView(index.buffer);
}
