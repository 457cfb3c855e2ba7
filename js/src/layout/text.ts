/** Fitting text into the room it has. */
import { THEME } from "../theme";

export type Measure = (text: string) => number;
type Fits = (text: string) => boolean;

export const TITLE_FONT = `600 ${THEME.sizes.font}px ${THEME.fontFamily}`;
export const TICK_FONT = `${THEME.sizes.tickFont}px ${THEME.fontFamily}`;

export function measurer(font: string): Measure {
  const context = document.createElement("canvas").getContext("2d");
  if (context) context.font = font;
  return (text) => context?.measureText(text).width ?? 7 * text.length;
}

/** The most letters from the start that fit before `tail`, and then the tail. */
function headWith(letters: string[], tail: string, fits: Fits): string {
  let count = 1;
  while (count < letters.length && fits(letters.slice(0, count + 1).join("") + tail)) count++;
  return letters.slice(0, count).join("") + tail;
}

const cutEnd = (letters: string[], fits: Fits): string =>
  fits(letters.join("")) ? letters.join("") : headWith(letters, "…", fits);

/** Shortens labels until they fit, keeping the part that tells each from the others. */
export function shorten(labels: string[], fits: Fits): string[] {
  const letters = labels.map((label) => [...label].slice(0, 400));
  const short = letters.map((each) => cutEnd(each, fits));
  const alike = (texts: string[], i: number): number[] =>
    texts.flatMap((text, j) => (text === texts[i] && labels[j] !== labels[i] ? [j] : []));
  const telling = short.map((text, i) => {
    const others = alike(short, i);
    if (!others.length) return text;
    const own = letters[i];
    const differsAt = (j: number): number =>
      [...own, ""].findIndex((letter, at) => letter !== letters[j][at]);
    const last = Math.max(0, Math.min(own.length - 1, Math.max(...others.map(differsAt))));
    const tail =
      own.slice(Math.max(0, last - 2), last + 4).join("") + (last + 4 < own.length ? "…" : "");
    return headWith(own, `…${tail}`, fits);
  });
  return telling.map((text, i) => {
    if (!alike(telling, i).length) return text;
    return `${cutEnd(letters[i], (head) => fits(`${head} #${i + 1}`))} #${i + 1}`;
  });
}

/** Lines that join up to the text. A word too long for one is split only if `splitWords`. */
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
