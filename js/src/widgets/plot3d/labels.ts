/**
 * Titles stand in bands above and below the scene, so no camera puts one over a line. The far
 * axes have the upper band and the near ones the lower, which keeps leaders off most walls.
 */

import { type Measure, shorten, wrap } from "../../layout/text";
import { THEME } from "../../theme";
import { clamp } from "../../util";
import type { Foot, PlotArea, Point } from "./camera";

const { mostWidth, mostLines, gap, edge, leaderRoom } = THEME.callouts;
const { mostInOneBand, mostRowShare, mostBandShare } = THEME.callouts;
const { font, tickFont, titleLine, tickLine } = THEME.sizes;

/** The layout of the title bands, which does not depend on the camera. */
export interface Bands extends PlotArea {
  lines: string[][];
  widths: number[];
  /** How many titles stand above the scene. */
  above: number;
  /**
   * The rows in a band. Two are staggered, in a smaller font, so outer leaders pass between titles.
   */
  rows: number;
  lineHeight: number;
  rowHeight: number;
}

/** The position of one title. */
export interface TitlePlacement {
  /** The title's middle. */
  x: number;
  y: number;
  isAbove: boolean;
  /** The leader line's points from the title to the edge of its band. */
  stem: Point[];
}

/** Wrap and shorten the titles, and choose the number of bands and rows that they need. */
export function bandsFor(
  titles: string[],
  [width, height]: number[],
  measure: Measure,
  textScale = 1,
): Bands {
  const whole = titles.map((title) => title.replace(/\s+/g, " ").trim());
  const usable = width - 2 * edge;
  const longest = whole.map((title) => Math.min(mostWidth * textScale, measure(title)) + gap);
  longest.sort((a, b) => b - a);
  const fitInRow = (count: number): boolean =>
    longest.slice(0, count).reduce((sum, each) => sum + each, 0) <= mostRowShare * usable;
  const count = titles.length;
  const above = count <= mostInOneBand && fitInRow(count) ? count : Math.ceil(count / 2);
  const rows = above === 1 || fitInRow(above) ? 1 : 2;
  const lineHeight = textScale * (rows > 1 ? tickLine : titleLine);
  const widthOf = (text: string): number => measure(text) * (rows > 1 ? tickFont / font : 1);
  const share = rows > 1 ? (2 * usable) / (above + 1) : usable;
  const maxWidth = Math.min(mostWidth * textScale, share - gap);
  const most = clamp(Math.floor((mostBandShare * height) / rows / lineHeight), 1, mostLines);
  const broken = (text: string): string[] =>
    wrap(text, maxWidth, widthOf, true).map((line) => line.trim());
  const lines = shorten(whole, (text) => broken(text).length <= most).map(broken);
  const widths = lines.map((own) => Math.max(...own.map(widthOf)));
  const rowHeight = lineHeight * Math.max(...lines.map((own) => own.length)) + 3;
  const band = edge + rows * rowHeight + leaderRoom;
  const bottom = height - (above < count ? band : leaderRoom);
  return { lines, widths, above, rows, lineHeight, rowHeight, width, top: band, bottom };
}

/** Place each title as near to its axis as its neighbours allow. */
export function placeTitles(bands: Bands, feet: Foot[]): TitlePlacement[] {
  const { above, rows, lines, lineHeight, rowHeight } = bands;
  const byDepth = [...feet.keys()].sort((a, b) => feet[b].depth - feet[a].depth);
  const found: TitlePlacement[] = [];
  for (const isAbove of [true, false]) {
    const band = isAbove ? byDepth.slice(0, above) : byDepth.slice(above);
    band.sort((a, b) => feet[a].x - feet[b].x);
    const widths = band.map((index) => bands.widths[index]);
    const wanted = band.map((index) => feet[index].x);
    const xs = spread(wanted, widths, rows, bands.width);
    const outwards = isAbove ? -1 : 1;
    const inner = (isAbove ? bands.top : bands.bottom) + outwards * leaderRoom;
    for (const [i, index] of band.entries()) {
      const [x, start] = [xs[i], inner + outwards * (i % rows) * rowHeight];
      const y = start + outwards * (2 + (lines[index].length * lineHeight) / 2);
      found[index] = { x, y, isAbove, stem: [start, inner].map((at) => [x, at]) };
    }
  }
  return found;
}

/**
 * Move titles apart: the mean of pushing right and pushing left, each of which leaves no overlap.
 */
function spread(wanted: number[], widths: number[], rows: number, width: number): number[] {
  const minDistance = (i: number, j: number): number =>
    i % rows === j % rows ? (widths[i] + widths[j]) / 2 + gap : (widths[i % 2 ? j : i] + gap) / 2;
  const pushed = (from: number[], direction: number): number[] => {
    const xs = [...from];
    for (const i of direction > 0 ? xs.keys() : [...xs.keys()].reverse()) {
      const limits = [xs[i], (direction > 0 ? 0 : width) + direction * (edge + widths[i] / 2)];
      for (const j of [i - direction, i - 2 * direction])
        if (j in xs) limits.push(xs[j] + direction * minDistance(i, j));
      xs[i] = direction > 0 ? Math.max(...limits) : Math.min(...limits);
    }
    return xs;
  };
  const [one, other] = [1, -1].map((direction) => pushed(pushed(wanted, direction), -direction));
  return one.map((x, i) => (x + other[i]) / 2);
}

/** Return the line from a title to the nearer end of its axis; empty if the axis is out of view. */
export function leader(
  placement: TitlePlacement,
  x: number,
  [top, bottom]: number[],
  plotArea: PlotArea,
): Point[] {
  if (x < 0 || x > plotArea.width || bottom < plotArea.top || top > plotArea.bottom) return [];
  return [
    ...placement.stem,
    [x, clamp(placement.isAbove ? top : bottom, plotArea.top, plotArea.bottom)],
  ];
}
