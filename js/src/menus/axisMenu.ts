/** The menu that opens from an axis's title. */
import { boundCheckbox } from "../controls/bound";
import { button, fieldOf, needingPython, type Option } from "../controls/controls";
import type { MenuContent } from "../controls/popover";
import { attempt, refusal, selectWithRefusals } from "../controls/refusals";
import { type Child, html, setAttributes } from "../dom/elements";
import { withToggled } from "../interact/spans";
import type { AxisGeometry } from "../layout/shape";
import type { Column } from "../model/column";
import { type Command, MISSING, scaleCommand } from "../model/wire";
import type { View } from "../view";
import { boundsForms } from "./boundsForms";
import { categoryList } from "./categoryList";
import { objectiveControls } from "./objectives";
import { orderByTarget } from "./orderByTarget";

/** What a plot lets the menu do to one of its axes. */
export interface AxisActions {
  flip(): void;
  hide?(): void;
  /** Brush the lines to the next axis by their rise, in axis heights. */
  brushSlope?(low: number, high: number): void;
}

const SLOPES: [string, number, number][] = [
  ["Rising", 0.05, 1],
  ["Level", -0.05, 0.05],
  ["Falling", -1, -0.05],
];

export function axisMenu(view: View, shape: AxisGeometry, actions: AxisActions): MenuContent {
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
      (column.axis.missing > 0 || filter.missing) &&
        boundCheckbox(
          view,
          "Missing values",
          () => store.filter(name).missing,
          () => store.setFilter(withToggled(store.filter(name), [], MISSING)),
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
  return [
    ...selectWithRefusals(
      view,
      "Scale",
      scales.map((scale): Option => [scale]),
      () => (store.column(name)?.axis ?? axis).scale,
      (scale) => scaleCommand(name, scale),
      close,
    ),
    needingPython(store.isOffline, boundsForms(view, column, close)),
  ];
}
