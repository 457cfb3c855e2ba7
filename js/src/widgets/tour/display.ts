import type { Layer } from "../../raster/rows/layers";
import type { Cloud } from "./cloud";

export interface Showing {
  cloud: Cloud;
  rotation: Float64Array;
  /** Of the view, in axis lengths, or under a guide in deviations. */
  radius: number;
  width: number;
  height: number;
  isMoving: boolean;
  /** What text, and the room made for it, are multiplied by. */
  textScale: number;
}

/** The picture, and for the brushed rows also their trail, if there is one. */
export type Canvases = (layer: Layer) => CanvasRenderingContext2D[];

/** A way to show a tour. */
export interface Display {
  /** Draws each layer on all of its `canvases`. */
  draw(canvases: Canvases, showing: Showing): void;
  /** What stands around the rows. */
  guides(showing: Showing): SVGElement[];
  pathOf(row: number): string;
  /** -1 if none is near. */
  rowAt(x: number, y: number): number;
}
