/** What Python sends and receives. The other half is src/pcpwidget/widgets/wire/payloads.py. */
import type { BoxesWire } from "./boxes";
import type { EngineWire, ListingWire, RowRequest } from "./engine";
import type { FacetWire } from "./facets";
import type { SharesWire } from "./shares";

/** The part of anywidget's model that every host provides. */
export interface Model {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  save_changes(): void;
  send(content: unknown): void;
  on(event: string, listener: (message: unknown) => void): void;
  off(event: string, listener: (message: unknown) => void): void;
}

/**
 * A code is a cell's position on its axis, in two bytes: LOW to HIGH span the axis. Missing and
 * out-of-range values have reserved codes, drawn in slots past its ends. A bucket is a run of 16
 * codes, and each reserved code has one to itself.
 */
export const MISSING = 0;
export const UNDER = 16;
export const LOW = 32;
export const HIGH = 65503;
export const OVER = 65520;
export const BUCKETS = 4096;
export const BUCKET_SHIFT = 4;

export type Theme = "light" | "dark";
export type AxisShapeName = "straight" | "arc" | "double-arc";
export type Direction = "min" | "max";
export type LineStyle = "straight" | "curved" | "bundled" | "ribbons";
/** A position on the axis, then x as a share of the gap, then y from 0 to 1. */
export type CurvePoint = [number, number, number];

export interface Tick {
  position: number;
  label: string;
}

/** A column's axis. `missing`, `under` and `over` count the rows that have those codes. */
export interface AxisWire {
  key: string;
  codes: DataView;
  scale: string;
  /** A scale that would spread the rows, where they are piled up. */
  offer?: string;
  range: [string, string];
  ticks: Tick[];
  missing: number;
  under: number;
  over: number;
  /** The category labels, from bottom to top. */
  categories?: string[];
  /** Whether the table declares their order, and whether the `categories` setting gives one. */
  isOrdered?: boolean;
  isRearranged?: boolean;
  /** Where categories are drawn as boxes. */
  boxes?: BoxesWire;
  /** Values at even positions; milliseconds for times and durations. */
  stops?: number[];
  ends?: [string, string];
}

/** A column: its axis if it has one, and its exact values if they were sent. */
export interface ColumnWire {
  name: string;
  kind: "number" | "time" | "duration" | "category" | "text";
  axis?: AxisWire;
  exact?:
    | { floats: DataView; single: boolean; half: boolean }
    | { texts: string[]; index: DataView };
}

/** One end of a brush, in the column's units. */
export interface Bound {
  value: unknown;
  text: string;
}

/** One range of a brush: codes from `low` to `high` inclusive, and its bounds where known. */
export interface Span {
  low: number;
  high: number;
  from?: Bound;
  to?: Bound;
  /** A bit for each row, where codes are too coarse; true to use the filter's shared mask. */
  mask?: DataView | true;
}

/** The brush on one axis. A row passes if it is in any span, or is missing and `missing` is set. */
export interface Filter {
  name: string;
  spans: Span[];
  missing: boolean;
  /** The rows of the whole brush, which its spans share so that a long list takes one mask. */
  mask?: DataView;
}

/** A brush on a weighted sum of axis positions. `fill` gives the positions of missing values. */
export interface LinearBrush {
  label: string;
  weights: [string, number][];
  range: [number, number];
  fill?: [string, number][];
  mask?: DataView;
  /** Whether this is the Pareto front, which has only a mask. */
  isFront?: boolean;
  /** The front's rows in the table that came in, as the `row_brushes` setting takes them. */
  rows?: string;
}

/** A class in the legend: its palette entry, its code in the colour column and its row count. */
export interface Swatch {
  label: string;
  entry: number;
  code: number;
  count: number;
}

/** The colouring: a palette for each theme, each row's `index` into it, and the legend. */
export interface PaintWire extends Record<Theme, string[]> {
  index: DataView | null;
  column: string | null;
  title: string;
  swatches: Swatch[];
  ticks: Tick[];
}

/** Drawing constants and lookup tables that Python shares with the browser. */
export interface Style {
  /** `opacity` and `halfShade` are indexed by log2 of the number of rows drawn. */
  opacity: number[];
  halfShade: number[];
  leastHalfShade: number;
  /** The tone curve, indexed by log2(lines / lines that give half shade), with 0 in the middle. */
  shade: number[];
  context: Record<Theme, string>;
  contextStrength: number;
  slotOffset: number;
  missingHeight: number;
  colormaps: string[];
}

/**
 * An axis cut into sections for bundles and ribbons. `starts` are the codes at the cuts, and
 * `oddRows` are the rows whose section, given in `oddSections`, does not follow from their code.
 */
export interface SectionsWire {
  name: string;
  starts: number[];
  oddRows: DataView;
  oddSections: DataView;
  points: CurvePoint[][];
}

/** The axes of a plot: their order, flips, and x positions from 0 to 1 (null for even spacing). */
export interface Arrangement {
  order: string[];
  flipped: string[];
  positions: number[] | null;
}

/** The result of a search for an order. */
export interface SearchResult extends Arrangement {
  method: string;
  score: number;
  bound: number | null;
  isOptimal: boolean;
  /** The constraints of the search start here. `candidates` counts the columns it chose among. */
  first: string | null;
  candidates: number;
  isCycle: boolean;
  withFlips: boolean;
  sortedCategories: boolean;
  shares?: SharesWire | null;
}

/** The pair weights of a measure. Each buffer is a square matrix over `names`. */
export interface WeightsWire {
  measure: string;
  names: string[];
  values: DataView;
  /** The weights with exactly one axis of the pair flipped; null if that changes nothing. */
  opposed: DataView | null;
  rows: number;
  isSelection: boolean;
  /** Whether the weights come from a sample of the rows. */
  isSample: boolean;
  /** The number of rows complete in each pair; null if every pair has all `rows`. */
  sharedRows: DataView | null;
  pValues: DataView | null;
  beatsChance: boolean | null;
}

/** One order of a comparison. */
export interface PanelWire extends Arrangement {
  title: string;
  method: string | null;
  measure: string | null;
  seconds: number | null;
  error: string | null;
  color_index: number;
  is_outdated: boolean;
}

/** One panel's row in the scoreboard of a comparison. */
export interface ScoreboardRow {
  title: string;
  columns: string[];
  flipped: string[];
  scores: number[];
  share_of_optimum: number | null;
  optimum_is_proved: boolean;
  crossings: number;
  mean_angle: number | null;
  seconds: number | null;
}

/** The progress of a background job in Python. */
export interface JobState {
  key: string;
  stage: string;
  fraction: number | null;
  best: { columns: string[]; score: number } | null;
  /** False for a job that changes no setting, such as counting rows. */
  editsScene: boolean;
  /** Settings that will change when it ends. */
  changes?: Partial<Settings>;
  request?: { method: string; measure: string };
}

/** A guided tour's index, on standardised columns. Matrices are flat, row by row. */
export interface GuideWire {
  index: NonNullable<Settings["guide"]>;
  /** One over each column's deviation, or 0 if it is left out. */
  stretch: number[];
  /** The best projection, p x 2. `value` is its index. */
  best: number[];
  value: number;
  /** For classes: the p x p sums of squares and products within them, and in all. */
  spread: number[][] | null;
}

/** The XY plot's weight, and the overlay that explains it. Bands and line points are codes. */
export interface ScatterWire {
  names: [string, string];
  weights: WeightsWire;
  note: string;
  bands: [number, number][][];
  cells: [number, number][];
  line: [number, number][];
}

/** A tour's rotation, the number of its `leg` (plane) and the steps `done` in that leg. */
export interface Pose {
  rotation: number[][];
  leg: number;
  done: number;
  origin?: number[][];
}

/** The traits that the browser may change. */
export interface Settings extends Arrangement {
  measure: string;
  axis_shape: AxisShapeName;
  lines: LineStyle;
  sections: number | "clusters";
  ribbon_share: "section" | "all";
  histograms: boolean;
  category_style: "boxes" | "points";
  align: "range" | "shared" | "zscore";
  facet: string | null;
  scatter: [string, string] | null;
  target: string | null;
  front: boolean;
  tradeoff: number;
  guide: "holes" | "cmass" | "lda" | "pda" | null;
  title: string;
  font_size: number | null;
  line_width: number | null;
  color: string | null;
  colormap: unknown;
  opacity: number | null;
  height: number;
  theme: Theme | "auto";
  pinned: number[];
  panels: PanelWire[];
  plane: "neighbors" | "ranks" | "balloon";
  azimuth: number;
  elevation: number;
  zoom: number;
  tracking: boolean;
  display: "scatter" | "parallel";
  playing: boolean;
  speed: number;
}

/** Every trait. A widget has only those of its kind. */
export interface Traits extends Settings {
  notices: string[];
  _table: {
    /** Differs between two tables of one shape. A saved page has none. */
    id?: string;
    rows: number;
    isWide: boolean;
    candidates: string[];
    others: string[];
    rowNames: string[];
    /** The columns that can be used as `facet`. */
    classes: string[];
    hasCategories: boolean;
  };
  /** The names of the traits that each hold one column. */
  _column_slots: string[];
  _engine: EngineWire | null;
  /** After Keep or Exclude: the breadcrumbs, and a bit for each original row, set if it remains. */
  _trail: { crumbs: { text: string; detail: string }[]; kept: DataView | null } | null;
  _gap_slots?: string[];
  _listing?: ListingWire;
  _titles: [string, string][];
  _objectives: [string, Direction][];
  _tooltip: string[];
  _filters: Filter[];
  _linear: LinearBrush[];
  _paint: PaintWire;
  _style: Style;
  _history_state: { undo: number; redo: number };
  _job_states: JobState[];
  _message: { count: number; text: string } | null;
  /** In a saved page: its file's id, its whole table's length, and why a link was not followed. */
  _offline?: { id: string; rows: number; note?: string };
  /** The settings that are not synced as traits, as JSON. Per-row colours are in `_row_colors`. */
  _unsynced: string;
  _row_colors: string | null;
  /** How the widget is made: `arguments` and the settings' `defaults` are JSON. */
  _constructor: {
    header: { format: string; version: number; widget: string; reading?: number };
    function: string;
    arguments: string;
    defaults: string;
  };
  /** Hashes and ids by which a live widget finds the stored view of an earlier one. */
  _identity?: Record<"table" | "kernel" | "widget" | "place", string>;
  _first_view?: string;
  _menus: Record<"measures" | "methods", [string, string][]>;
  _arc: CurvePoint[];
  _sections: SectionsWire[];
  _ribbons: { left: string; right: string; opacity: number[] }[];
  _weights: WeightsWire;
  _shares?: SharesWire | null;
  _scatter?: ScatterWire | null;
  _result: SearchResult | null;
  _facets?: FacetWire[];
  _saved_orders?: SearchResult[];
  _board?: { measures: string[]; rows: ScoreboardRow[] };
  _floor: { names: string[]; points: [number, number][]; edges: [number, number][] };
  _frame: { names: string[]; centres: number[]; radius: number; guide?: GuideWire };
  _plan?: { first: number; angle: number; steps: number[]; planes: DataView };
  _pose_state?: {
    rotation: DataView;
    origin: number[] | null;
    leg: number;
    done: number;
    jumps: number;
    view: string | null;
  };
}

export const TRAIT_NAMES = `order flipped positions measure axis_shape lines sections ribbon_share
histograms colormap opacity height theme pinned panels plane azimuth elevation zoom tracking
display playing speed notices _table _column_slots _titles _tooltip _filters _linear _paint _style
_history_state _job_states _message _offline _menus _arc _sections _ribbons _weights _result
_saved_orders _board _floor _frame _plan _pose_state category_style align facet title font_size
line_width _facets _engine _gap_slots _listing
scatter tradeoff guide _trail _objectives _shares _scatter
_unsynced _row_colors _constructor _identity _first_view`.split(/\s/);

export type SettingByColumn = "scales" | "ranges" | "categories" | "objectives";

/** A change that the browser asks Python to make. */
export type Command =
  | { type: "set"; changes: Partial<Settings> }
  | { type: "entry"; setting: SettingByColumn; name: string; value: unknown }
  /** With `also`, the box of the XY plot sets a second brush in the same step. */
  | ({ type: "filter"; key: string; also?: { key: string } & Filter } & Filter)
  | { type: "typed_brush"; name: string; ends: (string | null)[]; index: number }
  /** `keys` pairs each weighed column with its axis's key. The store fills them in. */
  | { type: "linear"; label: string; brushes: LinearBrush[]; keys?: [string, string][] }
  | { type: "clear" | "undo" | "redo" | "menus" | "count" }
  | ({ type: "list" } & RowRequest)
  | { type: "narrow"; action: "keep" | "exclude" }
  | { type: "restore"; state: string }
  | { type: "widen"; steps: number }
  | { type: "cancel"; key: string }
  | { type: "optimize"; method: string; options: Record<string, unknown>; title?: string }
  | { type: "panel"; title: string; changes: Partial<PanelWire> }
  | { type: "add_panel"; method: string; options?: Record<string, unknown> }
  | { type: "remove_panel"; title: string }
  | {
      type: "pose";
      rotation: number[];
      origin?: number[] | null;
      before?: number[];
      leg: number;
      done: number;
      jumps: number;
    };

/** Return the command that sets a column's scale. */
export function scaleCommand(name: string, kind: string): Command {
  return { type: "entry", setting: "scales", name, value: kind === "linear" ? null : kind };
}

/** A numbered command. Those of one `gesture` replace each other, and are one step of history. */
export type Sent = Command & { view: string; seq: number; gesture?: string };
