import { lineOpacity } from "../draw/tone";
import { uniqueId } from "../util";
import { button, choice, field, fieldOf, needingPython, type Option, Select } from "./controls";
import { type Child, html } from "./dom";
import type { View } from "./view";

const MOST_LISTED = 500;

/** The part of the View menu that every widget has. */
export function commonViewControls(view: View): Child[] {
  const { store } = view;
  const { theme, colormap, _style } = store.state;
  const mapName =
    typeof colormap === "string" || colormap === null ? (colormap ?? "automatic") : "your own";
  const maps = [...new Set(["automatic", ..._style.colormaps, mapName])];
  const chooseMap = (name: string): void =>
    store.set({ colormap: name === "automatic" ? null : name === mapName ? colormap : name });
  return [
    needingPython(store.isOffline, colorChoice(view), choice("Palette", maps, mapName, chooseMap)),
    opacitySlider(view),
    choice("Theme", ["auto", "light", "dark"], theme, (chosen) => store.set({ theme: chosen })),
  ];
}

function colorChoice({ store }: View): HTMLElement {
  const { _table, _paint } = store.state;
  const current = _paint.column === null ? [] : [_paint.column];
  const names = [...new Set([..._table.candidates.slice(0, MOST_LISTED), ...current])];
  const options: Option[] = [
    ["none", "one colour"],
    ...names.map((name): Option => [`:${name}`, store.title(name)]),
  ];
  if (!names.includes("neighbors")) options.push([":neighbors", "like rows alike"]);
  const chosen = `:${_paint.column ?? "neighbors"}`;
  const select = new Select("Colour by", (value) =>
    store.set({ color: value === "none" ? null : value.slice(1) }),
  );
  return field("Colour by", select.show(options, _paint.title ? chosen : "none"));
}

function opacitySlider(view: View): HTMLElement {
  const { store } = view;
  // The square gives the faint end, where the eye is keenest, more of the slider.
  const place = (chosen: number | null): number =>
    Math.sqrt(lineOpacity(store.state._style, view.layers.focus, chosen));
  let gesture = uniqueId();
  const slider = html("input", "", {
    type: "range",
    min: 0.05,
    max: 1,
    step: 0.01,
    value: place(store.state.opacity),
    "aria-label": "Opacity",
    oninput: () => {
      store.set({ opacity: Number((slider.valueAsNumber ** 2).toPrecision(2)) }, gesture);
      view.moved();
    },
    onchange: () => {
      gesture = uniqueId();
    },
  });
  const reset = (): void => {
    store.set({ opacity: null });
    slider.valueAsNumber = place(null);
  };
  const automatic = button("Auto", reset, "", { "aria-label": "Auto opacity" });
  return fieldOf("Opacity", [slider, automatic]);
}
