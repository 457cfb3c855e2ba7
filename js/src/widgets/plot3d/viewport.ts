/** What the 3D plot shows: the whole tree through the camera, or one wall face on. */

import { type Measure, shorten } from "../../layout/text";
import type { Settings, Traits } from "../../model/wire";
import { THEME } from "../../theme";
import { axisLengthFor, type Foot, type PlotArea, type Point, project } from "./camera";
import type { GroundPlane } from "./groundPlane";
import type { Bands } from "./labels";

const { stalk, tickRoom } = THEME.standing;
/** How far lines and marks may reach past the plot area, in pixels. */
export const OVERHANG = 6;
const FLAT = { top: 84, bottom: 18, mostWidth: 640 };

/** The screen geometry of the axes and walls to draw. */
export interface Viewport {
  names: string[];
  feet: Foot[];
  /** The length of an axis on screen. `drop` is that of the stalk under it. */
  length: number;
  drop: number;
  /** Each wall's axes, and its width face on, where axes are `faceLength` long. */
  walls: { ends: number[]; width: number }[];
  faceLength: number;
  plotArea: PlotArea;
  /** The ground plane in screen coordinates. A wall that is face on has none. */
  groundPlane?: GroundPlane;
}

/** Return the viewport of all axes and walls, seen through the camera. */
export function wholeTree(
  state: Pick<Settings, "azimuth" | "elevation" | "zoom" | "height"> & Pick<Traits, "_floor">,
  groundPlane: GroundPlane,
  bands: Bands,
  pan: number[],
): Viewport {
  const { names, points, edges } = state._floor;
  const { feet, length, onFloor } = project(points, state, bands, pan);
  const faceScale = Math.min(900, 0.65 * state.height * state.zoom);
  const distance = ([a, b]: Point[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const walls = edges.map((ends) => {
    const width = Math.round(faceScale * distance(ends.map((end) => points[end])));
    return { ends, width: Math.max(24, width) };
  });
  return {
    names,
    feet,
    length,
    drop: stalk * length,
    // A lone axis shows its rows as dashes.
    walls: walls.length ? walls : [{ ends: [0, 0], width: 0 }],
    faceLength: Math.round(faceScale * axisLengthFor(names.length) * 0.9),
    plotArea: bands,
    groundPlane: {
      outline: groundPlane.outline.map(onFloor),
      grid: groundPlane.grid.map((line) => line.map(onFloor)),
    },
  };
}

/**
 * Return the viewport of one wall face on. `fitted` gives the top and the length of the axes in a
 * strip of some height, allowing for their slots.
 */
export function oneWall(
  names: string[],
  [width, height]: number[],
  textScale: number,
  fitted: (height: number) => { top: number; length: number },
): Viewport {
  const side = Math.min(width / 4, (tickRoom + 16) * textScale);
  const wallWidth = Math.min(FLAT.mostWidth, Math.round(width - 2 * side));
  const { top, length } = fitted(height - FLAT.top - FLAT.bottom);
  const left = Math.round((width - wallWidth) / 2);
  const y = FLAT.top + top + length;
  return {
    names,
    feet: [left, left + wallWidth].map((x) => ({ x, y, depth: 0, nearness: 1 })),
    length,
    drop: 0,
    walls: [{ ends: [0, 1], width: wallWidth }],
    faceLength: length,
    plotArea: { width, top: 0, bottom: height },
  };
}

/** Shorten the titles of a wall that is face on, so that each fits centred on its axis. */
export function flatTitles(titles: string[], { feet }: Viewport, measure: Measure): string[][] {
  const maxWidth = Math.min(2 * feet[0].x, feet[1].x - feet[0].x) - 12;
  return shorten(titles, (text) => measure(text) <= maxWidth).map((title) => [title]);
}
