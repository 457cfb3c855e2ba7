/** Keyboard control and the spoken description of the XY plot's box. */
import { middleSpan, nudged } from "../../../interact/brushing";
import { withSpan } from "../../../interact/spans";
import type { Store } from "../../../model/store";
import { HIGH, LOW } from "../../../model/wire";
import { sendBox } from "./box";
import type { Ruler } from "./ruler";

export const XY_BOX_KEYS = "Arrows move it, Shift with them resizes, Delete removes";

const ARROWS = ["ArrowLeft", "ArrowRight", "ArrowDown", "ArrowUp"];

export function boxText(store: Store, rulers: Ruler[]): string {
  const sides = rulers.flatMap(({ column }) =>
    store
      .filter(column.name)
      .spans.map(
        ({ low, high }) =>
          `${store.title(column.name)} ${column.textAt(low)} to ${column.textAt(high)}`,
      ),
  );
  return ["Box", ...sides].join(", ");
}

/** Put the box over the middle of both columns or, with `isRemoved`, remove it. */
export function resetBox(store: Store, rulers: Ruler[], isRemoved = false): void {
  const filters = rulers.map(({ column }) => ({
    name: column.name,
    spans: isRemoved ? [] : [middleSpan(column)],
    missing: false,
  }));
  sendBox(store, rulers, filters);
}

/** Move the box, or with Shift only its right or upper side. Return whether the key was handled. */
export function boxByKey(store: Store, rulers: Ruler[], event: KeyboardEvent): boolean {
  const arrow = ARROWS.indexOf(event.key);
  if (arrow >= 0) {
    const { column, isFlipped } = rulers[arrow >> 1];
    const filter = store.filter(column.name);
    const grip = event.shiftKey ? (isFlipped ? "low" : "high") : "whole";
    const steps = (arrow % 2 ? 1 : -1) * (isFlipped ? -1 : 1);
    const span = nudged(column, filter.spans[0] ?? { low: LOW, high: HIGH }, grip, steps);
    store.setFilter(withSpan(filter, 0, span));
  } else if (["Delete", "Backspace"].includes(event.key)) resetBox(store, rulers, true);
  else return false;
  return true;
}
