/** Text alternatives for the canvases, and announcements of changes, for screen readers. */

import { html, setAttributes } from "../dom/elements";
import { rowsText } from "../util";
import type { View } from "../view";

const PAUSE_MILLISECONDS = 300;
const MAX_NAMED = 20;
const READ_OUT = ".pcp-count, .pcp-score, .pcp-crumb[aria-current], .pcp-tooltip";

/** Join items with commas, cutting a long list short. */
export const listed = (items: unknown[]): string =>
  (items.slice(0, MAX_NAMED).join(", ") || "none") + (items.length > MAX_NAMED ? " and more" : "");

export const titlesOf = ({ store }: View, names: string[]): string =>
  listed(names.map((name) => store.title(name)));

/** Give a canvas of rows its text alternative. */
export function describe(view: View, canvas: Element, kind: string, names: string[]): void {
  const { _paint, _table, _engine } = view.store.state;
  const colour = _paint.title && `; coloured by ${view.store.title(_paint.column ?? _paint.title)}`;
  const rows = rowsText((_engine ?? _table).rows);
  const label = `${kind} of ${titlesOf(view, names)}; ${rows}${colour}`;
  setAttributes(canvas, { role: "img", "aria-label": label });
}

/** Create the live region, which announces changes only at rest so that drags are not slowed. */
export function announcer(view: View): HTMLElement {
  const { root, store } = view;
  const element = html("div", "spoken", { role: "status" });
  let known: string[] | undefined;
  let isDue = false;

  const speak = (): void => {
    isDue = false;
    if (root.matches("[aria-busy=true], [data-dragging]")) return;
    const { order, flipped, _job_states } = store.state;
    const readouts = [...root.querySelectorAll<HTMLElement>(READ_OUT)];
    const axes = order && `Axes: ${titlesOf(view, order)}`;
    const facts = [
      // biome-ignore lint/performance/useDomNodeTextContent: only layout parts a tooltip's cells
      ...readouts.map((each) => each.offsetParent && each.innerText),
      axes,
      flipped && `Flipped: ${titlesOf(view, flipped)}`,
      `Pinned: ${listed(store.pinnedNumbers)}`,
      _job_states.length > 0 && "Working",
    ].flatMap((fact) => fact || []);
    // An announcement of one axis's move replaces that of the whole order.
    const isNew = (fact: string) =>
      known && !known.includes(fact) && !(view.announcement && fact === axes);
    const said = [view.announcement, ...facts.filter(isNew)].filter(Boolean);
    if (said.length) element.textContent = said.join(". ");
    [known, view.announcement] = [facts, ""];
  };
  view.add(() => {
    // Record the first state without delay, as a change may follow at once.
    if (!isDue) window.setTimeout(speak, known && PAUSE_MILLISECONDS);
    isDue = true;
  });
  return element;
}
