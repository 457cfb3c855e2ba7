/** Fitting text into the room it has. */

export type Measure = (text: string) => number;

/** The same as in style.css. */
const FAMILY = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
export const TITLE_FONT = `600 12px ${FAMILY}`;
export const TICK_FONT = `10.5px ${FAMILY}`;

export function measurer(font: string): Measure {
  const context = document.createElement("canvas").getContext("2d");
  if (context) context.font = font;
  return (text) => context?.measureText(text).width ?? 7 * text.length;
}

/** The most letters from the start that fit. */
function fitting(letters: string[], fits: (text: string) => boolean): number {
  let count = 1;
  while (count < letters.length && fits(letters.slice(0, count + 1).join(""))) count++;
  return count;
}

function cutEnd(letters: string[], fits: (text: string) => boolean): string {
  const whole = letters.join("");
  if (fits(whole)) return whole;
  return `${letters
    .slice(
      0,
      fitting(letters, (text) => fits(`${text}…`)),
    )
    .join("")}…`;
}

/** Shortens labels until they fit, keeping the part that tells each from the others. */
export function shorten(labels: string[], fits: (text: string) => boolean): string[] {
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
    return `${own
      .slice(
        0,
        fitting(own, (head) => fits(`${head}…${tail}`)),
      )
      .join("")}…${tail}`;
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
