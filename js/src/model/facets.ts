import { typed } from "./buffers";

/** Some of the page's rows, in order, such as those of a facet. */
export interface RowGroup {
  rows: Uint32Array;
  /** 1 for each row of the page that is among them. */
  members: Uint8Array;
  /** Its number among the facets that an engine counts. */
  number: number;
}

/** One class of the `facet` column. */
export interface FacetWire {
  column: string;
  label: string;
  isMissing: boolean;
  number: number;
  /** Its rows in the whole table, and a bit for each row of the page. */
  total: number;
  members: DataView;
}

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
