/** Controls that a saved page can serve in part. What it cannot serve is off, and says why. */

import { type Child, html } from "../dom/elements";
import type { Store } from "../model/store";
import type { Command } from "../model/wire";
import type { View } from "../view";
import { bound } from "./bound";
import { field, NEEDS_PYTHON, type Option, Select } from "./controls";

const STILL_NEEDING =
  "Ranges, typed brushes, alignment, facets, palettes, sections, the order of categories, " +
  "objectives, Keep, Exclude, what sets a selection apart and the options of a search need " +
  "Python, and a saved page has none.";

/** "" where the command can be sent. */
export function refusal(store: Store, command: Command): string {
  return store.isOffline ? (store.standIn?.refusal(command) ?? NEEDS_PYTHON) : "";
}

/** For a control that may have been drawn before the last change. */
export function attempt(view: View, command: Command): void {
  const reason = refusal(view.store, command);
  if (reason) view.say(reason);
  else view.store.send(command);
}

/** Shows a menu with the options that are refused turned off, and returns their reasons. */
export function showServed(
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

/** A field of a menu. Under it stands what the reader can do about the options that are off. */
export function servedField(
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
  const reasons = showServed(view.store, select, options, read(), commandFor);
  const telling = reasons.filter((reason) => reason !== NEEDS_PYTHON && / Python/.test(reason));
  return [bound(view, field(label, select.element), read), ...telling.map(note)];
}

/** For the foot of a saved page's View menu. */
export function whatNeedsPython({ store }: View): Child {
  if (!store.isOffline) return null;
  const notes = [...(store.standIn?.limits ?? []), STILL_NEEDING].map(note);
  const summary = html("summary", "hint", {}, "What needs Python");
  return html("details", "group", {}, summary, ...notes);
}

function note(text: string): HTMLElement {
  const element = html("div", "hint", { role: "note" }, text);
  // It wraps to the menu's width, and does not set it.
  Object.assign(element.style, { contain: "inline-size", marginBlock: "3px" });
  return element;
}
