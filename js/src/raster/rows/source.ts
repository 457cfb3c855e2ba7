/** Where the lines of a gap come from: the page's own rows, or an engine's counts. */

import type { Column } from "../../model/column";
import { rowEnds } from "./ends";
import type { Layer } from "./layers";
import type { Strip } from "./strip";

/** The codes of lines' ends, indexed by the layer's rows. With `weights`, a line is many rows. */
export interface Gap {
  layer: Layer;
  left: Uint16Array;
  right: Uint16Array;
}

/** A layer's rows on one axis. Each stands for `scale` of the table's. */
export interface AxisRows {
  layer: Layer;
  codes: Uint16Array;
  scale: number;
}

/** Supplies a layer's lines, possibly after a wait. */
export interface Source {
  /** A counter that goes up whenever an awaited answer arrives. */
  readonly arrivals: number;
  /** Returns the lines, or null while waiting. The page's own rows are drawn meanwhile. */
  gap(layer: Layer, strip: Strip): Gap | null;
  /** Returns the rows for a histogram. Without this method, the page's own rows are used. */
  axis?(layer: Layer, column: Column): AxisRows;
}

export const ROWS_IN_PAGE = {
  arrivals: 0,
  gap: (layer, strip) => rowEnds(strip, layer),
} satisfies Source;
