/** The tour's compass: a biplot-style arrow for each column's direction on screen. */
import { svg } from "../../dom/elements";
import { spread } from "../../layout/axes";
import { circlePath } from "../../marks/axisPaths";
import { THEME } from "../../theme";
import type { TourFrame } from "./display";

const { faintBelow } = THEME.compass;

/** One column's arrow. `size` is its length as a share of the compass's radius. */
export interface Arrow {
  column: number;
  name: string;
  /** The position of the tip. */
  x: number;
  y: number;
  size: number;
  label?: SVGElement;
}

/** The compass's geometry, for hit testing. */
export interface Dial {
  x: number;
  y: number;
  radius: number;
  arrows: Arrow[];
}

/** Draw the compass, centred on `cx`. `names` must fit beside a circle of `radius`. */
export function compass(
  tourFrame: TourFrame,
  names: string[],
  cx: number,
  radius: number,
): { parts: SVGElement[]; dial: Dial } {
  const { cloud, rotation, height } = tourFrame;
  const line = THEME.compass.line * tourFrame.textScale;
  const [xs, ys] = [0, 1].map((k) => cloud.direction(rotation, k));
  const cy = height / 2;
  const all = names.map((name, j) => ({
    column: j,
    name,
    x: cx + radius * xs[j],
    y: cy - radius * ys[j],
    size: Math.hypot(xs[j], ys[j]),
  }));
  const tips: Arrow[] = all.filter(({ column }) => cloud.stretch[column]);
  const arms = tips.map(({ x, y }) => `M${cx},${cy}L${x},${y}${circlePath(x, y, 2)}`).join("");
  let ring = circlePath(cx, cy, radius);
  const labels = [-1, 1].flatMap((side) => {
    // If not all labels fit, the longest arrows get them.
    const named = tips
      .filter(({ x }) => (x < cx ? -1 : 1) === side)
      .sort((a, b) => b.size - a.size)
      .slice(0, Math.floor(height / line) - 1)
      .sort((a, b) => a.y - b.y);
    const wanted = named.map(({ y }) => y);
    const places = spread(wanted, line, height - line, line);
    return named.map((tip, i) => {
      const { name, x, y, size } = tip;
      const edge = cx + side * (radius + 6);
      ring += `M${x},${y}L${edge - 2 * side},${places[i]}`;
      const place = { x: edge, y: places[i], "data-weak": size < faintBelow };
      tip.label = svg("text", side > 0 ? "after" : "", place, name);
      return tip.label;
    });
  });
  const parts = [svg("path", "ring", { d: ring }), svg("path", "arms", { d: arms }), ...labels];
  return { parts, dial: { x: cx, y: cy, radius, arrows: tips } };
}
