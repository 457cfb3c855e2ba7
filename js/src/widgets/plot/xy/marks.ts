/** What an XY plot draws besides its dots. */

import { pathThrough, svg } from "../../../dom/elements";
import { type Measure, shorten } from "../../../layout/text";
import { codeOf } from "../../../model/column";
import { MISSING, type ScatterWire } from "../../../model/wire";
import { THEME } from "../../../theme";
import type { Interval, Ruler } from "./ruler";

export const { tickLength: TICK, tickOffset: TICK_OFFSET } = THEME.axis;

/** A tick label, or the label of a margin for missing or out-of-range values. */
export interface Label {
  at: number;
  text: string;
  isMargin: boolean;
}

export const rectangle = (side: number, [left, right]: Interval, [low, high]: Interval): string =>
  `M${left},${side - low}H${right}V${side - high}H${left}Z`;

/**
 * Return the labels that do not overlap, the margins' first. Categories are shortened to
 * `maxWidth`, and `extent` gives the length that a label takes along the ruler.
 */
export function labelsOf(
  ruler: Ruler,
  maxWidth: number,
  measure: Measure,
  extent: Measure,
): Label[] {
  const { ticks } = ruler.column.axis;
  const fits = (text: string): boolean => !ruler.column.isCategory || measure(text) <= maxWidth;
  const texts = shorten(
    ticks.map(({ label }) => label),
    fits,
  );
  const margins = ruler.margins.map(([code, text]) => {
    const at = ruler.at(code);
    const clearOfTicks = code === MISSING ? Math.min(at, 2 * at - extent(text) / 2) : at;
    return { at: clearOfTicks, text, isMargin: true };
  });
  const kept: Label[] = [...margins];
  for (const [i, text] of texts.entries()) {
    const at = ruler.at(codeOf(ticks[i].position));
    const isClear = (other: Label): boolean =>
      Math.abs(other.at - at) >= (extent(other.text) + extent(text)) / 2 + (other.isMargin ? 0 : 3);
    if (kept.every(isClear)) kept.push({ at, text, isMargin: false });
  }
  return kept;
}

/** Create the two axes, with their margins, ticks and labels. */
export function frameMarks([x, y]: Ruler[], [across, up]: Label[][], line: number): SVGElement[] {
  const { side } = x;
  const whole: Interval = [0, side];
  const margins = [
    ...x.margins.map(([code]) => rectangle(side, x.interval(code, code), whole)),
    ...y.margins.map(([code]) => rectangle(side, whole, y.interval(code, code))),
  ];
  const ticks = [
    ...across.map(({ at, isMargin }) => (isMargin ? "" : `M${at},${side}v${TICK}`)),
    ...up.map(({ at, isMargin }) => (isMargin ? "" : `M0,${side - at}h${-TICK}`)),
  ];
  const text = ({ text, isMargin }: Label, x: number, y: number): SVGElement =>
    svg("text", isMargin ? "slot-label" : "", { x, y }, text);
  const below = side + TICK_OFFSET + line / 2;
  return [
    svg("path", "xy-margins", { d: margins.join("") }),
    svg("path", "spine", { d: `M0,0V${side}H${side}${ticks.join("")}` }),
    svg("g", "xy-across", {}, ...across.map((label) => text(label, label.at, below))),
    svg("g", "xy-up", {}, ...up.map((label) => text(label, -TICK_OFFSET, side - label.at))),
  ];
}

/** Return the outer edges of some cells, which stay visible where dense dots hide the shading. */
function outline(side: number, cells: Interval[][]): string {
  const edges = new Set<string>();
  for (const [[left, right], [low, high]] of cells) {
    const upright = [left, right].map((x) => `M${x},${side - low}V${side - high}`);
    const level = [low, high].map((y) => `M${left},${side - y}H${right}`);
    for (const edge of [...upright, ...level]) if (!edges.delete(edge)) edges.add(edge);
  }
  return [...edges].join("");
}

/** Return the overlay that explains a measure, as paths: cells, grid, outline and fitted line. */
export function overlayPaths([x, y]: Ruler[], overlay: ScatterWire | null): string[] {
  if (!overlay) return ["", "", "", ""];
  const { side } = x;
  const [across, up] = [x, y].map((ruler, i) =>
    (overlay.bands[i] ?? []).map((band) => ruler.interval(...band)),
  );
  const inner = (bands: Interval[]): number[] =>
    [...new Set(bands.flat())].sort((a, b) => a - b).slice(1, -1);
  const cells = overlay.cells.map(([i, j]) => [across[i], up[j]]);
  const grid = [
    ...inner(across).map((at) => `M${at},0V${side}`),
    ...inner(up).map((at) => `M0,${side - at}H${side}`),
  ];
  return [
    cells.map(([a, b]) => rectangle(side, a, b)).join(""),
    grid.join(""),
    outline(side, cells),
    pathThrough(overlay.line.flatMap(([a, b]) => [x.at(a), side - y.at(b)])),
  ];
}
