/** Keeps the keyboard focus inside a widget as its elements are replaced. */
import { CONTROLS } from "./roving";

const isUsable = (element: Element): boolean =>
  element.isConnected && !element.matches(":disabled, [hidden], [hidden] *");

const nameOf = (element: Element): string | null => element.ariaLabel ?? element.textContent;

/** Return the enabled, visible controls within an element. */
export const controlsIn = (parent: Element): HTMLElement[] =>
  [...parent.querySelectorAll<HTMLElement>(CONTROLS)].filter(isUsable);

/**
 * Run a change that may remove the focused element. If it does, focus the control of the same name,
 * or the nearest one: otherwise the next keys would be taken as the notebook's commands.
 */
export function keepingFocus<T>(root: HTMLElement, change: () => T): T {
  const focused = (): Element | null => (root.getRootNode() as Document).activeElement;
  const path: Element[] = [];
  for (let at = focused(); at && root.contains(at); at = at.parentElement) path.push(at);
  const result = change();
  const now = focused();
  if (!path.length || (now && root.contains(now) && isUsable(now))) return result;
  const near = path.slice(0, -1).flatMap(controlsIn);
  const successor =
    near.find((each) => nameOf(each) === nameOf(path[0])) ??
    near.find((each) => !each.tabIndex || each.className === path[0].className);
  (successor ?? root).focus({ preventScroll: true });
  return result;
}
