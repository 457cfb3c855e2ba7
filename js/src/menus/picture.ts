/** Renders a view at print resolution, for PNG export. */
import { boundsOf, snapshot } from "../dom/snapshot";
import { exportAt } from "../raster/resolution";
import type { View } from "../view";

/** 288 dots to the inch. A whole number keeps level lines crisp. */
const RATIO = 3;
/** The limits that browsers set on a canvas's size. */
const [MAX_SIDE, MAX_PIXELS] = [16_000, 6e7];

/** Redraw the view at print resolution, and return a snapshot of `parts`. */
export async function printPicture(view: View, parts: HTMLElement[]): Promise<HTMLCanvasElement> {
  const { width, height } = boundsOf(parts);
  const largest = [MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / width / height)];
  const ratio = Math.min(Math.max(RATIO, devicePixelRatio), ...largest);
  exportAt(ratio);
  try {
    view.setHover(null);
    view.invalidate();
    do await new Promise(requestAnimationFrame);
    while (view.root.getAttribute("aria-busy") === "true" && view.root.offsetWidth);
    return snapshot(parts, getComputedStyle(view.root).backgroundColor, ratio);
  } finally {
    exportAt(0);
    view.invalidate();
  }
}
