import type { AxisShape } from "../draw/shape";
import { codeOf } from "../model/column";
import { MISSING, OVER, UNDER } from "../model/wire";
import { countText } from "../util";
import { svg } from "./dom";
import { type Measure, shorten } from "./text";

const LINE_HEIGHT = 12;
export const TICK_OFFSET = 7;

export function tickText(x: number, y: number, text: string, name = "", full = text): SVGElement {
  const lines = text.split("\n");
  const spans = lines.map((line, i) =>
    svg("tspan", "", { x, y: y + (i - (lines.length - 1) / 2) * LINE_HEIGHT }, line),
  );
  return svg("text", name, {}, ...spans, full !== text && svg("title", "", {}, full));
}

/** Tick marks and labels, `room` pixels wide at most. Labels that would overlap are left out. */
export function tickElements(shape: AxisShape, room: number, measure: Measure): SVGElement[] {
  const { axis, isCategory } = shape.column;
  const fits = (text: string): boolean => text.split("\n").every((line) => measure(line) <= room);
  const full = axis.ticks.map(({ label }) =>
    isCategory ? label.replace(/\s+/g, " ").trim() || "(blank)" : label,
  );
  const broken = full.map((label) =>
    isCategory || fits(label) ? label : label.replace(" ", "\n"),
  );
  const ticks = shorten(broken, fits).map((text, i) => ({
    code: codeOf(axis.ticks[i].position),
    text,
    full: full[i],
    name: "",
  }));
  const outside = (code: number, count: number, text: string) => ({
    code,
    text,
    full: `${text}: ${countText(count)}`,
    name: "slot-label",
    count,
  });
  const slots = [
    outside(MISSING, axis.missing, "missing"),
    outside(UNDER, axis.under, "below"),
    outside(OVER, axis.over, "above"),
  ];
  const taken: [number, number][] = [];
  const elements: SVGElement[] = [];
  let marks = "";
  // The ends first, as they give the scale.
  for (const tick of [...ticks.splice(-1), ...ticks, ...slots.filter(({ count }) => count)]) {
    const [x, y] = shape.point(tick.code);
    const half = (tick.text.split("\n").length * LINE_HEIGHT) / 2;
    if (!tick.name) marks += `M${x},${y}h-4`;
    if (taken.some(([at, size]) => Math.abs(at - y) < size + half)) continue;
    taken.push([y, half]);
    elements.push(tickText(x - TICK_OFFSET, y, tick.text, tick.name, tick.full));
  }
  return [svg("path", "spine", { d: marks }), ...elements];
}
