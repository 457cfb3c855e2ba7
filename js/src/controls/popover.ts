/** Popover menus. A view has at most one open. */
import { type Child, html, setAttributes } from "../dom/elements";
import { controlsIn } from "../dom/focus";
import { addRovingFocus } from "../dom/roving";
import { clamp } from "../util";
import type { View } from "../view";

export type MenuContent = (close: () => void) => Child[];

export function closeMenu({ root }: View): void {
  root.dispatchEvent(new Event("pcp-close-menu"));
}

/** Open a menu under an element, within the root, or close the one that is open there. */
export function toggleMenu(
  view: View,
  anchor: HTMLElement,
  label: string,
  content: MenuContent,
): void {
  const { root } = view;
  const wasOpen = anchor.getAttribute("aria-expanded") === "true";
  closeMenu(view);
  if (wasOpen) return;
  // A key may open a menu from elsewhere.
  const opener = root.querySelector<HTMLElement>(":focus-visible") ?? anchor;
  const open = new AbortController();
  const { signal } = open;
  const close = (): void => {
    if (signal.aborted) return;
    open.abort();
    if (menu.matches(":focus-within"))
      (opener.isConnected ? opener : root).focus({ preventScroll: true });
    setAttributes(anchor, { "aria-expanded": "false" });
    menu.remove();
  };
  const menu = html(
    "div",
    "menu",
    { role: "dialog", "aria-label": label, tabindex: -1 },
    ...content(close),
  );
  for (const list of menu.querySelectorAll(".pcp-list"))
    addRovingFocus(list, "input", "input, button");
  const stops = (): HTMLElement[] => controlsIn(menu).filter((each) => !each.tabIndex);
  const onKey = (event: KeyboardEvent): void => {
    const { key, shiftKey, target } = event;
    if (key !== "Escape" && !(key === "Tab" && target === stops().at(shiftKey ? 0 : -1))) return;
    close();
    // Tab goes on to what follows the menu's button.
    if (key === "Escape" || shiftKey) event.preventDefault();
  };
  const isOutside = (event: Event): boolean =>
    !event.composedPath().some((target) => target === menu || target === anchor);
  view.signal.addEventListener("abort", close, { signal });
  root.addEventListener("pcp-close-menu", close, { signal });
  root.addEventListener("keydown", onKey, { signal, capture: true });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, (event) => isOutside(event) && close(), {
      signal,
      capture: true,
    });
  }
  root.addEventListener("focusin", (event) => isOutside(event) && close(), { signal });
  root.append(menu);
  const [box, from] = [root.getBoundingClientRect(), anchor.getBoundingClientRect()];
  menu.style.maxHeight = `${box.height - 8}px`;
  const below = from.bottom - box.top + 4;
  if (box.height - below > 260) menu.style.maxHeight = `${box.height - below - 4}px`;
  menu.style.left = `${clamp(from.left - box.left, 4, box.width - menu.offsetWidth - 6)}px`;
  menu.style.top = `${clamp(below, 4, box.height - menu.offsetHeight - 4)}px`;
  setAttributes(anchor, { "aria-expanded": "true" });
  view.setHover(null);
  (stops()[0] ?? menu).focus({ preventScroll: true });
}

/** Make an element toggle a menu when clicked, and return the element. */
export function withMenu(
  view: View,
  anchor: HTMLElement,
  label: string,
  content: MenuContent,
): HTMLElement {
  const onclick = (): void => toggleMenu(view, anchor, label, content);
  setAttributes(anchor, { "aria-haspopup": "dialog", "aria-expanded": "false", onclick });
  return anchor;
}
