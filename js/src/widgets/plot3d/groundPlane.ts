/** The ground plane that the axes stand on, in floor coordinates. */
import { THEME } from "../../theme";
import type { Point } from "./camera";

const { floorMargin, floorGrid } = THEME.standing;
const CORNERS = 72;

export interface GroundPlane {
  outline: Point[];
  grid: Point[][];
}

/** Return the points' convex hull with a rounded margin, and a square grid clipped to it. */
export function groundPlaneUnder(points: Point[]): GroundPlane {
  const outline = Array.from({ length: CORNERS }, (_, corner): Point => {
    const angle = (2 * Math.PI * (corner + 0.5)) / CORNERS;
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const reach = ([x, y]: Point): number => x * dx + y * dy;
    const [x, y] = points.reduce((best, each) => (reach(each) > reach(best) ? each : best));
    return [x + floorMargin * dx, y + floorMargin * dy];
  });
  const grid: Point[][] = [];
  const most = Math.ceil((1 + floorMargin) / floorGrid);
  for (const dimension of [0, 1]) {
    for (let step = -most; step <= most; step++) {
      const at = step * floorGrid;
      const ends = outline.flatMap((a, i): Point[] => {
        const b = outline[(i + 1) % CORNERS];
        if (a[dimension] < at === b[dimension] < at) return [];
        const share = (at - a[dimension]) / (b[dimension] - a[dimension]);
        return [[a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]];
      });
      if (ends.length) grid.push(ends);
    }
  }
  return { outline, grid };
}
