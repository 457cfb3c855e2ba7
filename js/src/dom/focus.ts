import { CONTROLS } from "./roving";

const isUsable = (element: Element): boolean =>
  element.isConnected && !element.matches(":disabled, [hidden], [hidden] *");

const nameOf = (element: Element): string | null => element.ariaLabel ?? element.textContent;

export const controlsIn = (parent: Element): HTMLElement[] =>
  [...parent.querySelectorAll<HTMLElement>(CONTROLS)].filter(isUsable);

/**
 * Makes a change that may take away what has the focus. It goes to the element's successor of the
 * same name, or to the nearest control: left on the page, the next keys would be a notebook's commands.
 */
export function keepingFocus<T>(root: HTMLElement, change: () => T): T {
  const focused = (): Element | null => (root.getRootNode() as Document).activeElement;
  const path: Element[] = [];
  for (let at = focused(); at && root.contains(at); at = at.parentElement) path.push(at);
  const result = change();
  const now = focused();
  if (!path.length || (now && root.contains(now) && isUsable(now))) return result;
  const near = path.slice(0, -1).flatMap(controlsIn);
  const heir =
    near.find((each) => nameOf(each) === nameOf(path[0])) ??
    near.find((each) => !each.tabIndex || each.className === path[0].className);
  (heir ?? root).focus({ preventScroll: true });
  return result;
}
