/** The label that shows an order's score. */
import { explainOnHover } from "../../controls/tooltip";
import { html, setAttributes, setText } from "../../dom/elements";
import { isTargetOrder } from "../../model/shares";
import type { Store } from "../../model/store";
import type { Weights } from "../../model/weights";
import type { Arrangement, SearchResult } from "../../model/wire";
import { sameItems } from "../../util";
import type { Explanation, View } from "../../view";
import { holds, scoreWords, weighedRows } from "./scoreText";
import { sharesOf } from "./shares";

/** Return whether the weights are of a selection that has changed without Python knowing yet. */
function areStale(store: Store, weights: Weights): boolean {
  const brushing = ["filter", "linear", "typed_brush", "clear"];
  return (
    weights.isSelection && store.connection.pending.some(({ type }) => brushing.includes(type))
  );
}

/** Describe the rows that the weights were computed on. */
export const rowsWeighed = (store: Store, weights: Weights): string =>
  weighedRows(weights, areStale(store, weights));

/** A label such as "mutual information 3.01, optimal", with the details on hover or focus. */
export class ScoreLabel {
  readonly element: HTMLElement;
  private readonly measure = html("span", "score-measure");
  private readonly summary = html("span", "score-summary");
  private readonly terms = html("span");
  private explanation: Explanation | null = null;

  constructor(private readonly view: View) {
    const figure = html("span", "score-figure", {}, this.summary, this.terms);
    this.element = html(
      "span",
      "score",
      { role: "status", "aria-live": "off", tabindex: 0 },
      this.measure,
      figure,
    );
    explainOnHover(view, this.element, () => this.explanation);
  }

  /** Update the label. `searches` are the results known for these weights, the preferred first. */
  show(arrangement: Arrangement, weights: Weights, searches: SearchResult[] = []): void {
    const { store } = this.view;
    const { order } = arrangement;
    const score = weights.score(arrangement);
    const known = areStale(store, weights) ? [] : searches;
    const found = known.find((each) => each.isOptimal && holds(order, score, each)) ?? known[0];
    const words =
      weights.measure === store.state.measure && !Number.isNaN(score)
        ? scoreWords({ order, score, found }, weights, rowsWeighed(store, weights), (name) =>
            store.title(name),
          )
        : null;
    const shares = sharesOf(store);
    // Another method may happen to find the order that the target would give.
    const { _result } = store.state;
    const isOtherMethods = _result && !_result.shares && sameItems(_result.order, order);
    if (words && !isOtherMethods && shares?.shares.length && isTargetOrder(order, shares)) {
      const target = store.title(shares.target);
      const lines = words.explanation.lines.slice(0, 2);
      const note =
        `The nearer an axis is to ${target}, the more it says about it. ` +
        "The score played no part in this order.";
      this.explanation = { ...words.explanation, lines, note };
      setText(this.measure, "ordered by ");
      setText(this.summary, target);
      setText(this.terms, shares.rows && ` · ${shares.rows}`);
      setAttributes(this.element, { "data-chance": false });
      return;
    }
    this.explanation = words?.explanation ?? null;
    setText(this.measure, `${store.state.measure.replaceAll("_", " ")} `);
    setText(this.summary, words?.summary ?? "…");
    setText(this.terms, words?.terms.map((term) => ` · ${term}`).join("") ?? "");
    setAttributes(this.element, { "data-chance": Boolean(words) && weights.beatsChance === false });
  }
}
