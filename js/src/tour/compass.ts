import { spread } from "../plot/layout";
import { svg } from "../ui/dom";
import type { Showing } from "./display";

const LINE = 13;

/** Each column's direction on screen. `names` must fit beside a circle of `radius`. */
export function compass(
  showing: Showing,
  names: string[],
  centre: number[],
  radius: number,
): SVGElement[] {
  const { cloud, rotation, height } = showing;
  const [xs, ys] = [0, 1].map((k) => cloud.direction(rotation, k));
  const [cx, cy] = centre;
  const tips = names.map((name, j) => ({
    name,
    x: cx + radius * xs[j],
    y: cy - radius * ys[j],
    size: Math.hypot(xs[j], ys[j]),
  }));
  const ring = `M${cx - radius},${cy}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  const arms = tips
    .map(({ x, y }) => `M${cx},${cy}L${x},${y}m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0`)
    .join("");
  let leaders = "";
  const labels = [-1, 1].flatMap((side) => {
    // Where not all can be named, the longest are.
    const named = tips
      .filter(({ x }) => (x < cx ? -1 : 1) === side)
      .sort((a, b) => b.size - a.size)
      .slice(0, Math.floor(height / LINE) - 1)
      .sort((a, b) => a.y - b.y);
    const places = spread(
      named.map(({ y }) => y),
      LINE,
      height - LINE,
      LINE,
    );
    return named.map(({ name, x, y, size }, i) => {
      const edge = cx + side * (radius + 6);
      leaders += `M${x},${y}L${edge - 2 * side},${places[i]}`;
      return svg(
        "text",
        side > 0 ? "after" : "",
        { x: edge, y: places[i], "data-weak": size < 0.2 },
        name,
      );
    });
  });
  return [svg("path", "ring", { d: ring + leaders }), svg("path", "arms", { d: arms }), ...labels];
}
