/** Which end of an axis is best, and the Pareto front that follows. */

import { boundChoice } from "../controls/bound";
import { button, needingPython } from "../controls/controls";
import { html, setAttributes, setText } from "../dom/elements";
import type { Column } from "../model/column";
import type { Store } from "../model/store";
import type { Direction } from "../model/wire";
import type { View } from "../view";

const GOALS: [Direction | "", string][] = [
  ["", "none"],
  ["min", "minimise"],
  ["max", "maximise"],
];

const directionOf = (store: Store, name: string): Direction | "" =>
  store.state._objectives.find(([key]) => key === name)?.[1] ?? "";

/** Create the choice of objective. The menu stays open after it, to show the front's button. */
export function objectiveControls(view: View, column: Column, close: () => void): HTMLElement {
  const { store } = view;
  const { name } = column;
  const isSelected = (): boolean => store.state._linear.some(({ isFront }) => isFront);
  const front = button("", () => {
    close();
    store.set({ front: !isSelected() });
  });
  const refresh = (): void => {
    const goals = store.state._objectives.map(([key, goal]) => `${goal} ${store.title(key)}`);
    front.hidden = !directionOf(store, name);
    setText(front, isSelected() ? "Clear the front" : "Select the front");
    front.title = `The brushed rows that no other beats on all of: ${goals.join(", ")}`;
  };
  const controls = needingPython(
    store.isOffline,
    boundChoice(
      view,
      "Objective",
      GOALS,
      () => directionOf(store, name),
      (value) => store.send({ type: "entry", setting: "objectives", name, value: value || null }),
    ),
    front,
  );
  refresh();
  view.addWhileShown(controls, refresh);
  return controls;
}

/** The label "min" or "max" under the title of an axis that is an objective. */
export class ObjectiveMark {
  readonly element = html("span", "objective");

  show(store: Store, name: string): void {
    const direction = directionOf(store, name);
    setText(this.element, direction);
    setAttributes(this.element, {
      hidden: !direction,
      title: `An objective: ${direction === "min" ? "lower" : "higher"} is better`,
    });
  }
}
