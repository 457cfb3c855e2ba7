/** Basic controls: icons, buttons, selects, checkboxes and labelled fields. */
import { type Attributes, type Child, fill, html, svg } from "../dom/elements";
import { changeDetector } from "../util";

const ICONS = {
  undo: "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",
  options: "M2 5h7m3 0h2M2 11h2m3 0h7M10.5 3v4M5.5 9v4",
  columns: "M3 2v12M8 2v12M13 2v12M3 10l5-5 5 4",
  table: "M2 3h12v10H2zM2 6.5h12M2 10h12M6.5 3v10",
  export: "M8 2v8M5 7l3 3 3-3M3 11v2.5h10V11",
  close: "m4.5 4.5 7 7m0-7-7 7",
  up: "M8 13V3M4.5 6.5 8 3l3.5 3.5",
  grip: "M4 5h8M4 8h8M4 11h8",
  caret: "m4.5 6.5 3.5 3.5 3.5-3.5",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  const attributes = { viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", "icon", attributes, svg("path", "", { d: ICONS[name] }));
}

export function button(
  label: Child,
  onclick: () => void,
  name = "",
  more: Attributes = {},
): HTMLButtonElement {
  return html("button", `button ${name}`, { type: "button", onclick, ...more }, label);
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  onclick: () => void,
): HTMLButtonElement {
  return button(icon(name), onclick, "quiet square", { "aria-label": label, title: label });
}

/** An option of a select. The description becomes its tooltip. */
export type Option = [value: string, label?: string, description?: string];

/** A `<select>` that rebuilds its options only when they change. */
export class Select {
  readonly element: HTMLSelectElement;
  private readonly changed = changeDetector();

  constructor(label: string, choose: (value: string) => void) {
    const onchange = (): void => choose(this.element.value);
    this.element = html("select", "select", { "aria-label": label, onchange });
  }

  show(options: Option[], chosen: string): HTMLSelectElement {
    if (this.changed(JSON.stringify(options))) {
      const one = ([value, label, title]: Option): Node =>
        html("option", "", { value, title }, label ?? value);
      fill(this.element, ...options.map(one));
    }
    if (this.element.value !== chosen) this.element.value = chosen;
    this.element.title = options.find(([value]) => value === chosen)?.[2] ?? "";
    return this.element;
  }
}

/** Make an option of a snake_case name, labelled with spaces. */
export const asWords = ([name, description]: [string, string]): Option => [
  name,
  name.replaceAll("_", " "),
  description,
];

export function field(label: string, control: Node): HTMLElement {
  return html("label", "field", {}, html("span", "", {}, label), control);
}

/** Create a field with one label for several controls. */
export function fieldOf(label: string, controls: Child[], more = {}, tag: "div" | "form" = "div") {
  const pair = html("span", "pair", {}, ...controls);
  return html(tag, "field", more, html("span", "", {}, label), pair);
}

/** Create a labelled select. */
export function choice<T extends string>(
  label: string,
  options: (T | [T, string])[],
  chosen: string,
  choose: (value: T) => void,
): HTMLElement {
  const listed = options.map((option): Option => (typeof option === "string" ? [option] : option));
  return field(label, new Select(label, (value) => choose(value as T)).show(listed, chosen));
}

export function checkbox(
  label: string,
  checked: boolean,
  toggle: (checked: boolean) => void,
): HTMLElement {
  const box = html("input", "", { type: "checkbox", checked, onchange: () => toggle(box.checked) });
  return html("label", "check", {}, box, html("span", "", { dir: "auto" }, label));
}

export const NEEDS_PYTHON = "This needs Python, and a saved page has none";

/** Group controls that need Python. In a saved page they are disabled, with the reason. */
export function needingPython(isOffline: boolean, ...controls: Child[]): HTMLElement {
  const title = isOffline && NEEDS_PYTHON;
  return html("fieldset", "group", { disabled: isOffline, title }, ...controls);
}
