/** The tick marks and labels of an axis. */
import { svg } from "../dom/elements";
import { labelHeights } from "../layout/boxLabels";
import type { AxisGeometry } from "../layout/shape";
import { type Measure, shorten } from "../layout/text";
import type { Places } from "../model/boxes";
import { codeOf } from "../model/column";
import { MISSING, OVER, UNDER } from "../model/wire";
import { THEME } from "../theme";
import { clamp, countText } from "../util";
import { BOX_HALF_WIDTH } from "./axisPaths";

const { tickLength, tickOffset } = THEME.axis;
const { tickLine } = THEME.sizes;
/** What a box adds to the distance from an axis to its labels. */
const BOX_OFFSET = 5;
/** The least spacing of numeric labels, in line heights. Any closer, they hide the rows behind. */
const MIN_PITCH = 1.75;

export const categoryLabel = (text: string): string =>
  text.replace(/\s+/g, " ").trim() || "(blank)";

/** Create a label centred on `y`, with CSS class `name`, and with `full` as its tooltip. */
export function tickText(
  x: number,
  y: number,
  text: string,
  scale: number,
  name = "",
  full = text,
): SVGElement {
  const lines = text.split("\n");
  const spans = lines.map((line, i) =>
    svg("tspan", "", { x, y: y + (i - (lines.length - 1) / 2) * tickLine * scale }, line),
  );
  return svg("text", name, {}, ...spans, full !== text && svg("title", "", {}, full));
}

/** Create tick marks, and labels at most `maxWidth` wide, leaving out those that would overlap. */
export function tickElements(
  shape: AxisGeometry,
  maxWidth: number,
  measure: Measure,
  scale: number,
  boxes?: Places[],
): SVGElement[] {
  const { axis, isCategory } = shape.column;
  const offset = boxes ? BOX_OFFSET : 0;
  const fits = (text: string): boolean =>
    text.split("\n").every((line) => measure(line) <= maxWidth - offset);
  const full = axis.ticks.map(({ label }) => (isCategory ? categoryLabel(label) : label));
  const broken = full.map((label) =>
    isCategory || fits(label) ? label : label.replace(" ", "\n"),
  );
  const spans = boxes?.map((box) => box.map((place) => shape.pointAt(place)[1]));
  const heights = spans && labelHeights(spans, axis.boxes?.counts ?? [], tickLine * scale + 0.01);
  const ticks = shorten(broken, fits).map((text, i) => {
    const place = boxes ? (boxes[i][0] + boxes[i][1]) / 2 : codeOf(axis.ticks[i].position);
    return { place, text, full: full[i], name: "", y: heights?.[i], span: spans?.[i] };
  });
  const slot = (place: number, count: number, text: string) =>
    count
      ? [
          {
            place,
            y: undefined,
            span: undefined,
            text,
            full: `${text}: ${countText(count)}`,
            name: "slot-label",
          },
        ]
      : [];
  const slots = [
    ...slot(MISSING, axis.missing, "missing"),
    ...slot(UNDER, axis.under, "below"),
    ...slot(OVER, axis.over, "above"),
  ];
  const [first, last] = [0, -1].map((i) => shape.pointAt(ticks.at(i)?.place ?? 0)[1]);
  const wanted = (MIN_PITCH * tickLine * scale * (ticks.length - 1)) / Math.abs(last - first);
  const stride = isCategory ? 1 : clamp(Math.ceil(wanted) || 1, 1, ticks.length - 1);
  const unlabelled = ticks.filter((_, i) => i % stride);
  const taken: [number, number][] = [];
  const elements: SVGElement[] = [];
  let marks = "";
  // The ends first, as they give the scale.
  for (const tick of [...ticks.splice(-1), ...ticks, ...slots]) {
    if (tick.y === null) continue;
    const [x, middle] = shape.pointAt(tick.place);
    const y = tick.y ?? middle;
    const half = (tick.text.split("\n").length * tickLine * scale) / 2;
    const start = boxes ? x - BOX_HALF_WIDTH : x;
    const from = tick.span ? clamp(y, Math.min(...tick.span), Math.max(...tick.span)) : y;
    if (!tick.name) marks += `M${start},${from}l${-tickLength},${y - from}`;
    if (unlabelled.includes(tick)) continue;
    if (taken.some(([at, size]) => Math.abs(at - y) < size + half)) continue;
    taken.push([y, half]);
    elements.push(tickText(x - tickOffset - offset, y, tick.text, scale, tick.name, tick.full));
  }
  return [svg("path", "spine", { d: marks }), ...elements];
}
