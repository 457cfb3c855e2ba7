import type { Weights } from "../model/weights";
import type { Found } from "../model/wire";
import {
  button,
  checkbox,
  field,
  iconButton,
  needingPython,
  type Option,
  Select,
} from "../ui/controls";
import { type Child, html, setAttributes, setText } from "../ui/dom";
import { jobStatus } from "../ui/jobStatus";
import { withMenu } from "../ui/popover";
import type { View } from "../ui/view";
import { sameItems, scoreText } from "../util";
import { measureMenu, registryMenu } from "./menus";

const MOST_LISTED = 500;

interface Options {
  n_axes: number | null;
  first: string | null;
  flip: boolean;
}

/** "1.79, optimal", "40.8, within 8%", or how a dragged order compares with the one found. */
export function scoreSummary(
  order: string[],
  score: number,
  found: Found | null | undefined,
): string {
  const text = scoreText(score);
  if (!found || !sameItems(order.toSorted(), found.order.toSorted())) return text;
  const percent = (share: number): string =>
    `${share < 0.001 ? "0.1" : Number((Math.ceil(share * 1000) / 10).toPrecision(2))}%`;
  if (Math.abs(score - found.score) > 1e-9 * Math.abs(found.score)) {
    return found.isOptimal && score < found.score
      ? `${text} (optimum ${scoreText(found.score)})`
      : text;
  }
  if (found.isOptimal) return `${text}, optimal`;
  return found.bound
    ? `${text}, within ${percent((found.bound - score) / Math.abs(found.bound))}`
    : text;
}

/** The left of the plot's toolbar. */
export function optimizer(view: View, weights: () => Weights): Child[] {
  const { store } = view;
  const options: Options = { n_axes: null, first: null, flip: false };
  let method = "optimal";
  const savedOrder = (name: string): Found | undefined =>
    store.state._saved_orders?.find((saved) => saved.method === name);

  const optimize = (): void => {
    view.say("");
    const saved = savedOrder(method);
    if (saved) store.set({ order: saved.order, positions: saved.positions });
    else if (store.isOffline)
      view.say("Optimize needs Python, and this page was saved with no orders.");
    else
      store.send({
        type: "optimize",
        method,
        options: { ...options, measure: store.state.measure },
      });
  };
  const go = button("Optimize", optimize, "primary");
  const showMethods = registryMenu(
    view,
    "methods",
    "Method",
    () => method,
    (chosen) => {
      method = chosen;
    },
  );
  const more = iconButton("options", "Search options", () => {});
  const score = html("span", "score", { role: "status" });
  const status = jobStatus(view);
  view.add(showMethods, status.update, () => {
    const { order, measure, _result, _job_states } = store.state;
    const { pending, isSlow } = store.connection;
    const isWaiting = isSlow && pending.some(({ type }) => type === "optimize");
    const total = weights().score(order);
    setText(go, isWaiting ? "Waiting for Python…" : "Optimize");
    setAttributes(more, { "data-set": Object.values(options).some(Boolean) });
    setAttributes(score, {
      title: `The sum of ${measure.replaceAll("_", " ")} over adjacent axes`,
    });
    score.hidden = _job_states.length > 0;
    const isKnown = weights().measure === measure && !Number.isNaN(total);
    setText(score, isKnown ? scoreSummary(order, total, _result ?? savedOrder("optimal")) : "…");
  });
  const menu = (): Child[] => [needingPython(store.isOffline, ...optionControls(view, options))];
  return [
    go,
    measureMenu(view),
    showMethods(),
    withMenu(view, more, "Search options", menu),
    score,
    status.element,
  ];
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
  const names = [...new Set([...order, ..._table.candidates.slice(0, MOST_LISTED)])];
  const firsts: Option[] = [
    ["", "any"],
    ["auto", "the best column"],
    ...names.map((name): Option => [name, store.title(name)]),
  ];
  const first = new Select("First axis", (name) => set({ first: name || null }));
  return [
    field("Number of axes", count),
    field("First axis", first.show(firsts, options.first ?? "")),
    checkbox("Allow flips", options.flip, (flip) => set({ flip })),
  ];
}
