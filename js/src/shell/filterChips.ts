/** Chips that show, and clear, the filters and objectives that have no axis on screen. */
import { button, icon } from "../controls/controls";
import { attempt } from "../controls/refusals";
import { fill, html } from "../dom/elements";
import { addRovingFocus } from "../dom/roving";
import { changeDetector } from "../util";
import type { View } from "../view";

/** Create the chips, so that no filter acts unseen. `brushable` gives the axes that show theirs. */
export function filterChips(view: View, brushable: () => string[]): HTMLElement {
  const { store } = view;
  const element = addRovingFocus(html("span", "chips"));
  const changed = changeDetector();
  const chip = (label: string, clear: () => void, kind = "filter"): HTMLElement => {
    const text = html("bdi", "", {}, label);
    const item = button(text, clear, "chip", {
      "aria-label": `Clear the ${kind} ${label}`,
      title: label,
    });
    item.append(icon("close"));
    return item;
  };
  view.add(() => {
    const { _filters, _linear, _objectives, _titles } = store.state;
    const names = _filters.map(({ name }) => name).filter((name) => !brushable().includes(name));
    const labels = [...new Set(_linear.map(({ label }) => label))];
    const objectives = _objectives.filter(([name]) => !brushable().includes(name));
    if (!changed(_titles, JSON.stringify([names, labels, objectives]))) return;
    fill(
      element,
      ...names.map((name) => chip(store.title(name), () => store.clearFilter(name))),
      ...labels.map((label) =>
        chip(label, () => store.send({ type: "linear", label, brushes: [] })),
      ),
      ...objectives.map(([name, direction]) => {
        const clear = (): void =>
          attempt(view, { type: "entry", setting: "objectives", name, value: null });
        return chip(`${direction} ${store.title(name)}`, clear, "objective");
      }),
    );
  });
  return element;
}
