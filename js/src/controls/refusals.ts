/** Controls that work only in part in a saved page. Unavailable options are disabled. */

import { type Child, html } from "../dom/elements";
import type { Store } from "../model/store";
import type { Command } from "../model/wire";
import type { View } from "../view";
import { bindToStore } from "./bound";
import { field, NEEDS_PYTHON, type Option, Select } from "./controls";

const ALWAYS_NEEDS_PYTHON =
  "Ranges, typed brushes, alignment, facets, palettes, sections, the order of categories, " +
  "objectives, Keep, Exclude, what sets a selection apart, most measures and methods, and the " +
  "options of a search need Python, and a saved page has none.";

/** Return why a saved page cannot apply a command, or "" if it can be sent. */
export function refusal(store: Store, command: Command): string {
  return store.isOffline ? (store.standIn?.refusal(command) ?? NEEDS_PYTHON) : "";
}

/** Send a command, or show why it is refused: its control may be out of date. */
export function attempt(view: View, command: Command): void {
  const reason = refusal(view.store, command);
  if (reason) view.showMessage(reason);
  else view.store.send(command);
}

/** Update a select with the refused options disabled, and return the distinct reasons. */
export function showAvailableOptions(
  store: Store,
  select: Select,
  options: Option[],
  chosen: string,
  commandFor: (value: string) => Command,
): string[] {
  const reasons = options.map(([value]) =>
    value === chosen ? "" : refusal(store, commandFor(value)),
  );
  const element = select.show(
    options.map(([value, label, about], i) => [value, label, reasons[i] || about]),
    chosen,
  );
  if (!store.isOffline) return [];
  for (const [i, reason] of reasons.entries()) element.options[i].disabled = Boolean(reason);
  const given = reasons.filter(Boolean);
  element.disabled = given.length > 0 && given.length >= options.length - 1;
  if (element.disabled) element.title = given[0];
  return [...new Set(given)];
}

/** Create a labelled select, followed by notes on how to get its disabled options. */
export function selectWithRefusals(
  view: View,
  label: string,
  options: Option[],
  read: () => string,
  commandFor: (value: string) => Command,
  close = (): void => {},
): Child[] {
  const select = new Select(label, (value) => {
    close();
    attempt(view, commandFor(value));
  });
  const reasons = showAvailableOptions(view.store, select, options, read(), commandFor);
  const actionable = reasons.filter((reason) => reason !== NEEDS_PYTHON && / Python/.test(reason));
  return [bindToStore(view, field(label, select.element), read), ...actionable.map(note)];
}

/** Create the list of what needs Python, for the end of a saved page's View menu. */
export function whatNeedsPython({ store }: View): Child {
  if (!store.isOffline) return null;
  const notes = [...(store.standIn?.limits ?? []), ALWAYS_NEEDS_PYTHON].map(note);
  const summary = html("summary", "hint", {}, "What needs Python");
  return html("details", "group", {}, summary, ...notes);
}

function note(text: string): HTMLElement {
  const element = html("div", "hint", { role: "note" }, text);
  // It wraps to the menu's width, and does not set it.
  Object.assign(element.style, { contain: "inline-size", marginBlock: "3px" });
  return element;
}
