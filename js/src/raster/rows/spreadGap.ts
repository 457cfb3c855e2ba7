/** Spreads an engine's counted cells through category boxes. Twin: figures/layout/spread.py. */

import type { AxisGeometry } from "../../layout/shape";
import { BUCKET_SHIFT } from "../../model/wire";
import { Bands, type Lines } from "./bands";
import { Layer } from "./layer";
import type { Gap } from "./source";
import type { Strip } from "./strip";

/**
 * Converts a gap's codes to places. A cell is cut into pieces a bucket apart, so that it shows as
 * a band, and their weights add up to its own. `whole` is the same gap with no brush, and with its
 * colours: each cell then stays in the band that it has there, however few of its rows are left.
 */
export function spreadGap({ left, right }: Strip, gap: Gap, whole = gap): Gap {
  if (!left.column.boxes && !right.column.boxes) return gap;
  const { layer } = gap;
  const sides = [
    cellRuns(left, right, gap, whole),
    cellRuns(right, left, reversed(gap), reversed(whole)),
  ];
  const [lefts, rights, entries, weights]: number[][] = [[], [], [], []];
  for (const cell of layer.rows) {
    const weight = layer.weights?.[cell] ?? 1;
    const [[a, aLength], [b, bLength]] = sides.map((next) => next(cell, weight));
    const buckets = Math.max(Math.abs(aLength), Math.abs(bLength)) / 2 ** BUCKET_SHIFT;
    const pieces = Math.min(weight, Math.ceil(buckets) || 1);
    for (let piece = 0, done = 0; piece < pieces; piece++) {
      const share = (piece + 0.5) / pieces;
      const rows = Math.round((weight * (piece + 1)) / pieces) - done;
      lefts.push(a + aLength * share);
      rights.push(b + bLength * share);
      entries.push(layer.index?.[cell] ?? 0);
      weights.push(rows);
      done += rows;
    }
  }
  const [rows, index] = [Uint32Array.from(weights.keys()), layer.index && Uint8Array.from(entries)];
  return {
    layer: new Layer(
      layer.role,
      rows,
      layer.palette,
      index,
      layer.source,
      Uint32Array.from(weights),
      { coloring: layer.coloring, lineWidth: layer.extras.lineWidth },
    ),
    left: Uint16Array.from(lefts),
    right: Uint16Array.from(rights),
  };
}

const reversed = (gap: Gap): Gap => ({ layer: gap.layer, left: gap.right, right: gap.left });

const linesOf = ({ layer, left, right }: Gap): Lines => ({
  own: left,
  other: right,
  index: layer.index,
});

/** Returns a function that allots each cell, in order, a start and a length on `shape`. */
function cellRuns(shape: AxisGeometry, neighbour: AxisGeometry, gap: Gap, whole: Gap) {
  const { boxes } = shape.column;
  if (!boxes) return (cell: number): number[] => [gap.left[cell], 0];
  const bands = new Bands(shape, boxes, neighbour);
  const sizesOf = ({ layer }: Gap, bandOf: Int32Array): Float64Array => {
    const sizes = new Float64Array(bands.count);
    for (const cell of layer.rows) sizes[bandOf[cell]] += layer.weights?.[cell] ?? 1;
    return sizes;
  };
  bands.stack(sizesOf(whole, bands.of(linesOf(whole))));
  const bandOf = bands.of(linesOf(gap));
  const sizes = sizesOf(gap, bandOf);
  return (cell: number, weight: number): number[] => {
    const band = bandOf[cell];
    const length = (bands.lengths[band] * weight) / (sizes[band] || 1);
    bands.starts[band] += length;
    return [bands.starts[band] - length, length];
  };
}
