import type { Cloud } from "./cloud";

export interface Showing {
  cloud: Cloud;
  rotation: Float64Array;
  /** Of the view, in axis lengths. */
  radius: number;
  width: number;
  height: number;
  isMoving: boolean;
}

/** A way to show a tour. */
export interface Display {
  /** Draws the rows, and the brushed ones again on `trail`, if there is one. */
  draw(
    context: CanvasRenderingContext2D,
    trail: CanvasRenderingContext2D | null,
    showing: Showing,
  ): void;
  /** What stands around the rows. */
  guides(showing: Showing): SVGElement[];
  pathOf(row: number): string;
  /** -1 if none is near. */
  rowAt(x: number, y: number): number;
}
