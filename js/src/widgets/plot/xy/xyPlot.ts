/** The XY plot that is linked to the parallel coordinates, with its controls and its caption. */
import { button, iconButton, type Option, Select } from "../../../controls/controls";
import { fill, hasFocus, html } from "../../../dom/elements";
import { Weights } from "../../../model/weights";
import type { ScatterWire } from "../../../model/wire";
import { THEME } from "../../../theme";
import { changeDetector, memo, sameItems } from "../../../util";
import type { View } from "../../../view";
import type { Facet } from "../facet";
import { rowsWeighed } from "../scoreLabel";
import { pairExplanation } from "../scoreText";
import { rulerCache, Square } from "./square";

const MAX_LISTED = 200;
/** The width that the caption needs beside the square. With less, it goes underneath. */
const ABOUT_WIDTH = 200;
const PADDING = 24;

/** What the XY plot needs from the main plot. */
export interface XySource {
  weights(): Weights;
  facets(): Facet[];
  /** Take the keyboard's focus when the plot of a pair closes. */
  focus(pair: string[]): void;
}

/** Create the plot of the `scatter` setting's two columns, with an explanation of their weight. */
export function xyPlot(view: View, source: XySource): HTMLElement {
  const { store } = view;
  const square = new Square(view, rulerCache());
  const words = html("div");
  const facetRow = html("div", "xy-facets");
  const about = html("div", "xy-about", {}, controls(view), words);
  const described = { role: "group", "aria-label": "XY plot", hidden: true };
  const element = html("div", "xy", described);
  const [small, ownWeights, reworded] = [memo<Square[]>(), memo<Weights>(), changeDetector()];
  let last: string[] = [];

  const explain = (pair: string[], overlay: ScatterWire | null): void => {
    let weights = source.weights();
    const own = store.state._scatter?.weights;
    if (own && Number.isNaN(weights.between(pair[0], pair[1])))
      weights = ownWeights([own], () => new Weights(own));
    const rows = rowsWeighed(store, weights);
    const { lines, note } = pairExplanation(pair, store.state, weights, rows, String);
    const noOverlay = store.isOffline && "Drawing what the measure sees of this pair needs Python.";
    const notes = [overlay?.note ?? noOverlay, note];
    if (!reworded(JSON.stringify([lines, notes]))) return;
    fill(
      words,
      ...lines.map((line, i) => html("div", i ? "" : "xy-weight", {}, line.join(i ? ": " : " "))),
      ...notes.map((text) => text && html("p", "hint", {}, text)),
    );
  };

  view.add(() => {
    const { scatter: pair, _scatter: wire, _facets, measure } = store.state;
    if (!pair) {
      if (hasFocus(element)) source.focus(last);
      element.hidden = true;
      return false;
    }
    const columns = store.columnsOf(pair);
    // A column with no axis on screen has yet to arrive.
    if (columns.length < 2) return false;
    if (!element.firstChild) fill(element, square.element, about, facetRow);
    [last, element.hidden] = [pair, false];
    const overlay =
      wire && sameItems(wire.names, pair) && wire.weights.measure === measure ? wire : null;
    explain(pair, overlay);
    const facets = source.facets();
    const squares = small(facets, () => {
      const rulers = rulerCache();
      const made = facets.map((facet, i) => new Square(view, rulers, facet, _facets?.[i].number));
      fill(facetRow, ...made.map((each) => each.element));
      return made;
    });
    const available = view.width - PADDING;
    const beside = available > 2.5 * ABOUT_WIDTH ? available - ABOUT_WIDTH : available;
    return [
      square.show(columns, THEME.xy.side, beside, overlay),
      ...squares.map((each) => each.show(columns, THEME.xy.facetSide, available, null)),
    ].includes(true);
  });
  return element;
}

function controls(view: View): HTMLElement {
  const { store } = view;
  const set = (x: string, y: string): void => store.set({ scatter: [x, y] });
  const pair = (): string[] => store.state.scatter ?? [];
  const swap = (): void => set(pair()[1], pair()[0]);
  const selects = [
    new Select("X axis", (name) => (name === pair()[1] ? swap() : set(name, pair()[1]))),
    new Select("Y axis", (name) => (name === pair()[0] ? swap() : set(pair()[0], name))),
  ];
  view.add(() => {
    const { scatter, order, _table } = store.state;
    if (!scatter) return;
    const names = new Set([...order, ..._table.candidates.slice(0, MAX_LISTED), ...scatter]);
    const options = [...names].map((name): Option => [name, store.title(name)]);
    for (const [i, select] of selects.entries()) select.show(options, scatter[i]);
  });
  return html(
    "div",
    "xy-controls",
    { "data-unpictured": true },
    selects[0].element,
    selects[1].element,
    button("Swap", swap, "quiet", { "aria-label": "Swap X and Y" }),
    iconButton("close", "Close the XY plot", () => store.set({ scatter: null })),
  );
}
