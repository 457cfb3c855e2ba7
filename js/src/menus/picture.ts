import { boundsOf, snapshot } from "../dom/snapshot";
import { exportAt } from "../raster/resolution";
import type { View } from "../view";

/** 288 dots to the inch. A whole number keeps level lines crisp. */
const RATIO = 3;
/** Browsers give no larger canvas. */
const [MOST_SIDE, MOST_PIXELS] = [16_000, 6e7];

/** Some parts of a view, drawn afresh at a print's resolution. */
export async function sharpPicture(view: View, parts: HTMLElement[]): Promise<HTMLCanvasElement> {
  const { width, height } = boundsOf(parts);
  const largest = [MOST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / width / height)];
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
