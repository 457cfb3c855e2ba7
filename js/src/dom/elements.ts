/** DOM helpers. They build only from nodes and text, so users' text cannot become markup. */

type Value = string | number | boolean | null | undefined;
export type Attributes = Record<string, Value | ((event: never) => void)>;
export type Child = Node | string | null | false | undefined;

/** Set attributes. A function adds a listener; null, undefined or false removes the attribute. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      element.addEventListener(name.slice(2), value as EventListener);
    else if (value === null || value === undefined || value === false)
      element.removeAttribute(name);
    else {
      const text = value === true ? "" : String(value);
      if (element.getAttribute(name) !== text) element.setAttribute(name, text);
    }
  }
}

/** Replace an element's children, skipping falsy ones. */
export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

type Content = [name?: string, attributes?: Attributes, ...children: Child[]];

/** Set up a new element. `name` lists its CSS classes, without their "pcp-" prefix. */
function build<E extends Element>(element: E, [name = "", attributes, ...children]: Content): E {
  const classes = name.split(" ").flatMap((each) => (each ? `pcp-${each}` : []));
  setAttributes(element, { class: classes.join(" ") || null, ...attributes });
  fill(element, ...children);
  return element;
}

export const html = <K extends keyof HTMLElementTagNameMap>(tag: K, ...content: Content) =>
  build(document.createElement(tag), content);

export const svg = <K extends keyof SVGElementTagNameMap>(tag: K, ...content: Content) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), content);

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Return an SVG path through the points x, y, x, y, ... */
export const pathThrough = (points: number[]): string =>
  points
    .map((value, i) => `${i % 2 ? "," : i ? "L" : "M"}${Math.round(value * 100) / 100}`)
    .join("");

export const hasFocus = (element: Element): boolean => element.matches(":focus-within");

/** Set an element's children without moving the focused one, which would lose the focus. */
export function arrange(parent: Element, children: Element[]): void {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  if (children.every((child, i) => parent.children[i] === child)) return;
  const fixed = children.findIndex((child) => child.parentNode === parent && hasFocus(child));
  if (fixed >= 0) parent.prepend(...children.slice(0, fixed));
  parent.append(...children.slice(fixed + 1));
}

/** Return the pointer's position relative to an element, as d3.pointer does. */
export function pointIn(element: Element, event: MouseEvent): [number, number] {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

export const prefersReducedMotion = (): boolean =>
  matchMedia("(prefers-reduced-motion: reduce)").matches;
