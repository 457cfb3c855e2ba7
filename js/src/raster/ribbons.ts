/** A gap's bundles as filled ribbons. Twin: figures/marks/ribbons.py. */

import type { AxisGeometry } from "../layout/shape";
import { cached, mix } from "../util";
import { RAMP_STEPS } from "./rows/coloring";
import type { Layer, Role } from "./rows/layer";
import type { Gap } from "./rows/source";
import type { Strip } from "./rows/strip";
import { FADED_STRENGTH } from "./tone";

const MAX_STRIPES = 12;
/** A stripe's minimum share of its ribbon, so that a rare class shows. */
const MIN_STRIPE = 0.03;
const STRENGTHS = { context: 0.5, focus: 1, faded: FADED_STRENGTH, forward: 1 };
const MIN_THICKNESS = 3;
/** Even one row in a million leaves a mark. */
const MIN_OPACITY = 0.05;

/** Where a ribbon meets a bundling axis: x and y of its upper corner, then its lower. */
type RibbonEnd = [number, number, number, number];

/** The rows that go from one section of the left axis to one of the right. */
export interface Ribbon {
  from: RibbonEnd;
  to: RibbonEnd;
  count: number;
  opacity: number;
  /** The number of its rows for each palette entry. */
  byColor: Uint32Array;
}

export interface RibbonStyle {
  share: "section" | "all";
  /** Python's opacities, if they are for the rows now on screen. */
  opacity?: number[];
}

function ribbonEnd(shape: AxisGeometry, section: number, origin: number, side: number): RibbonEnd {
  const corners = [shape.bundlePoint(section, 0), shape.bundlePoint(section, 1)];
  const [[x0, y0], [x1, y1]] = corners.sort((a, b) => a[1] - b[1]);
  const widen = Math.max(0, MIN_THICKNESS - (y1 - y0)) / 2;
  return [origin + side * x0, y0 - widen, origin + side * x1, y1 + widen];
}

const sectioned = new WeakMap<AxisGeometry, WeakMap<Uint16Array, Uint8Array>>();

function sectionsOfCodes(shape: AxisGeometry, codes: Uint16Array): Uint8Array {
  const kept = cached(sectioned, shape, () => new WeakMap<Uint16Array, Uint8Array>());
  return cached(kept, codes, () => Uint8Array.from(codes, (code) => shape.sectionAt(code)));
}

/** Returns a ribbon for each pair of sections that has rows, the faintest first. */
export function ribbonsOf(strip: Strip, gap: Gap, style: RibbonStyle): Ribbon[] {
  const { left, right, width } = strip;
  const { rows, index, weights, palette, total } = gap.layer;
  const [lefts, rights] = [left, right].map((shape) => (shape.sections?.points.length ?? 1) + 1);
  const colors = palette.length;
  const sectionsOf = (shape: AxisGeometry, codes: Uint16Array): Uint8Array =>
    weights ? sectionsOfCodes(shape, codes) : shape.rowSections();
  const [a, b] = [sectionsOf(left, gap.left), sectionsOf(right, gap.right)];
  const counts = new Uint32Array(lefts * rights * colors);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    counts[(a[row] * rights + b[row]) * colors + (index ? index[row] : 0)] += weights?.[row] ?? 1;
  }
  const sum = (from: number, cells: number): number =>
    counts.subarray(from * colors, (from + cells) * colors).reduce((some, n) => some + n, 0);
  const ribbons: Ribbon[] = [];
  for (let i = 0; i < lefts; i++) {
    const whole = style.share === "section" ? sum(i * rights, rights) : total;
    for (let j = 0, cell = i * rights; j < rights; j++, cell++) {
      const count = sum(cell, 1);
      if (!count) continue;
      ribbons.push({
        from: ribbonEnd(left, i, 0, -1),
        to: ribbonEnd(right, j, width, 1),
        count,
        opacity: style.opacity?.[cell] ?? count / whole,
        byColor: counts.subarray(cell * colors, (cell + 1) * colors),
      });
    }
  }
  return ribbons.sort((one, other) => one.opacity - other.opacity);
}

/** Returns the part of a ribbon between two shares of its thickness, as x, y, x, y, ... */
export function ribbonOutline({ from, to }: Ribbon, upper = 0, lower = 1): number[] {
  const at = (m: RibbonEnd, share: number): number[] => [
    mix(m[0], m[2], share),
    mix(m[1], m[3], share),
  ];
  return [...at(from, upper), ...at(to, upper), ...at(to, lower), ...at(from, lower)];
}

/** Returns a stripe for each of a ribbon's largest classes, or else one in its mean colour. */
function stripesOf({ byColor, count }: Ribbon, layer: Layer): { color: string; share: number }[] {
  const { palette, rgb, coloring } = layer;
  if (coloring.kind === "classes" || coloring.kind === "few") {
    const present = [...byColor.keys()].filter((entry) => byColor[entry]);
    const largest = present.sort((a, b) => byColor[b] - byColor[a]).slice(0, MAX_STRIPES);
    return largest
      .sort((a, b) => a - b)
      .map((at) => ({ color: palette[at], share: Math.max(MIN_STRIPE, byColor[at] / count) }));
  }
  const sum = (value: (entry: number) => number): number =>
    byColor.reduce((total, rows, entry) => total + rows * value(entry), 0);
  if (coloring.kind === "blend") {
    const levels = [0, 1, 2].map((c) => sum((entry) => rgb[entry * 3 + c]) / count);
    return [{ color: `rgb(${levels.join(" ")})`, share: 1 }];
  }
  const known = count - (byColor[RAMP_STEPS] ?? 0);
  const mean = Math.round(sum((entry) => entry % RAMP_STEPS) / known);
  return [{ color: palette[2 * known < count ? RAMP_STEPS : mean], share: 1 }];
}

export function drawRibbons(
  context: CanvasRenderingContext2D,
  ribbons: Ribbon[],
  layer: Layer,
  role: Role,
): void {
  const fill = (outline: number[], color: string): void => {
    context.fillStyle = color;
    context.beginPath();
    for (let i = 0; i < outline.length; i += 2) context.lineTo(outline[i], outline[i + 1]);
    context.fill();
  };
  for (const ribbon of ribbons) {
    context.globalAlpha = Math.max(MIN_OPACITY, ribbon.opacity) * STRENGTHS[role];
    const stripes = stripesOf(ribbon, layer);
    const whole = stripes.reduce((sum, { share }) => sum + share, 0);
    let done = 0;
    for (const { color, share } of stripes) {
      fill(ribbonOutline(ribbon, done / whole, (done + share) / whole), color);
      done += share;
    }
  }
  context.globalAlpha = 1;
}

/** Returns the ribbon under a point; of several, the one whose middle is nearest. */
export function ribbonAt(ribbons: Ribbon[], x: number, y: number): Ribbon | undefined {
  let [best, least]: [Ribbon | undefined, number] = [undefined, 1];
  for (const ribbon of ribbons) {
    const { from, to } = ribbon;
    const share = (i: number): number => (x - from[i]) / (to[i] - from[i]);
    const [upper, lower] = [0, 2].map((i) => mix(from[i + 1], to[i + 1], share(i)));
    const off = Math.abs(y - (upper + lower) / 2) / (Math.abs(lower - upper) / 2 + 2);
    if (share(0) >= 0 && share(0) <= 1 && off <= least) [best, least] = [ribbon, off];
  }
  return best;
}
