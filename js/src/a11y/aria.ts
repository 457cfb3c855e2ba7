/** What a screen reader is told of the pictures, and of each change. */

import { html, setAttributes } from "../dom/elements";
import { rowsText } from "../util";
import type { View } from "../view";

const PAUSE_MILLISECONDS = 300;
const MOST_NAMED = 20;
const READ_OUT = ".pcp-count, .pcp-score, .pcp-crumb[aria-current], .pcp-tooltip";

export const listed = (items: unknown[]): string =>
  (items.slice(0, MOST_NAMED).join(", ") || "none") +
  (items.length > MOST_NAMED ? " and more" : "");

export const titlesOf = ({ store }: View, names: string[]): string =>
  listed(names.map((name) => store.title(name)));

/** Gives a canvas of rows its text alternative. */
export function describe(view: View, canvas: Element, kind: string, names: string[]): void {
  const { _paint, _table, _engine } = view.store.state;
  const colour = _paint.title && `; coloured by ${view.store.title(_paint.column ?? _paint.title)}`;
  const label = `${kind} of ${titlesOf(view, names)}; ${rowsText((_engine ?? _table).rows)}${colour}`;
  setAttributes(canvas, { role: "img", "aria-label": label });
}

/** One polite voice. It says what has changed once the picture is at rest, so a drag pays nothing. */
export function announcer(view: View): HTMLElement {
  const { root, store } = view;
  const element = html("div", "spoken", { role: "status" });
  let known: string[] | undefined;
  let isDue = false;

  const speak = (): void => {
    isDue = false;
    if (root.matches("[aria-busy=true], [data-dragging]")) return;
    const { order, flipped, _job_states } = store.state;
    const shown = [...root.querySelectorAll<HTMLElement>(READ_OUT)];
    const axes = order && `Axes: ${titlesOf(view, order)}`;
    const facts = [
      // biome-ignore lint/performance/useDomNodeTextContent: only layout parts a tooltip's cells
      ...shown.map((each) => each.offsetParent && each.innerText),
      axes,
      flipped && `Flipped: ${titlesOf(view, flipped)}`,
      `Pinned: ${listed(store.pinnedNumbers)}`,
      _job_states.length > 0 && "Working",
    ].flatMap((fact) => fact || []);
    // The news of one axis's move stands for the whole order.
    const isNew = (fact: string) => known && !known.includes(fact) && !(view.news && fact === axes);
    const said = [view.news, ...facts.filter(isNew)].filter(Boolean);
    if (said.length) element.textContent = said.join(". ");
    [known, view.news] = [facts, ""];
  };
  view.add(() => {
    // The first picture is no change, and the next may come at once.
    if (!isDue) window.setTimeout(speak, known && PAUSE_MILLISECONDS);
    isDue = true;
  });
  return element;
}
