/** An engine's counted cells as weighted lines. Twin: figures/raster/pieces.py. */

import { typed } from "../../model/buffers";
import type { CountedGap } from "../../model/engine";
import { scramble } from "../threads";

/** Heavy cells are cut into lines that fill their bins evenly, adding about this many lines. */
const MAX_CUTS = 60_000;

/** Weighted lines that stand for the cells of one counted gap. */
export interface Pieces {
  /** The lines' codes on the two axes, in the order of the payload's `sides`. */
  ends: [Uint16Array, Uint16Array];
  /** Each line's palette entry. */
  entries: Uint8Array;
  weights: Uint32Array;
}

/** Cuts a gap's cells into weighted lines, for one facet or, with null, for all rows. */
export function piecesOf({ wire, counts }: CountedGap, facet: number | null): Pieces {
  const [lows, highs] = (["lows", "highs"] as const).map((end) =>
    wire.sides.map((side) => typed(Uint16Array, side[end])),
  );
  const colors = wire.entries.length;
  const cells = ofFacet(counts, wire.facets, facet);
  let total = 0;
  for (let cell = 0; cell < cells.length; cell++) total += cells[cell];
  const maxWeight = Math.max(1, Math.ceil(total / MAX_CUTS));
  let size = 0;
  for (let cell = 0; cell < cells.length; cell++) size += Math.ceil(cells[cell] / maxWeight);
  const [left, right] = [new Uint16Array(size), new Uint16Array(size)];
  const [entries, weights] = [new Uint8Array(size), new Uint32Array(size)];
  const across = lows[1].length;
  for (let cell = 0, at = 0; cell < cells.length; cell++) {
    if (!cells[cell]) continue;
    const pair = Math.floor(cell / colors);
    const a = Math.floor(pair / across);
    const b = pair - a * across;
    for (let rest = cells[cell], parts = Math.ceil(rest / maxWeight); parts > 0; parts--, at++) {
      // Hash only the cell and the piece, so that a line stays put when the brush changes.
      const hash = scramble(Math.imul(cell, 0x9e3779b1) + parts);
      left[at] = lows[0][a] + (((hash & 0xffff) * (highs[0][a] - lows[0][a] + 1)) >>> 16);
      right[at] = lows[1][b] + (((hash >>> 16) * (highs[1][b] - lows[1][b] + 1)) >>> 16);
      entries[at] = wire.entries[cell - pair * colors];
      weights[at] = Math.ceil(rest / parts);
      rest -= weights[at];
    }
  }
  return { ends: [left, right], entries, weights };
}

function ofFacet(counts: Uint32Array, facets: number, facet: number | null): Uint32Array {
  if (facets === 1) return counts;
  const sums = new Uint32Array(counts.length / facets);
  for (let at = 0; at < counts.length; at++)
    if (facet === null || at % facets === facet) sums[Math.floor(at / facets)] += counts[at];
  return sums;
}
