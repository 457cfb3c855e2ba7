/** What Python works out on saving. The other half is src/pcpwidget/widgets/variants. */
import type {
  AxisWire,
  PaintWire,
  ScatterWire,
  SearchResult,
  SectionsWire,
  Theme,
  Traits,
  WeightsWire,
} from "../model/wire";

/** A column, null for one colour, or false for saved colours that no menu names. */
export type Color = string | null | false;

/** The choices under which something holds. A field that is left out is of no account. */
export interface Case {
  measure?: string;
  color?: Color;
  /** For each of `columns`, the digit of its placing, or a dot for any. */
  placings?: string;
}

export interface PaintVariant extends Pick<PaintWire, "swatches"> {
  /** Null for those of the axis. */
  ticks: PaintWire["ticks"] | null;
  refusal?: string;
  palette: number;
  /** Only where the rows' entries do not follow from their codes. */
  index?: DataView;
  notices: string[];
}

/** `axis` and `sections` hold what differs from the saved scale. */
export interface ScaleVariant {
  kind: string;
  /** Scales that place the rows alike share this number. That of the saved scale is 0. */
  placing: number;
  axis?: Partial<AxisWire>;
  sections?: Partial<SectionsWire>;
  paint?: PaintVariant;
  notices: string[];
}

export interface ColumnVariants {
  name: string;
  /** The saved one first. */
  scales: ScaleVariant[];
  refusals: [kind: string, reason: string][];
  /** For placings from 1 on: the steps of the codes up the rows in order of value, by byte. */
  steps: DataView[];
}

/**
 * Each buffer is the lower triangle of a matrix of 32-bit floats. It runs over `weighed` on their
 * saved scales, and then, but for `sharedRows`, over `further`.
 */
export interface Weighing extends Omit<WeightsWire, "names">, Pick<Case, "color"> {
  /** Null if no scale changes the weights. */
  further: [name: string, placing: number][] | null;
  /** The p-value under which a pair beats chance, where scales change whether one does. */
  chanceLimit: number | null;
  notices: string[];
}

/** Orders are places among the names of `_weights`. */
export interface Orders extends Case {
  optimal: number[];
  isOptimal: boolean;
  greedy: number[];
}

export interface SightCase extends Case {
  isOpposed?: boolean;
  sight: Omit<ScatterWire, "names" | "weights">;
}

type Lack = "measure" | "color" | "scales" | "method" | "order" | "floor" | "board" | "sight";

/** A widget has only the parts that it shows. */
export interface Variants {
  color: Color;
  /** Whether the saved colours are no column of the table, so that their brush goes with them. */
  isOwnColor: boolean;
  colorNotices: string[];
  plain: PaintVariant | null;
  palettes: Record<Theme, string[]>[];
  columns: ColumnVariants[];
  /** Why a setting cannot change at all, or "". */
  fixed: { color: string; scales?: string; measure?: string };
  lacking: Record<Lack, string>;
  weighed?: string[];
  /** Where the saved weights hold, and the notices that came with them. */
  asWeighed?: Case;
  weightNotices?: string[];
  weighings?: Weighing[];
  /** Where each of `_saved_orders` holds. */
  savedOrders?: Case[];
  orders?: Orders[];
  targets?: { color: Color; found: SearchResult }[];
  sights?: SightCase[];
  asScored?: Case;
  boards?: (Case & { board: Traits["_board"] })[];
  /** The saved floor's case has none. Without the list, no scale moves the axes. */
  floors?: (Case & { floor?: Traits["_floor"] })[];
}
