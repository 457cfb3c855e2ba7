/** Keyboard help for each part of a widget, and the shortcuts that work everywhere in it. */
import { button } from "../controls/controls";
import { withMenu } from "../controls/popover";
import { html, setAttributes } from "../dom/elements";
import type { View } from "../view";
import { focusCell, forwardHostShortcuts } from "./hostKeys";

export const AXIS_KEYS =
  "↑ ↓ choose an axis, F flips, B brushes, Delete clears, Enter opens its menu";
export const MOVABLE_AXIS_KEYS = `← → move it, ${AXIS_KEYS}`;
export const ROW_KEYS = "↑ ↓ read the rows, Enter pins one";
export const BOX_KEYS = "↑ ↓ choose, Space selects, Shift with ↑ ↓ reorders";
export const BRUSH_KEYS = "↑ ↓ move, finely with Shift; Tab goes to its ends; Delete removes";

/** Rows of the keyboard help: a part of a widget, and what its keys do. */
export type Keys = [part: string, keys: string][];

export const axisKeys = (ofTitle: string): Keys => [
  ["Axis title", ofTitle],
  ["Brush", BRUSH_KEYS],
  ["Category", BOX_KEYS],
];

const COMMON: Keys = [
  ["Legend, bars, lists", "Arrows choose, Enter presses"],
  ["Table of rows", ROW_KEYS],
  ["Anywhere", "Tab goes on, Ctrl+Z undoes, Ctrl+Shift+Z redoes, Escape closes or leaves"],
];

/**
 * Handle the global keys, and hide all but its own shortcuts from the notebook. Return the button
 * that opens the keyboard help.
 */
export function captureKeys(view: View, own: Keys): HTMLElement {
  const { root, store } = view;
  const entries = (): HTMLElement[] =>
    [...own, ...COMMON].flatMap(([part, keys]) => [
      html("dt", "", {}, part),
      html("dd", "", {}, keys),
    ]);
  const help = withMenu(
    view,
    button("? Keys", () => {}, "help"),
    "Keys",
    () => [html("dl", "keys", { tabindex: 0 }, ...entries())],
  );
  const stopPropagation = (event: Event): void => event.stopPropagation();
  const onkeydown = (event: KeyboardEvent): void => {
    stopPropagation(event);
    const key = event.key.toLowerCase();
    if (key === "escape") {
      if (!view.hover && !event.defaultPrevented) focusCell(root);
      view.setHover(null);
    }
    if ((event.target as Element).matches("textarea, [type=text], [type=search], [type=number]"))
      return;
    if (key === "?") help.click();
    else if ((event.ctrlKey || event.metaKey) && ["z", "y"].includes(key))
      store.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
    else return;
    event.preventDefault();
  };
  const showHelp = ({ type, target }: Event): void =>
    setAttributes(help, {
      "data-shown": type === "focusin" && (target as Element).matches(":focus-visible"),
    });
  forwardHostShortcuts(root);
  setAttributes(root, {
    onkeydown,
    onkeyup: stopPropagation,
    onkeypress: stopPropagation,
    onfocusin: showHelp,
    onfocusout: showHelp,
  });
  return help;
}
