import type { Weights } from "../model/weights";
import { html, setAttributes, setText } from "../ui/dom";
import { scoreText } from "../util";

/** A bar and a number under each gap: how well its two columns go together. */
export class WeightBars {
  readonly element = html("div", "weights");

  show(order: string[], xs: number[], top: number, weights: Weights, marked?: string[]): void {
    const bars = this.element.children as HTMLCollectionOf<HTMLElement>;
    while (bars.length > Math.max(0, order.length - 1)) bars[bars.length - 1].remove();
    while (bars.length < order.length - 1) {
      const track = html("span", "track", {}, html("span", "level"));
      this.element.append(html("div", "weight", { role: "img" }, track, html("span")));
    }
    this.element.style.top = `${top}px`;
    for (const [i, bar] of [...bars].entries()) {
      const [left, right] = order.slice(i, i + 2);
      const weight = weights.between(left, right);
      const text = Number.isNaN(weight)
        ? ""
        : Math.abs(weight) < 1 && Math.abs(weight) >= 0.01
          ? weight.toFixed(2).replace("-", "−")
          : scoreText(weight, 2);
      const label = `${weights.measure.replaceAll("_", " ")} of ${left} and ${right}: ${scoreText(weight)}`;
      const isMarked = Boolean(marked?.includes(left) && marked.includes(right));
      setAttributes(bar, { "aria-label": label, title: label, "data-marked": isMarked });
      bar.style.transform = `translateX(${Math.round((xs[i] + xs[i + 1]) / 2)}px)`;
      (bar.children[0].children[0] as HTMLElement).style.width =
        `${100 * weights.strength(left, right)}%`;
      setText(bar.children[1], text);
    }
  }
}
