/** The drawing resolution: the screen's, or that of a picture being exported. */

let exported = 0;

/** Returns the canvas pixels per CSS pixel. */
export const pixelRatio = (): number => exported || devicePixelRatio;

/** Returns whether an export is under way, which needs final pictures, even off screen. */
export const isExporting = (): boolean => exported > 0;

/** Sets the pixel ratio for an export. Zero restores the screen's. */
export function exportAt(ratio: number): void {
  exported = ratio;
}
