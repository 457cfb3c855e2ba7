/** Where a panel's axes and titles go. Twin: figures/layout/axes.py. */

import type { Column } from "../model/column";
import type { Traits } from "../model/wire";
import { THEME } from "../theme";
import { clamp } from "../util";
import { type Frame, frameFor } from "./shape";
import { type Measure, shorten, wrap } from "./text";

const { panel: PANEL, sizes: SIZES, axis: AXIS } = THEME;

/** The wrapped titles of a panel's axes. */
export interface Titles {
  lines: string[][];
  /** How far every second title is raised, where they would not fit side by side. */
  lift: number;
  height: number;
}

/** The positions and sizes of a panel's parts, in CSS pixels. */
export interface PanelLayout {
  /** The width of the content, which exceeds the panel's if it has to scroll. */
  width: number;
  /** The range of x that axes may take, and the minimum distance between two. */
  first: number;
  last: number;
  leastGap: number;
  xs: number[];
  /** The width free for tick labels on the left of each axis. */
  tickWidths: number[];
  titles: Titles;
  /** The top of the first strip of axes. Each facet has a header `facetRow` tall above it. */
  stripTop: number;
  facetRow: number;
  /** Where the last strip ends, and the height of the whole panel. */
  bottom: number;
  height: number;
  frame: Frame;
}

/** Moves ascending `xs` at least `minGap` apart, keeping them between `first` and `last`. */
export function spread(xs: number[], first: number, last: number, minGap: number): number[] {
  const out = [...xs];
  for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], i ? out[i - 1] + minGap : first);
  for (let i = out.length - 1; i >= 0; i--)
    out[i] = Math.min(out[i], (out[i + 1] ?? last + minGap) - minGap);
  return out;
}

/** Sets titles side by side if whole words fit, else staggered, and shortened if need be. */
function layOutTitles(
  titles: string[],
  xs: number[],
  width: number,
  measure: Measure,
  scale: number,
): Titles {
  const space = (i: number, step: number): number => {
    const spacing = [xs[i] - (xs[i - step] ?? -Infinity), (xs[i + step] ?? Infinity) - xs[i]];
    return Math.min(...spacing, 2 * xs[i], 2 * (width - xs[i])) - PANEL.titleSpace * scale;
  };
  const isLow = (lines: string[]): boolean => lines.length <= PANEL.mostTitleLines;
  const heightOf = (wrapped: string[][]): number =>
    Math.max(1, ...wrapped.map((lines) => lines.length)) * SIZES.titleLine * scale;
  const level = titles.map((title, i) => wrap(title, space(i, 1), measure, false));
  const fits = (lines: string[], i: number): boolean =>
    isLow(lines) && lines.every((line) => measure(line.trimEnd()) <= space(i, 1));
  if (level.every(fits)) return { lines: level, lift: 0, height: heightOf(level) };
  const narrowest = Math.min(...xs.map((_, i) => space(i, 2)));
  const short = shorten(titles, (text) => isLow(wrap(text, narrowest, measure, true)));
  const lines = short.map((title, i) => {
    const whole = wrap(titles[i], space(i, 2), measure, true);
    return isLow(whole) ? whole : wrap(title, narrowest, measure, true);
  });
  const [lower, upper] = [0, 1].map((side) => heightOf(lines.filter((_, i) => i % 2 === side)));
  return { lines, lift: lower + 3, height: lower + 3 + upper };
}

/** Divides the plot's height among the facets, and adds to it if each would get too little. */
function stackFacets(titlesEnd: number, state: Traits, scale: number) {
  const facets = state._facets?.length ?? 0;
  const count = Math.max(1, facets);
  const facetRow = facets ? Math.round(SIZES.facetRow * scale) : 0;
  const top = Math.round(titlesEnd + (facets ? 0 : 6 * scale));
  const weightRow = Math.ceil(SIZES.weightRow * Math.max(1, scale));
  const minHeight = Math.round((facets ? PANEL.leastFacet : PANEL.leastStrip) * scale);
  const strip = Math.max(
    minHeight,
    Math.floor((state.height - top - weightRow) / count) - facetRow,
  );
  const bottom = top + count * (strip + facetRow);
  const height = Math.max(state.height, bottom + weightRow);
  return { strip, stripTop: top + facetRow, facetRow, bottom, height };
}

/** Lays out a panel in the `available` width. Space for text is multiplied by `scale`. */
export function layOut(
  columns: Column[],
  titles: string[],
  positions: number[] | null,
  available: number,
  state: Traits,
  measures: { title: Measure; tick: Measure },
  scale = 1,
): PanelLayout {
  const count = columns.length;
  const labels = columns.flatMap(({ axis }) =>
    axis.ticks.flatMap(({ label }) => label.slice(0, 40).split("\n")),
  );
  const widest = labels.reduce((most, label) => Math.max(most, measures.tick(label)), 0);
  const arcs = { straight: 0, arc: 1, "double-arc": 2 }[state.axis_shape];
  const bulge = arcs ? clamp(available / count, PANEL.leastGap, PANEL.mostReach) / 6 : 0;
  // Leave space for any title's longest word, as any axis may be dragged to an end.
  const words = titles.flatMap((title) => wrap(title.slice(0, 200), 0, measures.title, false));
  const longest = words.reduce((most, word) => Math.max(most, measures.title(word)), 0);
  const side = clamp(
    longest / 2 + 6,
    PANEL.leastSide * scale,
    Math.min(PANEL.mostSide * scale, available / 12),
  );
  const forTicks = clamp(widest, 30 * scale, available / 9) + AXIS.tickOffset + 8;
  const [first, right] = [forTicks, 30].map((space) => Math.round(Math.max(side, space + bulge)));
  const width = Math.max(
    available,
    first + right + Math.ceil((count - 1) * PANEL.leastGap * scale),
  );
  const [last, leastGap] = [width - right, PANEL.leastUnevenGap * scale];
  const even = (i: number): number => (count > 1 ? i / (count - 1) : 0.5);
  const wanted = columns.map((_, i) => first + (last - first) * (positions?.[i] ?? even(i)));
  const xs = spread(wanted, first, last, leastGap).map(Math.round);
  const gaps = xs.slice(1).map((x, i) => x - xs[i]);
  const narrowest = positions ? Math.min(...gaps) : Math.floor((last - first) / (count - 1));
  const reach = Math.min(PANEL.mostReach, narrowest);
  const clear = [xs[0] - bulge - 2, ...gaps.map((gap) => gap - (arcs * reach) / 6 - 4)];
  const tickWidths = clear.map((space) => space - AXIS.tickOffset);
  const laidOut = layOutTitles(titles, xs, width, measures.title, scale);
  const { strip, ...stacked } = stackFacets(laidOut.height + SIZES.flipRow, state, scale);
  const rest = { reach, shape: state.axis_shape, arc: state._arc, style: state._style };
  const frame = frameFor(columns, strip, rest);
  return { width, first, last, leastGap, xs, tickWidths, titles: laidOut, frame, ...stacked };
}
