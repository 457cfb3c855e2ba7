/** Menu controls that follow the store, so that a refused or undone value does not stay on show. */

import { hasFocus, html } from "../dom/elements";
import type { Store } from "../model/store";
import type { View } from "../view";
import { checkbox, choice } from "./controls";

/** Return whether Python has yet to apply a command, not counting a tour's poses. */
export const hasPendingCommands = ({ isOffline, connection }: Store): boolean =>
  !isOffline && connection.pending.some(({ type }) => type !== "pose");

/** Call `show` at each frame while a control is displayed and no change is pending. */
export function whenSettled(view: View, control: Element, show: () => void): void {
  const { store } = view;
  view.addWhileShown(control, () => {
    const isChanging = store.state._job_states.some(({ changes }) => changes);
    if (!isChanging && !hasPendingCommands(store)) show();
  });
}

/** Keep an input or a select, or the one within a field, at the value of `read`. Return `field`. */
export function bindToStore<E extends HTMLElement>(
  view: View,
  field: E,
  read: () => string | number | boolean,
): E {
  const control = (field.querySelector("input, select") ?? field) as HTMLInputElement;
  whenSettled(view, field, () => {
    const value = read();
    if (typeof value === "boolean") control.checked = value;
    else if (control.value !== String(value) && !isBeingEdited(control)) show(control, `${value}`);
  });
  return field;
}

const isBeingEdited = (control: HTMLInputElement): boolean =>
  control.type === "text" ? hasFocus(control) : control.matches("[type=range]:active");

function show(control: HTMLInputElement, value: string): void {
  control.value = value;
  // Python may set a value that the menu did not offer when it opened.
  if (control instanceof HTMLSelectElement && control.selectedIndex < 0)
    control.append(html("option", "", { selected: true }, value));
}

export function boundChoice<T extends string>(
  view: View,
  label: string,
  options: (T | [T, string])[],
  read: () => string,
  choose: (value: T) => void,
): HTMLElement {
  return bindToStore(view, choice(label, options, read(), choose), read);
}

export function boundCheckbox(
  view: View,
  label: string,
  read: () => boolean,
  toggle: (checked: boolean) => void,
): HTMLElement {
  return bindToStore(view, checkbox(label, read(), toggle), read);
}
