import type { AxisShape } from "../draw/shape";
import { LOOK } from "../look";
import { codeOf } from "../model/column";
import { MISSING, OVER, UNDER } from "../model/wire";
import { countText } from "../util";
import { svg } from "./dom";
import { type Measure, shorten } from "./text";

const { tickLength, tickOffset } = LOOK.axis;
const { tickLine } = LOOK.sizes;

export function tickText(x: number, y: number, text: string, name = "", full = text): SVGElement {
  const lines = text.split("\n");
  const spans = lines.map((line, i) =>
    svg("tspan", "", { x, y: y + (i - (lines.length - 1) / 2) * tickLine }, line),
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
  const ticks = shorten(broken, fits).map((text, i) => {
    return { code: codeOf(axis.ticks[i].position), text, full: full[i], name: "" };
  });
  const slot = (code: number, count: number, text: string) =>
    count ? [{ code, text, full: `${text}: ${countText(count)}`, name: "slot-label" }] : [];
  const slots = [
    ...slot(MISSING, axis.missing, "missing"),
    ...slot(UNDER, axis.under, "below"),
    ...slot(OVER, axis.over, "above"),
  ];
  const taken: [number, number][] = [];
  const elements: SVGElement[] = [];
  let marks = "";
  // The ends first, as they give the scale.
  for (const tick of [...ticks.splice(-1), ...ticks, ...slots]) {
    const [x, y] = shape.point(tick.code);
    const half = (tick.text.split("\n").length * tickLine) / 2;
    if (!tick.name) marks += `M${x},${y}h${-tickLength}`;
    if (taken.some(([at, size]) => Math.abs(at - y) < size + half)) continue;
    taken.push([y, half]);
    elements.push(tickText(x - tickOffset, y, tick.text, tick.name, tick.full));
  }
  return [svg("path", "spine", { d: marks }), ...elements];
}
