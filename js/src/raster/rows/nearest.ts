/** Hit testing: finds the row whose line is nearest to the pointer. */

import { BUCKET_SHIFT, BUCKETS } from "../../model/wire";
import { clamp } from "../../util";
import { rowPlaces } from "./ends";
import { chordEnds, type Fan, fans, isLink, type Strip, warpOf } from "./strip";

export interface Near {
  row: number;
  /** The distance to its line, in CSS pixels. */
  distance: number;
}

/** The start of a search: no row, and the greatest distance that counts as a hit. */
export const NO_HIT: Near = { row: -1, distance: 8 };
/** After this many rows, the search stops at a line within `NEAR_ENOUGH` pixels. */
const ALWAYS_TRIED = 50_000;
const NEAR_ENOUGH = 0.1;

/** Returns the row whose line is nearest to a point of a strip, or `best` if none is nearer. */
export function nearestRow(
  strip: Strip,
  rows: Uint32Array,
  x: number,
  y: number,
  best: Near,
): Near {
  let near = best;
  for (const fan of fans(strip, rowPlaces(strip))) near = nearestInFan(fan, rows, x, y, near);
  return isLink(strip) || strip.lines === "ribbons" ? near : nearestChord(strip, rows, x, y, near);
}

function nearestChord(strip: Strip, rows: Uint32Array, x: number, y: number, best: Near): Near {
  const [from, to] = chordEnds(strip);
  const warp = warpOf(strip);
  const here = warp.at(x);
  const perPixel = warp.at(x + 0.5) - warp.at(x - 0.5);
  const starts = from.x.map(warp.at);
  const ends = to.x.map((offset) => warp.at(strip.width + offset));
  const { left: lefts, right: rights } = rowPlaces(strip);
  let found = best.row;
  let least = best.distance ** 2;
  for (let i = 0; i < rows.length; i++) {
    if (i >= ALWAYS_TRIED && least < NEAR_ENOUGH ** 2) break;
    const a = lefts[rows[i]] >> BUCKET_SHIFT;
    const b = rights[rows[i]] >> BUCKET_SHIFT;
    const rise = (to.y[b] - from.y[a]) / (ends[b] - starts[a]);
    const off = from.y[a] + rise * (here - starts[a]) - y;
    const stretch = 1 + rise * rise * perPixel * perPixel;
    if (off * off < least * stretch && here >= starts[a] && here <= ends[b]) {
      least = (off * off) / stretch;
      found = rows[i];
    }
  }
  return found === best.row ? best : { row: found, distance: Math.sqrt(least) };
}

function nearestInFan(fan: Fan, rows: Uint32Array, x: number, y: number, best: Near): Near {
  const { from, to, origin, codes } = fan;
  const distances = new Float32Array(BUCKETS).map((_, b) => {
    const [dx, dy] = [to.x[b] - from.x[b], to.y[b] - from.y[b]];
    const [px, py] = [x - origin - from.x[b], y - from.y[b]];
    const along = clamp((px * dx + py * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    return Math.hypot(px - along * dx, py - along * dy);
  });
  let { row, distance } = best;
  if (!distances.some((each) => each < distance)) return best;
  for (let i = 0; i < rows.length; i++) {
    const each = distances[codes[rows[i]] >> BUCKET_SHIFT];
    if (each < distance) [row, distance] = [rows[i], each];
  }
  return { row, distance };
}
