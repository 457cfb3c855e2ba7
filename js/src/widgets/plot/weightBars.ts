/** The bars under a panel that show the weight of each adjacent pair. */
import { explainOnHover } from "../../controls/tooltip";
import { html, setAttributes, setText } from "../../dom/elements";
import { addRovingFocus } from "../../dom/roving";
import type { Weights } from "../../model/weights";
import type { Arrangement } from "../../model/wire";
import { scoreText } from "../../util";
import type { Explanation, View } from "../../view";
import { rowsWeighed } from "./scoreLabel";
import { pairExplanation } from "./scoreText";

/** Format a weight. Beside a large one, a tiny one is "0.00", as "1.1e-7" would look greater. */
function barText(weight: number, largest: number): string {
  if (Number.isNaN(weight)) return "";
  const size = Math.abs(weight);
  if (size >= 1 || (size < 0.01 && largest < 0.1)) return scoreText(weight, 2);
  return (weight <= -0.005 ? "−" : "") + size.toFixed(2);
}

/** Reads and sets the pair of columns that is open in the XY plot. */
export interface PairOpener {
  opened(): string[] | null;
  open(pair: [string, string] | null): void;
}

/** A bar and a number under each gap: how well its two columns go together. */
export class WeightBars {
  readonly element = addRovingFocus(html("div", "weights"), ".pcp-weight");
  private readonly bars = this.element.children as HTMLCollectionOf<HTMLElement>;
  private current: { arrangement: Arrangement; weights: Weights } | null = null;

  constructor(
    private readonly view: View,
    private readonly opener?: PairOpener,
  ) {}

  /** Return the bar of a pair, if its axes are adjacent. */
  of(pair: string[] | null | undefined): HTMLElement | undefined {
    const order = this.current?.arrangement.order ?? [];
    return this.bars[
      order.findIndex((name, i) => pair?.includes(name) && pair.includes(order[i + 1]))
    ];
  }

  show(
    arrangement: Arrangement,
    xs: number[],
    top: number,
    weights: Weights,
    marked?: string[],
  ): void {
    const { bars } = this;
    const { order, flipped } = arrangement;
    const title = (name: string): string => this.view.store.title(name);
    this.current = { arrangement, weights };
    while (bars.length > Math.max(0, order.length - 1)) bars[bars.length - 1].remove();
    while (bars.length < order.length - 1) this.element.append(this.newBar(bars.length));
    this.element.style.top = `${top}px`;
    const sizes = order
      .slice(1)
      .map((name, i) => Math.abs(weights.between(order[i], name, flipped)));
    const largest = Math.max(0, ...sizes.filter(Number.isFinite));
    const opened = this.of(this.opener?.opened());
    for (const [i, bar] of [...bars].entries()) {
      const [left, right] = order.slice(i, i + 2);
      const weight = weights.between(left, right, flipped);
      const text = barText(weight, largest);
      setAttributes(bar, {
        "aria-label": `${weights.measureText} of ${title(left)} and ${title(right)}: ${text}`,
        "aria-pressed": this.opener && String(bar === opened),
        "data-marked": bar === opened || Boolean(marked?.includes(left) && marked.includes(right)),
        "data-chance": weights.beatsChance === false,
      });
      bar.style.transform = `translateX(${Math.round((xs[i] + xs[i + 1]) / 2)}px)`;
      (bar.children[0].children[0] as HTMLElement).style.width =
        `${100 * weights.strength(left, right, flipped)}%`;
      setText(bar.children[1], text);
    }
  }

  private newBar(gap: number): HTMLElement {
    const { opener } = this;
    const onclick = (): void => {
      const order = this.current?.arrangement.order ?? [];
      opener?.open(this.of(opener.opened()) === bar ? null : [order[gap], order[gap + 1]]);
      this.view.setHover(null);
    };
    const onkeydown = (event: KeyboardEvent): void => {
      if (opener && ["Enter", " "].includes(event.key)) {
        event.preventDefault();
        onclick();
      }
    };
    const track = html("span", "track", {}, html("span", "level"));
    const role = opener ? { role: "button", onclick } : { role: "img" };
    const bar: HTMLElement = html(
      "div",
      "weight",
      { ...role, onkeydown, tabindex: -1 },
      track,
      html("span"),
    );
    explainOnHover(this.view, bar, () => this.explain(gap));
    return bar;
  }

  private explain(gap: number): Explanation | null {
    if (!this.current) return null;
    const { store } = this.view;
    const { arrangement, weights } = this.current;
    const pair = arrangement.order.slice(gap, gap + 2);
    const explanation = pairExplanation(
      pair,
      arrangement,
      weights,
      rowsWeighed(store, weights),
      (name) => store.title(name),
    );
    const isOpen = this.of(this.opener?.opened()) === this.bars[gap];
    const lead = this.opener && `Click to ${isOpen ? "close" : "open"} their XY plot.`;
    return { ...explanation, lead };
  }
}
