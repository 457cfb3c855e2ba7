/**
 * Where the page's rows meet the axes, spread through any boxes. Twin: figures/layout/spread.py.
 */

import type { AxisGeometry } from "../../layout/shape";
import type { Boxes } from "../../model/boxes";
import { cached } from "../../util";
import { Bands } from "./bands";
import type { Layer } from "./layers";
import type { Gap } from "./source";
import type { Strip } from "./strip";

/** Past this many rows their hashes fill a band evenly enough, and nothing needs sorting. */
const MAX_RANKED = 2 ** 18;

/** The spread places, held weakly so that they last only as long as a picture of them. */
const spreads = new WeakMap<Boxes, Map<string, WeakRef<Uint16Array>>>();

/** Returns a layer's gap. Unchanged ends are the same arrays, so caches can compare them. */
export const rowEnds = (strip: Strip, layer: Layer): Gap => ({ layer, ...rowPlaces(strip) });

/** Returns the places of all the page's rows on both axes, so no brush or facet moves a row. */
export const rowPlaces = ({ left, right }: Strip): Pick<Gap, "left" | "right"> => ({
  left: placesFacing(left, right),
  right: placesFacing(right, left),
});

function placesFacing(shape: AxisGeometry, neighbour: AxisGeometry): Uint16Array {
  const { boxes, codes } = shape.column;
  if (!boxes) return codes;
  const known = cached(spreads, boxes, () => new Map<string, WeakRef<Uint16Array>>());
  const key = `${shape.flipped} ${neighbour.column.id} ${neighbour.flipped}`;
  let places = known.get(key)?.deref();
  if (!places) {
    places = spreadRows(shape, boxes, neighbour);
    known.set(key, new WeakRef(places));
  }
  return places;
}

/** Returns the place of each row in its box, on the side that faces `neighbour`. */
function spreadRows(shape: AxisGeometry, boxes: Boxes, neighbour: AxisGeometry): Uint16Array {
  const { index, ties } = boxes.keys;
  const bands = new Bands(shape, boxes, neighbour);
  const bandOf = bands.of({ own: shape.column.codes, other: neighbour.column.codes, index });
  const count = bandOf.length;
  const sizes = new Float64Array(bands.count);
  for (let row = 0; row < count; row++) sizes[bandOf[row]]++;
  bands.stack(sizes);
  const { starts, lengths } = bands;
  const places = new Uint16Array(count);
  if (count > MAX_RANKED) {
    const hashes = ties.hashes(count);
    for (let row = 0; row < count; row++)
      places[row] = starts[bandOf[row]] + lengths[bandOf[row]] * hashes[row] * 2 ** -32;
  } else {
    const [order, taken] = [ties.order(count), new Uint32Array(bands.count)];
    for (let i = 0; i < count; i++) {
      const band = bandOf[order[i]];
      places[order[i]] = starts[band] + (lengths[band] * (taken[band]++ + 0.5)) / sizes[band];
    }
  }
  return places;
}
