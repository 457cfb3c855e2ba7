/** Truncating and wrapping text to fit a width. Twin: figures/layout/fitting.py. */

import { THEME } from "../theme";

/** Returns the width of text, in CSS pixels. */
export type Measure = (text: string) => number;
type Fits = (text: string) => boolean;

export const TITLE_FONT = `600 ${THEME.sizes.font}px ${THEME.fontFamily}`;
export const TICK_FONT = `${THEME.sizes.tickFont}px ${THEME.fontFamily}`;

export function textMeasurer(font: string): Measure {
  const context = document.createElement("canvas").getContext("2d");
  if (context) context.font = font;
  return (text) => context?.measureText(text).width ?? 7 * text.length;
}

/** Returns the longest start of `letters`, one or more, that fits with `tail` appended. */
function truncateWith(letters: string[], tail: string, fits: Fits): string {
  let count = 1;
  while (count < letters.length && fits(letters.slice(0, count + 1).join("") + tail)) count++;
  return letters.slice(0, count).join("") + tail;
}

const truncate = (letters: string[], fits: Fits): string =>
  fits(letters.join("")) ? letters.join("") : truncateWith(letters, "…", fits);

/** Shortens labels until they fit, keeping the part that tells each from the others. */
export function shorten(labels: string[], fits: Fits): string[] {
  const letters = labels.map((label) => [...label].slice(0, 400));
  const short = letters.map((each) => truncate(each, fits));
  const alike = (texts: string[], i: number): number[] =>
    texts.flatMap((text, j) => (text === texts[i] && labels[j] !== labels[i] ? [j] : []));
  const distinct = short.map((text, i) => {
    const others = alike(short, i);
    if (!others.length) return text;
    const own = letters[i];
    const differsAt = (j: number): number =>
      [...own, ""].findIndex((letter, at) => letter !== letters[j][at]);
    const last = Math.max(0, Math.min(own.length - 1, Math.max(...others.map(differsAt))));
    const tail =
      own.slice(Math.max(0, last - 2), last + 4).join("") + (last + 4 < own.length ? "…" : "");
    return truncateWith(own, `…${tail}`, fits);
  });
  return distinct.map((text, i) => {
    if (!alike(distinct, i).length) return text;
    return `${truncate(letters[i], (head) => fits(`${head} #${i + 1}`))} #${i + 1}`;
  });
}

/** Splits text into lines that join back into it. A word is split only with `splitWords`. */
export function wrap(text: string, width: number, measure: Measure, splitWords: boolean): string[] {
  const lines = [""];
  for (const word of text.split(/(?<=[\s_/-])|(?<=[a-z.])(?=[A-Z][a-z])/u)) {
    const isTooLong = splitWords && measure(word.trimEnd()) > width;
    for (const piece of isTooLong ? [...word] : [word]) {
      const last = lines[lines.length - 1];
      if (last && measure((last + piece).trimEnd()) > width) lines.push(piece);
      else lines[lines.length - 1] += piece;
    }
  }
  return lines;
}
