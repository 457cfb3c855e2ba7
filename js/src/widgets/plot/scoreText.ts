/** The wording of an order's score and a pair's weight, claiming no more than was proved. */
import type { Weights } from "../../model/weights";
import type { Arrangement, SearchResult } from "../../model/wire";
import { countText, rowsText, sameItems, scoreText } from "../../util";
import type { Explanation } from "../../view";

/** The order on screen, its score, and the search result to compare it with. */
export interface Scored {
  order: string[];
  score: number;
  found?: SearchResult | null;
}

const hasItsAxes = (order: string[], found: SearchResult): boolean =>
  sameItems(order.toSorted(), found.order.toSorted());

/** Return whether what a search proved also applies to this order and score. */
export function holds(order: string[], score: number, found: SearchResult): boolean {
  return (
    hasItsAxes(order, found) &&
    (found.first === null || order[0] === found.first) &&
    // Another path of the same score closes into another cycle.
    (!found.isCycle || [order, order.toReversed()].some((way) => sameItems(way, found.order))) &&
    Math.abs(score - found.score) <= 1e-9 * Math.abs(found.score)
  );
}

/** Return what a search shows about the order, in brief and in full, or null if nothing. */
function claim({ order, score, found }: Scored): [brief: string, full: string] | null {
  if (!found || !hasItsAxes(order, found)) return null;
  if (!holds(order, score, found)) {
    const best = scoreText(found.score);
    return found.isOptimal && !found.isCycle && score < found.score
      ? [` (optimum ${best})`, `The optimum within these terms is ${best}.`]
      : null;
  }
  const kind = found.isCycle ? "cycle" : "order";
  if (found.isOptimal) {
    const brief = found.isCycle ? ", optimal cycle" : ", optimal";
    return [brief, `Proved the best ${kind} within these terms.`];
  }
  if (!found.bound) return null;
  const share = (found.bound - score) / Math.abs(found.bound);
  const gap = `${share < 0.001 ? "0.1" : Number((Math.ceil(share * 1000) / 10).toPrecision(2))}%`;
  return [`, within ${gap}`, `Not proved best: another ${kind} may gain ${gap}.`];
}

/** Return "1.79, optimal", "40.8, within 8%", or how a dragged order compares with the optimum. */
export const scoreSummary = (order: string[], score: number, found?: SearchResult | null): string =>
  scoreText(score) + (claim({ order, score, found })?.[0] ?? "");

/** Describe the rows behind some weights. `isStale` means that the selection has since changed. */
export function weighedRows({ rows, isSelection, isSample }: Weights, isStale: boolean): string {
  if (isSample) return `a sample of ${countText(rows)}${isSelection ? " selected" : ""} rows`;
  if (!isSelection) return rows === 1 ? "1 row" : `all ${rowsText(rows)}`;
  return isStale ? `${rowsText(rows)} selected earlier` : rowsText(rows).replace(" ", " selected ");
}

/** The texts of a score label. */
export interface ScoreWords {
  summary: string;
  /** The search's constraints that a reader would not assume, such as a fixed first axis. */
  terms: string[];
  explanation: Explanation;
}

/** Return the texts of a score label. `rows` describes the rows that were weighed. */
export function scoreWords(
  scored: Scored,
  weights: Weights,
  rows: string,
  title: (name: string) => string,
): ScoreWords {
  const { order, score } = scored;
  const isChance = weights.beatsChance === false;
  const claimed = isChance ? null : claim(scored);
  const terms = weights.isSelection || weights.isSample ? [rows] : [];
  const lines: [string, string][] = [
    ["Measure", weights.measureText],
    ["Rows", rows],
  ];
  const found = claimed && scored.found;
  if (found) {
    const axes = `${countText(order.length)} of ${countText(found.candidates)}`;
    const isChoice = found.candidates > order.length;
    const first = found.first === null ? null : title(found.first);
    if (isChoice) terms.push(`${axes} axes`);
    if (first !== null) terms.push(`${first} first`);
    if (found.withFlips && weights.dependOnFlips) terms.push("with flips");
    lines.push(
      ["Axes", isChoice ? `${axes} columns` : `the ${countText(order.length)} shown`],
      ["First axis", first === null ? "any" : `fixed: ${first}`],
      ["Ends", found.isCycle ? "joined in a cycle" : "open"],
      [
        "Flips",
        weights.dependOnFlips ? (found.withFlips ? "searched too" : "not searched") : "no effect",
      ],
    );
    if (found.sortedCategories) lines.push(["Categories", "sorted, outside the proof"]);
  }
  const verdict = isChance
    ? "No pair of these columns is stronger than chance, so their order says little."
    : claimed?.[1];
  return {
    summary: isChance
      ? `${scoreText(score)}, no pair beats chance`
      : scoreSummary(order, score, found),
    terms,
    explanation: {
      heading: `Score ${scoreText(score)}`,
      lead: "The sum of the bars; higher is better.",
      lines,
      note: verdict,
    },
  };
}

/** Return the tooltip of a pair: its weight, its rows and its p-value. */
export function pairExplanation(
  [left, right]: string[],
  { flipped }: Arrangement,
  weights: Weights,
  rows: string,
  title: (name: string) => string,
): Explanation {
  const heading = `${title(left)} and ${title(right)}`;
  const weight = weights.between(left, right, flipped);
  if (Number.isNaN(weight)) return { heading, lines: [], note: "Not weighed yet." };
  const [shared, p] = [weights.completeRows(left, right), weights.pValue(left, right)];
  const blank = weights.rows - shared;
  const lines: [string, string][] = [
    [weights.measureText.replace(/^./, (letter) => letter.toUpperCase()), scoreText(weight)],
    ["Rows", blank ? `${countText(shared)} of ${rows.replace(/^all /, "")}` : rows],
  ];
  if (!Number.isNaN(p)) lines.push(["p-value", p < 0.001 ? "< 0.001" : p.toPrecision(2)]);
  const notes = [
    blank > 0 && `${rowsText(blank)} ${blank === 1 ? "lacks" : "lack"} one value or both.`,
    p >= 0.05 && "Chance alone could give this weight.",
    p >= 0.001 && p < 0.05 && "The p-value does not allow for the other pairs tried.",
  ];
  return { heading, lines, note: notes.filter(Boolean).join(" ") };
}
