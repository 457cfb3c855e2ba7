/** Roving tabindex: makes a group of controls one tab stop, with arrow keys inside it. */
import { clamp } from "../util";
import { setAttributes } from "./elements";

export const CONTROLS = "button, input, select, textarea, summary, [tabindex]";

const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -1e9,
  End: 1e9,
};

/**
 * Make Tab visit only one child of `group`, stopping at the elements in it that match `stops`. The
 * arrow keys move between the elements that match `lead`. Return `group`.
 */
export function addRovingFocus<E extends Element>(group: E, lead = "button", stops = lead): E {
  let current: Element | undefined;
  const leads = (): HTMLElement[] => [...group.querySelectorAll<HTMLElement>(lead)];
  const childWith = (part: unknown): Element | undefined =>
    [...group.children].find((child) => child.contains(part as Node));
  const refresh = (): void => {
    current = childWith(current) ?? childWith(leads()[0]);
    for (const each of group.querySelectorAll(CONTROLS))
      setAttributes(each, { tabindex: current?.contains(each) && each.matches(stops) ? 0 : -1 });
  };
  new MutationObserver(refresh).observe(group, { childList: true });
  refresh();
  setAttributes(group, {
    onfocusin: (event: Event) => {
      current = event.target as Element;
      refresh();
    },
    onkeydown: (event: KeyboardEvent) => {
      // The child may have new parts, such as a brush.
      if (event.key === "Tab") refresh();
      const all = leads();
      const [index, step] = [all.indexOf(event.target as HTMLElement), STEPS[event.key]];
      if (index < 0 || !step || event.defaultPrevented) return;
      event.preventDefault();
      all[clamp(index + step, 0, all.length - 1)].focus();
    },
  });
  return group;
}
