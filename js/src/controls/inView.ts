/** Keeps a floating element visible while the notebook scrolls. */
import { clamp } from "../util";
import type { View } from "../view";

const MARGIN = { top: 8, bottom: 40 };

/**
 * Return a function that shifts an element into the part of the widget that is on screen, and
 * shifts it again on every scroll. `position: sticky` cannot, as a notebook's output is a scroll
 * container of its own. An IntersectionObserver sees the clipping of all containers and frames.
 */
export function keepInView({ root, signal }: View, element: HTMLElement): () => void {
  let shift = 0;
  const observer = new IntersectionObserver((entries) => {
    observer.disconnect();
    const { isIntersecting, intersectionRect: visible } = entries[entries.length - 1];
    if (!isIntersecting) return;
    const box = element.getBoundingClientRect();
    const top = box.top - shift;
    const lowest = visible.bottom - MARGIN.bottom - box.height;
    const isClipped = top < visible.top || top + box.height > visible.bottom - MARGIN.top;
    shift = isClipped ? clamp(top, visible.top + MARGIN.top, lowest) - top : 0;
    element.style.translate = `0 ${shift}px`;
  });
  const place = (): void => {
    // An observer reports once as it starts, whether or not anything has changed.
    if (element.querySelector(":scope > :not([hidden])")) observer.observe(root);
  };
  for (const type of ["scroll", "resize"])
    window.addEventListener(type, place, { signal, capture: true, passive: true });
  signal.addEventListener("abort", () => observer.disconnect());
  return place;
}
