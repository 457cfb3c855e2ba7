/** The interface that the tour's scatter and parallel displays share. */
import type { Layer } from "../../raster/rows/layers";
import type { Cloud } from "./cloud";

/** Everything needed to draw one frame of the tour. */
export interface TourFrame {
  cloud: Cloud;
  rotation: Float64Array;
  /** The radius of the view, in axis lengths, or under a guide in standard deviations. */
  radius: number;
  width: number;
  height: number;
  isMoving: boolean;
  /** The factor by which text, and the space reserved for it, are scaled. */
  textScale: number;
}

/** Return the contexts to draw a layer on: the picture's and, for brushed rows, any trail's. */
export type Canvases = (layer: Layer) => CanvasRenderingContext2D[];

/** A way to show a tour. */
export interface Display {
  /** Draw each layer on all of its `canvases`. */
  draw(canvases: Canvases, tourFrame: TourFrame): void;
  /** Create the axes and labels that go around the rows. */
  guides(tourFrame: TourFrame): SVGElement[];
  pathOf(row: number): string;
  /** Return the row nearest to a point, or -1 if none is near. */
  rowAt(x: number, y: number): number;
}
