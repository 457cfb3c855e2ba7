import type { AxisShape } from "../draw/shape";
import { withToggled } from "../interact/spans";
import type { Column } from "../model/column";
import { type Command, MISSING, scaling } from "../model/wire";
import { categoryList } from "./categoryList";
import { button, checkbox, fieldOf, needingPython, type Option } from "./controls";
import { type Child, html, setAttributes } from "./dom";
import { objectiveControls } from "./objectives";
import { orderByTarget } from "./orderByTarget";
import type { MenuContent } from "./popover";
import { attempt, refusal, servedField } from "./refusals";
import type { View } from "./view";

export interface AxisActions {
  flip(): void;
  hide?(): void;
  /** Brushes the lines to the next axis by their rise, in axis heights. */
  brushSlope?(low: number, high: number): void;
}

const SLOPES: [string, number, number][] = [
  ["Rising", 0.05, 1],
  ["Level", -0.05, 0.05],
  ["Falling", -1, -0.05],
];

export function axisMenu(view: View, shape: AxisShape, actions: AxisActions): MenuContent {
  const { store } = view;
  const { column, flipped } = shape;
  const { name } = column;
  return (close) => {
    const action = (label: string, act: () => void): HTMLElement =>
      button(label, () => {
        close();
        act();
      });
    const { hide, brushSlope } = actions;
    const filter = store.filter(name);
    const slopes =
      brushSlope && SLOPES.map(([label, low, high]) => action(label, () => brushSlope(low, high)));
    const coloring: Command = { type: "set", changes: { color: name } };
    const colorBy = action("Colour by", () => attempt(view, coloring));
    const title = refusal(store, coloring) || null;
    setAttributes(colorBy, { disabled: Boolean(title), title });
    return [
      html("div", "menu-title", { dir: "auto" }, store.title(name)),
      html("div", "pair", {}, action("Flip", actions.flip), colorBy, hide && action("Hide", hide)),
      orderByTarget(view, name, close),
      ...(column.isCategory
        ? categoryList(view, column, flipped)
        : numberControls(view, column, close)),
      column.axis.missing > 0 &&
        checkbox("Missing values", filter.missing, () =>
          store.setFilter(withToggled(store.filter(name), [], MISSING)),
        ),
      (!column.isCategory || column.axis.isOrdered) && objectiveControls(view, column, close),
      slopes && fieldOf("Slope", slopes, { role: "group", "aria-label": "Slope to the next axis" }),
      (filter.missing || filter.spans.length > 0) &&
        action("Clear brushes", () => store.clearFilter(name)),
    ];
  };
}

function numberControls(view: View, column: Column, close: () => void): Child[] {
  const { store } = view;
  const { name, axis, kind } = column;
  const scales = ["linear", ...(kind === "time" ? [] : ["log", "symlog"]), "quantile", "robust"];
  const bounds = (
    label: string,
    values: (string | undefined)[],
    apply: (ends: (string | null)[]) => void,
  ): HTMLElement => {
    const inputs = ["from", "to"].map((side, i) =>
      html("input", "input", {
        type: "text",
        value: values[i],
        placeholder: axis.ends?.[i],
        "aria-label": `${label} ${side}`,
      }),
    );
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      close();
      apply(inputs.map((input) => input.value.trim() || null));
    };
    const named = { type: "submit", "aria-label": `Set ${label.toLowerCase()}` };
    const set = html("button", "button", named, "Set");
    return fieldOf(label, [...inputs, set], { onsubmit, "data-kind": kind }, "form");
  };
  const [span] = store.filter(name).spans;
  return [
    ...servedField(
      view,
      "Scale",
      scales.map((scale): Option => [scale]),
      axis.scale,
      (scale) => scaling(name, scale),
      close,
    ),
    needingPython(
      store.isOffline,
      bounds("Range", axis.range, (ends) =>
        store.setEntry("ranges", name, ends.some(Boolean) ? ends : null),
      ),
      bounds("Brush", [span?.from?.text, span?.to?.text], (ends) =>
        ends.some(Boolean)
          ? store.send({ type: "typed_brush", name, ends })
          : store.clearFilter(name),
      ),
    ),
  ];
}
