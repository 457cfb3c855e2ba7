/** Draws the brushes of an axis, with their handles and the labels of their bounds. */
import { BRUSH_KEYS } from "../a11y/keys";
import { textScale } from "../controls/textScale";
import { fill, hasFocus, setAttributes, svg } from "../dom/elements";
import { brushByKey, codeLimits, type Grabbed, type Grip, spanPlaces } from "../interact/brushing";
import type { AxisGeometry } from "../layout/shape";
import { positionOf } from "../model/column";
import { type Filter, MISSING, type Span } from "../model/wire";
import { clamp } from "../util";
import type { View } from "../view";
import { bandPath } from "./axisPaths";
import { tickText } from "./axisTicks";

const HALF_WIDTH = 6;
const HALF_WIDTH_AROUND_BOXES = 9;
const GRIPS: Grip[] = ["whole", "low", "high"];
const GRIP_NAMES = { whole: "Brush", low: "Lower end of brush", high: "Upper end of brush" };

/** Shorten a long decimal. A bound may be a row's exact value, with up to 17 digits. */
const brief = (text: string): string => text.replace(/(\.0*[1-9]\d{3})\d{3,}(?=$|e)/, "$1…");

interface Owner {
  shape(): AxisGeometry;
  press(event: PointerEvent, grabbed: Grabbed): void;
  /** Takes the focus when the brush that had it is gone. */
  fallback: HTMLElement;
}

/** An axis's brushes. Each is three sliders: the whole, and its two ends. */
export class AxisBrushes {
  private readonly missing = svg("path", "band");
  private readonly brushes = svg("g");
  private readonly labels = svg("g", "bounds", { "aria-hidden": "true" });
  readonly element = svg("g", "", {}, this.missing, this.brushes, this.labels);
  private toFocus = -1;

  constructor(
    private readonly view: View,
    private readonly owner: Owner,
  ) {}

  /** Focus the brush with this index at the next update. */
  focusWhenShown(index: number): void {
    this.toFocus = index;
  }

  show(filter: Filter, title: string): void {
    const shape = this.owner.shape();
    const groups = this.brushes.children;
    setAttributes(this.missing, {
      d: filter.missing ? bandPath(shape, MISSING, MISSING, HALF_WIDTH, 7) : null,
    });
    while (groups.length > filter.spans.length) {
      if (hasFocus(groups[groups.length - 1])) this.owner.fallback.focus({ preventScroll: true });
      groups[groups.length - 1].remove();
    }
    while (groups.length < filter.spans.length) this.brushes.append(this.newBrush(groups.length));
    const labels = filter.spans.flatMap((span, index) =>
      this.showSpan(groups[index], span, `${index + 1} on ${title}`),
    );
    const scale = textScale(this.view);
    const nonOverlapping = labels.filter(([y], i) =>
      labels.slice(0, i).every(([other]) => Math.abs(other - y) >= 12 * scale),
    );
    fill(this.labels, ...nonOverlapping.map(([, element]) => element));
    (groups[this.toFocus]?.firstChild as SVGElement | undefined)?.focus({ preventScroll: true });
    this.toFocus = -1;
  }

  private newBrush(index: number): SVGElement {
    const sliders = GRIPS.map((grip) =>
      svg("path", grip === "whole" ? "band" : "grip", {
        role: "slider",
        tabindex: -1,
        "aria-description": grip === "whole" && BRUSH_KEYS,
        "aria-orientation": "vertical",
        onpointerdown: (event: PointerEvent) => this.owner.press(event, { index, grip }),
        onkeydown: (event: KeyboardEvent) => {
          if (brushByKey(this.view, this.owner.shape(), event, { index, grip }))
            event.preventDefault();
        },
      }),
    );
    return svg("g", "brush", {}, ...sliders);
  }

  /** Update one span's sliders, and return the labels of its bounds, each with its y. */
  private showSpan(group: Element, span: Span, name: string): [number, SVGElement][] {
    const shape = this.owner.shape();
    const { column } = shape;
    const [low, high] = [span.low, span.high].map((code) => clamp(code, ...codeLimits(shape)));
    // With no exact values and no Python to find the bounds, a label is approximate.
    const approximately = this.view.store.connection.hasNoPython && !column.isCategory ? "≈ " : "";
    const texts = [span.from, span.to].map(
      (bound, i) => bound?.text || (bound ? "" : approximately) + column.textAt(i ? high : low),
    );
    const ends = spanPlaces(shape, span);
    const half = column.boxes ? HALF_WIDTH_AROUND_BOXES : HALF_WIDTH;
    const paths = ends.length
      ? [
          bandPath(shape, ends[0], ends[1], half, column.boxes ? 2 : 0),
          ...ends.map((end) => bandPath(shape, end, end, half + 3, 4)),
        ]
      : [];
    const [from, to] = ends.map((end) => shape.pointAt(end)[1]);
    const isShort = Math.abs(from - to) < 14;
    for (const [i, grip] of GRIPS.entries()) {
      // On a short brush the grips stand off its ends, so that its middle can still be held.
      const outwards = (grip === "low") === shape.flipped ? -1 : 1;
      setAttributes(group.children[i], {
        d: paths[i],
        transform: i > 0 && isShort ? `translate(0 ${6 * outwards})` : null,
        "aria-label": `${GRIP_NAMES[grip]} ${name}`,
        "aria-valuenow": Math.round(100 * positionOf([(low + high) / 2, low, high][i])),
        "aria-valuetext": i ? texts[i - 1] : texts.join(" to "),
      });
    }
    if (column.isCategory) return [];
    const short = texts.map(brief);
    const distinct = short[0] === short[1] && texts[0] !== texts[1] ? texts : short;
    return [low, high].map((code, i) => {
      const [x, y] = shape.point(code);
      const label = column.kind === "time" ? texts[i].replace(" ", "\n") : distinct[i];
      return [y, tickText(shape.leavingX(x) + HALF_WIDTH + 4, y, label, textScale(this.view))];
    });
  }
}
