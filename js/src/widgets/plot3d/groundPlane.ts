/** The slab that the axes stand on, in the floor's own units. */
import { THEME } from "../../theme";
import type { Point } from "./camera";

const { floorMargin, floorGrid } = THEME.standing;
const CORNERS = 72;

export interface GroundPlane {
  outline: Point[];
  grid: Point[][];
}

/** The points' convex hull with a round margin, ruled in squares. */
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
  for (const way of [0, 1]) {
    for (let step = -most; step <= most; step++) {
      const at = step * floorGrid;
      const ends = outline.flatMap((a, i): Point[] => {
        const b = outline[(i + 1) % CORNERS];
        if (a[way] < at === b[way] < at) return [];
        const share = (at - a[way]) / (b[way] - a[way]);
        return [[a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]];
      });
      if (ends.length) grid.push(ends);
    }
  }
  return { outline, grid };
}
