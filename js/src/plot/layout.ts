/** Where a panel's axes and titles go. */
import { type Frame, frameFor } from "../draw/shape";
import type { Column } from "../model/column";
import type { Traits } from "../model/wire";
import { TICK_OFFSET } from "../ui/axisTicks";
import { type Measure, shorten, wrap } from "../ui/text";
import { clamp } from "../util";

const LEAST_GAP = 58;
const LEAST_UNEVEN_GAP = 46;
const MOST_REACH = 260;
const TITLE_LINE = 14;
const FLIP_ROW = 15;
const WEIGHT_ROW = 26;

export interface Titles {
  lines: string[][];
  /** How far every second title is raised, where they would not fit side by side. */
  lift: number;
  height: number;
}

export interface PanelLayout {
  /** More than the panel's own width, if it has to scroll. */
  width: number;
  first: number;
  last: number;
  leastGap: number;
  xs: number[];
  /** The room on the left of each axis. */
  tickRooms: number[];
  titles: Titles;
  stripTop: number;
  frame: Frame;
}

/** The nearest places to `xs`, within their bounds, that are at least `least` apart. */
export function spread(xs: number[], first: number, last: number, least: number): number[] {
  const out = [...xs];
  for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], i ? out[i - 1] + least : first);
  for (let i = out.length - 1; i >= 0; i--)
    out[i] = Math.min(out[i], (out[i + 1] ?? last + least) - least);
  return out;
}

/** Side by side if whole words allow it, else on two levels, shortened if need be. */
export function layOutTitles(
  titles: string[],
  xs: number[],
  width: number,
  measure: Measure,
): Titles {
  const room = (i: number, step: number): number =>
    Math.min(
      xs[i] - (xs[i - step] ?? -xs[i]),
      (xs[i + step] ?? 2 * width - xs[i]) - xs[i],
      2 * xs[i],
      2 * (width - xs[i]),
    ) - 7;
  const most = (lines: string[][]): number => Math.max(1, ...lines.map((each) => each.length));
  const level = titles.map((title, i) => wrap(title, room(i, 1), measure, false));
  const isLevel = level.every((lines, i) =>
    lines.every((line) => measure(line.trimEnd()) <= room(i, 1)),
  );
  if (isLevel && most(level) <= 3)
    return { lines: level, lift: 0, height: most(level) * TITLE_LINE };
  const narrowest = Math.min(...xs.map((_, i) => room(i, 2)));
  const short = shorten(titles, (text) => wrap(text, narrowest, measure, true).length <= 3);
  const lines = short.map((title, i) => {
    const whole = wrap(titles[i], room(i, 2), measure, true);
    return whole.length <= 3 ? whole : wrap(title, narrowest, measure, true);
  });
  const [lower, upper] = [0, 1].map(
    (side) => most(lines.filter((_, i) => i % 2 === side)) * TITLE_LINE,
  );
  return { lines, lift: lower + 3, height: lower + 3 + upper };
}

export function layOut(
  columns: Column[],
  titles: string[],
  positions: number[] | null,
  available: number,
  state: Traits,
  measures: { title: Measure; tick: Measure },
): PanelLayout {
  const count = columns.length;
  const labels = columns.flatMap(({ axis }) =>
    axis.ticks.flatMap(({ label }) => label.slice(0, 40).split("\n")),
  );
  const widest = labels.reduce((most, label) => Math.max(most, measures.tick(label)), 0);
  const isStraight = state.axis_shape === "straight";
  const bulge = isStraight ? 0 : Math.min(MOST_REACH, Math.max(LEAST_GAP, available / count)) / 6;
  // Room for any title's longest word, as any axis may be dragged to an end.
  const words = titles.flatMap((title) => wrap(title.slice(0, 200), 0, measures.title, false));
  const longest = words.reduce((most, word) => Math.max(most, measures.title(word)), 0);
  const side = clamp(longest / 2 + 6, 52, Math.min(72, available / 12));
  const left = Math.round(
    Math.max(side, clamp(widest, 30, available / 9) + TICK_OFFSET + 8 + bulge),
  );
  const right = Math.round(Math.max(side, 30 + bulge));
  const width = Math.max(available, left + right + (count - 1) * LEAST_GAP);
  const [first, last] = [left, width - right];
  const even = (i: number): number => (count > 1 ? i / (count - 1) : 0.5);
  const wanted = columns.map((_, i) => first + (last - first) * (positions?.[i] ?? even(i)));
  const xs = spread(wanted, first, last, LEAST_UNEVEN_GAP).map(Math.round);
  const gaps = xs.slice(1).map((x, i) => x - xs[i]);
  const reach = Math.min(
    MOST_REACH,
    positions ? Math.min(...gaps) : Math.floor((last - first) / (count - 1)),
  );
  const arcs = (isStraight ? 0 : reach / 6) * (state.axis_shape === "double-arc" ? 2 : 1);
  const tickRooms = xs.map((x, i) => (i ? gaps[i - 1] - arcs - 4 : x - bulge - 2) - TICK_OFFSET);
  const laidOut = layOutTitles(titles, xs, width, measures.title);
  const stripTop = laidOut.height + FLIP_ROW + 6;
  const rest = { reach, shape: state.axis_shape, arc: state._arc, style: state._style };
  const frame = frameFor(columns, Math.max(50, state.height - stripTop - WEIGHT_ROW), rest);
  return {
    width,
    first,
    last,
    leastGap: LEAST_UNEVEN_GAP,
    xs,
    tickRooms,
    titles: laidOut,
    stripTop,
    frame,
  };
}
