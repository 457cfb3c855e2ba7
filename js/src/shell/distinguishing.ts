/** Lists the columns in which the selected rows differ most from the rest. */
import { hasPendingCommands } from "../controls/bound";
import { button } from "../controls/controls";
import { type Child, fill, html, setAttributes } from "../dom/elements";
import { type Ranked, shareText } from "../model/shares";
import { changeDetector } from "../util";
import type { View } from "../view";

const REST_MILLISECONDS = 300;
const LEAD = "Selection differs most in";
const MEANING = "How much each column says about which rows are selected, beyond chance";

interface Answer {
  shares: Ranked;
  /** A description of the rows and columns that were used, if not all were. */
  terms: string;
}

/** Create the list. It goes under the plot, so that appearing does not move the plot. */
export function distinguishing(view: View, axes: () => string[]): HTMLElement {
  const { store, root } = view;
  const element = html("div", "apart", { role: "group", "aria-label": LEAD, hidden: true });
  const [brushChanged, listChanged] = [changeDetector(), changeDetector()];
  let answer: Answer | null = null;
  let [asked, answered, timer] = [0, 0, 0];

  const askAtRest = (): void => {
    timer = window.setTimeout(() => {
      if (view.signal.aborted) return;
      if (root.hasAttribute("data-dragging")) return askAtRest();
      const number = asked;
      const take = (reply: Answer | null): void => {
        if (number === asked) [answer, answered] = [reply, number];
        view.redraw();
      };
      store.connection.ask<Answer | null>("distinguishing", {}, false).then(take, (error) => {
        // The user did not ask this, and the kernel's end has a message of its own.
        if (!store.connection.isGone) view.showMessage(error.message);
        take(null);
      });
    }, REST_MILLISECONDS);
  };

  const entry = ([name, share]: Ranked[number]): HTMLElement => {
    const title = store.title(name);
    const show = (): void => store.set({ order: beside(store.state.order, name), positions: null });
    const canShow = store.state.order && !axes().includes(name);
    const label = html("bdi", "", {}, title);
    const showButton = canShow && button("Show", show, "quiet", { "aria-label": `Show ${title}` });
    const level = html("span");
    level.style.width = `${100 * share}%`;
    const bar = html("span", "share-bar", {}, level);
    return html("span", "apart-column", {}, label, bar, shareText(share), showButton);
  };
  /** Insert a column just left of the first brushed axis, where its lines are easy to follow. */
  const beside = (order: string[], name: string): string[] => {
    const brushed = store.state._filters.map((filter) => filter.name);
    const index = order.findIndex((each) => brushed.includes(each));
    return order.toSpliced(Math.max(index, 0), 0, name);
  };
  const content = ({ shares, terms }: Answer): Child[] => {
    const lead = shares.length ? LEAD : "No other column sets the selection apart beyond chance";
    return [
      html("span", "", { title: MEANING }, lead),
      ...shares.map(entry),
      terms && html("span", "", {}, `from ${terms}`),
    ];
  };

  view.add(() => {
    const { _filters, _linear, _table, _titles } = store.state;
    const isBrushed = _filters.length + _linear.length > 0;
    const isApplied = !hasPendingCommands(store);
    const brushes = JSON.stringify([_filters, _linear], (key, v) => (key === "mask" ? 0 : v));
    if (brushChanged(brushes, store.selectedCount, _table, isApplied)) {
      window.clearTimeout(timer);
      asked++;
      if (!isBrushed) answer = null;
      else if (isApplied && !store.isOffline) askAtRest();
    }
    element.hidden = !answer;
    setAttributes(element, { "data-stale": answered !== asked });
    if (answer && listChanged(JSON.stringify([answer, _titles, axes()])))
      fill(element, ...content(answer));
  });
  return element;
}
