/** The View menu: colour, opacity, sizes, facets, title and theme. */
import { bindToStore, boundChoice } from "../controls/bound";
import { button, field, fieldOf, needingPython, type Option, Select } from "../controls/controls";
import { selectWithRefusals, whatNeedsPython } from "../controls/refusals";
import { type Child, html } from "../dom/elements";
import type { Command, Settings } from "../model/wire";
import { lineOpacity } from "../raster/tone";
import { uniqueId } from "../util";
import type { View } from "../view";
import { tradeoffSlider } from "./tradeoff";

const MAX_LISTED = 500;
const FONT_SIZES = [9, 10, 11, 12, 14, 16, 18, 20, 24];
const LINE_WIDTHS = [0.5, 0.75, 1, 1.5, 2, 3, 4];
const ALIGNMENTS: [Settings["align"], string][] = [
  ["range", "each its own range"],
  ["shared", "one shared scale"],
  ["zscore", "means level (z-scores)"],
];

/** Create the part of the View menu that every widget has. */
export function commonViewControls(view: View): Child[] {
  const { store } = view;
  const { colormap, _style } = store.state;
  const mapName = paletteName(colormap);
  const maps = [...new Set(["automatic", ..._style.colormaps, mapName])];
  const chooseMap = (name: string): void =>
    store.set({ colormap: name === "automatic" ? null : name === mapName ? colormap : name });
  return [
    categoryChoice(view),
    needingPython(
      store.isOffline,
      boundChoice(
        view,
        "Align",
        ALIGNMENTS,
        () => store.state.align,
        (align) => store.set({ align }),
      ),
      facetChoice(view),
    ),
    ...colorChoice(view),
    needingPython(
      store.isOffline,
      boundChoice(view, "Palette", maps, () => paletteName(store.state.colormap), chooseMap),
      tradeoffSlider(view),
    ),
    opacitySlider(view),
    fieldOf("Sizes", [
      sizeChoice(view, "font_size", "Font size", "text", FONT_SIZES),
      sizeChoice(view, "line_width", "Line width", "lines", LINE_WIDTHS),
    ]),
    titleField(view),
    boundChoice(
      view,
      "Theme",
      ["auto", "light", "dark"],
      () => store.state.theme,
      (theme) => store.set({ theme }),
    ),
    whatNeedsPython(view),
  ];
}

const paletteName = (colormap: unknown): string =>
  typeof colormap === "string" || colormap === null ? (colormap ?? "automatic") : "your own";

function categoryChoice(view: View): Child {
  const { store } = view;
  const { category_style: style, _table } = store.state;
  const choose = (chosen: typeof style): void => store.set({ category_style: chosen });
  if (!style || !_table.hasCategories) return null;
  return boundChoice(
    view,
    "Categories",
    ["boxes", "points"],
    () => store.state.category_style,
    choose,
  );
}

function facetChoice(view: View): Child {
  const { store } = view;
  const { facet, _table } = store.state;
  const names = new Set([..._table.classes.slice(0, MAX_LISTED), ...(facet ? [facet] : [])]);
  if (facet === undefined || !names.size) return null;
  const options = [...names].map((name): [string, string] => [`:${name}`, store.title(name)]);
  const read = (): string => (store.state.facet === null ? "none" : `:${store.state.facet}`);
  return boundChoice(view, "Facet", ["none", ...options], read, (value) =>
    store.set({ facet: value === "none" ? null : value.slice(1) }),
  );
}

function sizeChoice(
  view: View,
  setting: "font_size" | "line_width",
  label: string,
  what: string,
  usual: number[],
): HTMLElement {
  const { store } = view;
  const size = store.state[setting];
  const sizes = [...new Set([...usual, size ?? usual[0]])].sort((a, b) => a - b);
  const options = sizes.map((each): Option => [String(each), `${what} ${each}`, `${label} in px`]);
  const select = new Select(label, (value) => store.set({ [setting]: Number(value) || null }));
  const read = (): string => String(store.state[setting] ?? "auto");
  return bindToStore(
    view,
    select.show([["auto", `${what} auto`, label], ...options], read()),
    read,
  );
}

function titleField(view: View): HTMLElement {
  const { store } = view;
  // All typing while the menu is open is one step of undo.
  const gesture = uniqueId();
  const input = html("input", "input", {
    type: "text",
    value: store.state.title,
    dir: "auto",
    "aria-label": "Title",
    oninput: () => store.set({ title: input.value }, gesture),
  });
  return bindToStore(view, field("Title", input), () => store.state.title);
}

function colorChoice(view: View): Child[] {
  const { store } = view;
  const { _table, _paint, _engine } = store.state;
  const isOwn = [..._table.candidates, ..._table.others].includes("clusters");
  const found = _engine || isOwn ? [] : ["clusters"];
  const current = _paint.column === null ? [] : [_paint.column];
  const names = [...new Set([..._table.candidates.slice(0, MAX_LISTED), ...current, ...found])];
  const options: Option[] = [
    ["none", "one colour"],
    ...names.map((name): Option => [`:${name}`, store.title(name)]),
  ];
  if (!names.includes("neighbors")) options.push([":neighbors", "like rows alike"]);
  const read = (): string => {
    const { title, column } = store.state._paint;
    return title ? `:${column ?? "neighbors"}` : "none";
  };
  const command = (value: string): Command => ({
    type: "set",
    changes: { color: value === "none" ? null : value.slice(1) },
  });
  return selectWithRefusals(view, "Colour by", options, read, command);
}

function opacitySlider(view: View): HTMLElement {
  const { store } = view;
  // The square gives the faint end, where the eye is keenest, more of the slider.
  const sliderValue = (chosen: number | null): number =>
    Math.sqrt(lineOpacity(store.state._style, view.layers.focus, chosen));
  const opacityAt = (at: number): number => Number((at ** 2).toPrecision(2));
  let gesture = uniqueId();
  const slider = html("input", "", {
    type: "range",
    min: 0.05,
    max: 1,
    step: 0.01,
    value: sliderValue(store.state.opacity),
    "aria-label": "Opacity",
    oninput: () => {
      store.set({ opacity: opacityAt(slider.valueAsNumber) }, gesture);
      view.moved();
    },
    onchange: () => {
      gesture = uniqueId();
    },
  });
  const reset = (): void => {
    store.set({ opacity: null });
    slider.valueAsNumber = sliderValue(null);
  };
  const automatic = button("Auto", reset, "", { "aria-label": "Auto opacity" });
  // Neighbouring steps may round to one opacity, and the slider must stay on the one chosen.
  const read = (): number =>
    opacityAt(slider.valueAsNumber) === store.state.opacity
      ? slider.valueAsNumber
      : sliderValue(store.state.opacity);
  return bindToStore(view, fieldOf("Opacity", [slider, automatic]), read);
}
