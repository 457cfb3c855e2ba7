/** The toolbar's controls for searching for an axis order. */
import {
  button,
  checkbox,
  field,
  iconButton,
  needingPython,
  type Option,
  Select,
} from "../../controls/controls";
import { jobStatus } from "../../controls/jobStatus";
import { withMenu } from "../../controls/popover";
import { attempt, refusal } from "../../controls/refusals";
import { arrange, type Child, html, setAttributes, setText } from "../../dom/elements";
import { isEngineJob } from "../../model/engine";
import type { Weights } from "../../model/weights";
import type { Command, SearchResult } from "../../model/wire";
import { isNarrow } from "../../shell/shell";
import { changeDetector } from "../../util";
import type { View } from "../../view";
import { measureMenu, registryMenu } from "./menus";
import { ScoreLabel } from "./scoreLabel";

const MAX_LISTED = 500;

/** The options of a search, as set in its menu. */
interface Options {
  n_axes: number | null;
  first: string | null;
  flip: boolean;
  sort_categories: boolean;
  /** Whether to weigh only the selected rows. It is ignored while none are selected. */
  selectedOnly: boolean;
}

const hasSelection = ({ store }: View): boolean =>
  Boolean(store.brushed && (store.brushed.count || store.state._engine?.selected));

const FEWER_AXES =
  "This is the order found for all the saved axes, less those hidden. " +
  "A search among the axes shown needs Python.";

/** Apply a precomputed order in a saved page. Hidden axes stay hidden, except for a target. */
function showSavedOrder(view: View, found: SearchResult, weights: Weights): void {
  const { state } = view.store;
  const target = found.shares?.target ?? state._shares?.target ?? null;
  const order = found.order.filter(
    (name) => state.order.includes(name) || name === found.shares?.target,
  );
  const others = state.order.filter((name) => !order.includes(name));
  const isWhole = order.length === found.order.length && !others.length;
  view.store.set({
    order: [...order, ...others],
    positions: isWhole ? found.positions : null,
    target,
    // Where flips change the score, they are part of what was found.
    ...(weights.dependOnFlips && { flipped: found.flipped }),
  });
  if (!isWhole) view.showMessage(FEWER_AXES);
}

/** Create the Optimize button, the measure and method menus, the options and the score. */
export function optimizer(view: View, weights: () => Weights): Child[] {
  const { store } = view;
  const options: Options = {
    n_axes: null,
    first: null,
    flip: false,
    sort_categories: false,
    selectedOnly: false,
  };
  const inForce = (): Options => ({
    ...options,
    selectedOnly: options.selectedOnly && hasSelection(view),
  });
  let method = "optimal";
  const savedOrder = (name: string): SearchResult | undefined =>
    store.state._saved_orders?.find((saved) => saved.method === name);
  const search = (name: string, options = {}): Command => ({
    type: "optimize",
    method: name,
    options,
  });

  const optimize = (): void => {
    view.showMessage("");
    const saved = savedOrder(method);
    const { selectedOnly, ...rest } = inForce();
    const rows = selectedOnly ? "selected" : "all";
    if (saved) showSavedOrder(view, saved, weights());
    else attempt(view, search(method, { ...rest, rows, measure: store.state.measure }));
  };
  const go = button("Optimize", optimize, "primary");
  const showMethods = registryMenu(
    view,
    "methods",
    "Method",
    () => method,
    (chosen) => {
      method = chosen;
      view.redraw();
    },
    search,
  );
  const more = iconButton("options", "Search options", () => {});
  const score = new ScoreLabel(view);
  const [measures, methods] = [measureMenu(view), showMethods()];
  const menus = html("span", "tools");
  const status = jobStatus(view);
  const searched = changeDetector();
  view.add(() => {
    const { _result, _menus } = store.state;
    const isListed = (name: string): boolean =>
      store.isOffline ? Boolean(savedOrder(name)) : _menus.methods.some(([each]) => each === name);
    if (searched(_result?.method, _result?.score) && _result && isListed(_result.method))
      method = _result.method;
  });
  view.add(showMethods, status.update, () => {
    const { _result, _job_states } = store.state;
    const { pending, isSlow } = store.connection;
    const isWaiting = isSlow && pending.some(({ type }) => type === "optimize");
    setText(go, isWaiting ? "Waiting for Python…" : "Optimize");
    const title = refusal(store, search(method)) || null;
    // Not `disabled`, as a press says why.
    setAttributes(go, { title, "aria-disabled": title && "true" });
    setAttributes(more, { "data-set": Object.values(inForce()).some(Boolean) });
    menus.hidden = isNarrow(view);
    if (!menus.hidden) arrange(menus, [measures, methods]);
    score.element.hidden = !_job_states.every(isEngineJob);
    const searches = [_result, savedOrder("optimal")].flatMap((found) => found ?? []);
    score.show(store.state, weights(), searches);
  });
  const menu = (): Child[] => [
    ...(isNarrow(view) ? [field("Measure", measures), field("Method", methods)] : []),
    needingPython(store.isOffline, ...optionControls(view, options)),
  ];
  return [go, menus, withMenu(view, more, "Search options", menu), score.element, status.element];
}

function optionControls(view: View, options: Options): Child[] {
  const { store } = view;
  const { order, _table } = store.state;
  const set = (changes: Partial<Options>): void => {
    Object.assign(options, changes);
    view.redraw();
  };
  const count = html("input", "input", {
    type: "number",
    min: 1,
    max: _table.candidates.length,
    value: options.n_axes,
    placeholder: `${order.length}, as shown`,
    oninput: () => set({ n_axes: count.value ? count.valueAsNumber : null }),
  });
  const names = [...new Set([...order, ..._table.candidates.slice(0, MAX_LISTED)])];
  const firsts: Option[] = [
    ["", "any"],
    ["auto", "the best column"],
    ...names.map((name): Option => [name, store.title(name)]),
  ];
  const first = new Select("First axis", (name) => set({ first: name || null }));
  const subgroup = checkbox("Selected rows only", false, (selectedOnly) => set({ selectedOnly }));
  const showSubgroup = (): void => {
    const box = subgroup.firstChild as HTMLInputElement;
    box.disabled = !hasSelection(view);
    box.checked = options.selectedOnly && !box.disabled;
    subgroup.title = box.disabled ? "Brush some rows first" : "Weigh the brushed rows alone";
  };
  showSubgroup();
  view.addWhileShown(subgroup, showSubgroup);
  return [
    field("Number of axes", count),
    field("First axis", first.show(firsts, options.first ?? "")),
    subgroup,
    checkbox("Allow flips", options.flip, (flip) => set({ flip })),
    checkbox("Sort categories", options.sort_categories, (on) => set({ sort_categories: on })),
  ];
}
