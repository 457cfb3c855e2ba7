/**
 * Titles stand in bands above and below the scene, so no camera puts one over a line. The far
 * axes have the upper band and the near ones the lower, which keeps leaders off most walls.
 */

import { type Measure, shorten, wrap } from "../../layout/text";
import { THEME } from "../../theme";
import { clamp } from "../../util";
import type { Foot, Point, Stage } from "./camera";

const { mostWidth, mostLines, gap, edge, leaderRoom } = THEME.callouts;
const { mostInOneBand, mostRowShare, mostBandShare } = THEME.callouts;
const { font, tickFont, titleLine, tickLine } = THEME.sizes;

/** All that is the same from every side. */
export interface Bands extends Stage {
  lines: string[][];
  widths: number[];
  /** How many titles stand above the scene. */
  above: number;
  /** Two rows are laid like bricks, in smaller letters. Outer leaders pass through the joints. */
  rows: number;
  lineHeight: number;
  rowHeight: number;
}

export interface Seat {
  /** The title's middle. */
  x: number;
  y: number;
  isAbove: boolean;
  /** The leader's way from the title to the edge of its band. */
  stem: Point[];
}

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
  const room = Math.min(mostWidth * textScale, share - gap);
  const most = clamp(Math.floor((mostBandShare * height) / rows / lineHeight), 1, mostLines);
  const broken = (text: string): string[] =>
    wrap(text, room, widthOf, true).map((line) => line.trim());
  const lines = shorten(whole, (text) => broken(text).length <= most).map(broken);
  const widths = lines.map((own) => Math.max(...own.map(widthOf)));
  const rowHeight = lineHeight * Math.max(...lines.map((own) => own.length)) + 3;
  const band = edge + rows * rowHeight + leaderRoom;
  const bottom = height - (above < count ? band : leaderRoom);
  return { lines, widths, above, rows, lineHeight, rowHeight, width, top: band, bottom };
}

/** Each title as near to its axis as its neighbours allow. */
export function seats(bands: Bands, feet: Foot[]): Seat[] {
  const { above, rows, lines, lineHeight, rowHeight } = bands;
  const byDepth = [...feet.keys()].sort((a, b) => feet[b].depth - feet[a].depth);
  const found: Seat[] = [];
  for (const isAbove of [true, false]) {
    const band = isAbove ? byDepth.slice(0, above) : byDepth.slice(above);
    band.sort((a, b) => feet[a].x - feet[b].x);
    const widths = band.map((place) => bands.widths[place]);
    const wanted = band.map((place) => feet[place].x);
    const xs = spread(wanted, widths, rows, bands.width);
    const outwards = isAbove ? -1 : 1;
    const inner = (isAbove ? bands.top : bands.bottom) + outwards * leaderRoom;
    for (const [i, place] of band.entries()) {
      const [x, start] = [xs[i], inner + outwards * (i % rows) * rowHeight];
      const y = start + outwards * (2 + (lines[place].length * lineHeight) / 2);
      found[place] = { x, y, isAbove, stem: [start, inner].map((at) => [x, at]) };
    }
  }
  return found;
}

/** The mean of pushing to the right and pushing to the left, each of which leaves no overlap. */
function spread(wanted: number[], widths: number[], rows: number, width: number): number[] {
  const apart = (i: number, j: number): number =>
    i % rows === j % rows ? (widths[i] + widths[j]) / 2 + gap : (widths[i % 2 ? j : i] + gap) / 2;
  const pushed = (from: number[], way: number): number[] => {
    const xs = [...from];
    for (const i of way > 0 ? xs.keys() : [...xs.keys()].reverse()) {
      const limits = [xs[i], (way > 0 ? 0 : width) + way * (edge + widths[i] / 2)];
      for (const j of [i - way, i - 2 * way]) if (j in xs) limits.push(xs[j] + way * apart(i, j));
      xs[i] = way > 0 ? Math.max(...limits) : Math.min(...limits);
    }
    return xs;
  };
  const [one, other] = [1, -1].map((way) => pushed(pushed(wanted, way), -way));
  return one.map((x, i) => (x + other[i]) / 2);
}

/** From a title to the nearer end of its axis. Nothing, if the axis is out of sight. */
export function leader(seat: Seat, x: number, [top, bottom]: number[], stage: Stage): Point[] {
  if (x < 0 || x > stage.width || bottom < stage.top || top > stage.bottom) return [];
  return [...seat.stem, [x, clamp(seat.isAbove ? top : bottom, stage.top, stage.bottom)]];
}
