/** The menus that the plot and the comparison share. */

import { boundCheckbox, boundChoice, whenSettled } from "../../controls/bound";
import {
  asWords,
  button,
  checkbox,
  needingPython,
  type Option,
  Select,
} from "../../controls/controls";
import type { MenuContent } from "../../controls/popover";
import { attempt, showAvailableOptions } from "../../controls/refusals";
import { type Child, fill, html, setAttributes } from "../../dom/elements";
import { Weights } from "../../model/weights";
import type { Command, Settings } from "../../model/wire";
import { countText, memo, toggled } from "../../util";
import type { View } from "../../view";

const MAX_LISTED = 200;
const SECTIONS = ["2", "3", "4", "5", "6", "8", "12", "clusters"];
const SHARES: [Settings["ribbon_share"], string][] = [
  ["section", "share of section"],
  ["all", "share of all rows"],
];

/** Return a getter of the current weights, which decodes them once for each change. */
export function weightSource({ store }: View): () => Weights {
  const decoded = memo<Weights>();
  return () => decoded([store.state._weights], () => new Weights(store.state._weights));
}

/**
 * Create a select of Python's measures or methods, and return the function that updates it. A saved
 * page disables the options for which it would refuse the command from `commandFor`.
 */
export function registryMenu(
  view: View,
  kind: "measures" | "methods",
  label: string,
  chosen: () => string,
  choose: (name: string) => void,
  commandFor: (name: string) => Command = () => ({ type: "menus" }),
): () => HTMLSelectElement {
  const { store } = view;
  const select = new Select(label, (name) => name && choose(name));
  setAttributes(select.element, {
    onfocus: () => store.isOffline || store.send({ type: "menus" }),
  });
  return () => {
    const unset: Option[] = chosen() ? [] : [["", "as shown"]];
    const options = [...unset, ...store.state._menus[kind].map(asWords)];
    showAvailableOptions(store, select, options, chosen(), commandFor);
    return select.element;
  };
}

export function measureMenu(view: View): HTMLElement {
  const { store } = view;
  const command = (measure: string): Command => ({ type: "set", changes: { measure } });
  const setOrder = registryMenu(
    view,
    "measures",
    "Measure",
    () => store.state.measure,
    (measure) => attempt(view, command(measure)),
    command,
  );
  view.add(setOrder);
  return setOrder();
}

/** Create the View menu's controls for the shapes of axes and lines, and for histograms. */
export function geometryControls(view: View): Child[] {
  const { store } = view;
  const { isOffline } = store;
  const set =
    <K extends keyof Settings>(name: K) =>
    (value: Settings[K]): void =>
      store.set({ [name]: value });
  const sections = (): string => String(store.state.sections);
  const setSections = (value: string): void =>
    store.set({ sections: value === "clusters" ? value : Number(value) });
  const forBundles = needingPython(
    isOffline,
    boundChoice(view, "Sections", [...new Set([...SECTIONS, sections()])], sections, setSections),
  );
  const forRibbons = boundChoice(
    view,
    "Ribbons",
    SHARES,
    () => store.state.ribbon_share,
    set("ribbon_share"),
  );
  const showThoseThatApply = (): void => {
    forRibbons.hidden = store.state.lines !== "ribbons";
    forBundles.hidden = forRibbons.hidden && store.state.lines !== "bundled";
  };
  showThoseThatApply();
  view.addWhileShown(forBundles, showThoseThatApply);
  return [
    boundChoice(
      view,
      "Axes",
      ["straight", "arc", ["double-arc", "double arc"]],
      () => store.state.axis_shape,
      set("axis_shape"),
    ),
    boundChoice(
      view,
      "Lines",
      ["straight", "curved", "bundled", "ribbons"],
      () => store.state.lines,
      set("lines"),
    ),
    forBundles,
    forRibbons,
    boundCheckbox(view, "Histograms", () => store.state.histograms, set("histograms")),
  ];
}

/** Create the searchable checklist of the columns to show as axes. */
export function columnPicker(
  view: View,
  getOrder: () => string[],
  setOrder: (order: string[]) => void,
): MenuContent {
  const { store } = view;
  return () => {
    const { candidates, others } = store.state._table;
    const all = [
      ...new Set([
        ...(store.state._table.isWide ? getOrder() : []),
        ...candidates,
        ...others,
        ...getOrder(),
      ]),
    ];
    const list = html("div", "list");
    const hint = html("div", "hint", { role: "status" });
    const matching = (): string[] => {
      const wanted = search.value.trim().toLowerCase();
      return all.filter((name) => `${name}\n${store.title(name)}`.toLowerCase().includes(wanted));
    };
    const refresh = (): void => {
      const names = matching();
      const boxes = names.slice(0, MAX_LISTED).map((name) =>
        checkbox(store.title(name), getOrder().includes(name), () => {
          const order = toggled(getOrder(), name);
          if (order.length) return setOrder(order);
          search.focus();
          refresh();
          hint.textContent = "The last axis cannot be hidden.";
        }),
      );
      fill(list, ...boxes);
      const rest = names.length - MAX_LISTED;
      hint.textContent =
        rest > 0
          ? `${countText(rest)} more; search to find them.`
          : names.length
            ? ""
            : "No column matches.";
    };
    const search = html("input", "input", {
      type: "search",
      placeholder: "Search columns",
      "aria-label": "Search columns",
      oninput: refresh,
    });
    const showMatching = (): void => {
      const names = matching().filter((name) => search.value || !others.includes(name));
      if (names.length) setOrder(names);
      refresh();
    };
    refresh();
    whenSettled(view, list, () => {
      const [names, axes] = [matching(), new Set(getOrder())];
      for (const [i, box] of list.querySelectorAll("input").entries())
        box.checked = axes.has(names[i]);
    });
    return [search, list, hint, button("Show all that match", showMatching)];
  };
}
