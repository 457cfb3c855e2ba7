/** How finely to draw: for the screen, or for a picture that is being saved. */

let exported = 0;

/** Canvas pixels to a CSS pixel. */
export const pixelRatio = (): number => exported || devicePixelRatio;

/** While true, only the full picture will do, with what is out of sight. */
export const isExporting = (): boolean => exported > 0;

/** Zero returns to the screen's ratio. */
export function exportAt(ratio: number): void {
  exported = ratio;
}
