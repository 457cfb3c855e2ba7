/** The rows of each facet, as Python sends them and as the drawing code uses them. */
import { typed } from "./buffers";

/** A subset of the rows in the browser, in ascending order, such as those of a facet. */
export interface RowGroup {
  rows: Uint32Array;
  /** A mask over all rows in the browser: 1 for those in the group. */
  members: Uint8Array;
  /** The group's index among the facets that an engine counts. */
  number: number;
}

/** One class of the `facet` column. */
export interface FacetWire {
  column: string;
  label: string;
  isMissing: boolean;
  number: number;
  /** The facet's number of rows in the whole table. */
  total: number;
  /** A bit for each row in the browser, set for those in the facet. */
  members: DataView;
}

/** Unpack a facet's bit mask. */
export function groupOf(facet: FacetWire, pageRows: number): RowGroup {
  const bits = typed(Uint8Array, facet.members);
  const members = new Uint8Array(pageRows);
  let count = 0;
  for (let row = 0; row < pageRows; row++) {
    members[row] = (bits[row >> 3] >> (row & 7)) & 1;
    count += members[row];
  }
  const rows = new Uint32Array(count);
  for (let row = 0, at = 0; at < count; row++) if (members[row]) rows[at++] = row;
  return { rows, members, number: facet.number };
}
