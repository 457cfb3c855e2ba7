/** The page's seam to the data: where the lines of a gap come from. */
import type { Column } from "../../model/column";
import { rowEnds } from "./ends";
import type { Layer } from "./layers";
import type { Strip } from "./strip";

/** Pairs of codes, which the layer's rows index. With its `weights`, each pair is many rows. */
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

export interface Source {
  /** Rises whenever an answer that was waited for arrives. */
  readonly arrivals: number;
  /** Null while it has to wait. The rows that the page holds stand in meanwhile. */
  gap(layer: Layer, strip: Strip): Gap | null;
  /** For histograms. Without it, they are of the rows that the page holds. */
  axis?(layer: Layer, column: Column): AxisRows;
}

export const ROWS_IN_PAGE = {
  arrivals: 0,
  gap: (layer, strip) => rowEnds(strip, layer),
} satisfies Source;
