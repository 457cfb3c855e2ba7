/** What Python works out on saving. The other half is src/pcpwidget/widgets/offline. */
import type {
  AxisWire,
  PaintWire,
  SearchResult,
  SectionsWire,
  Theme,
  WeightsWire,
} from "../model/wire";

/** A column, null for one colour, or false for saved colours that no menu names. */
export type Color = string | null | false;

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
  /** The differences between the codes of rows sorted by value, by byte. Null if as saved. */
  steps: DataView | null;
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
}

/** A measure's weights and orders, which Python computed on the saved scales and colour. */
export interface MeasureVariant {
  name: string;
  dependsOnScales: boolean;
  dependsOnColor: boolean;
  notices: string[];
  /** The weights of the axes and of the XY plot's pair. The saved measure's are in the traits. */
  weights?: WeightsWire;
  pairWeights?: WeightsWire | null;
  /** The orders that Optimize offers. A comparison has none. */
  orders?: SearchResult[];
}

/** The colours, scales and measures that a saved page offers. */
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
  /** The saved measure comes first. A widget that shows no weights has no list. */
  measures?: MeasureVariant[];
}
