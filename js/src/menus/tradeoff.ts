/** The slider for the `tradeoff` setting, between false and missed neighbours. */
import { whenSettled } from "../controls/bound";
import { fieldOf } from "../controls/controls";
import { html, setText } from "../dom/elements";
import type { View } from "../view";

const MEANING =
  "Of neighbour layouts and colours: " +
  "to the left, fewer false neighbours; to the right, fewer missed";

/** Create the slider. It applies on release, as each value costs Python a new layout. */
export function tradeoffSlider(view: View): HTMLElement {
  const { store } = view;
  const readout = html("span", "", { "aria-hidden": "true" }, store.state.tradeoff.toFixed(2));
  const slider = html("input", "", {
    type: "range",
    min: 0,
    max: 1,
    step: 0.05,
    value: store.state.tradeoff,
    "aria-label": "Neighbour trade-off",
    oninput: () => {
      readout.textContent = slider.valueAsNumber.toFixed(2);
    },
    onchange: () => store.set({ tradeoff: slider.valueAsNumber }),
  });
  whenSettled(view, slider, () => {
    if (slider.matches(":active")) return;
    slider.valueAsNumber = store.state.tradeoff;
    setText(readout, store.state.tradeoff.toFixed(2));
  });
  return fieldOf("Neighbours", [slider, readout], { title: MEANING });
}
