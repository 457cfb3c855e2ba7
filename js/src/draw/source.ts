/** The page's seam to the data: where the lines of a gap come from. */
import type { Column } from "../model/column";
import type { Layer } from "./layers";

/** Pairs of codes, which the layer's rows index. With its `weights`, each pair is many rows. */
export interface Gap {
  layer: Layer;
  left: Uint16Array;
  right: Uint16Array;
}

export interface Source {
  /** Rises whenever an answer that was waited for arrives. */
  readonly arrivals: number;
  /** Null while it has to wait. The rows that the page holds stand in meanwhile. */
  gap(layer: Layer, left: Column, right: Column): Gap | null;
}

export const ROWS_IN_PAGE = {
  arrivals: 0,
  gap: (layer, left, right) => ({ layer, left: left.codes, right: right.codes }),
} satisfies Source;
