/** The scatter plot beside the heat maps of a comparison. */
import { describe, titlesOf } from "../../a11y/aria";
import { html, setText } from "../../dom/elements";
import { type Column, positionOf } from "../../model/column";
import type { Weights } from "../../model/weights";
import { MISSING } from "../../model/wire";
import { prepareScreenCanvas } from "../../raster/canvas";
import { Dots } from "../../raster/dots";
import { pixelRatio } from "../../raster/resolution";
import { changeDetector, memo, scoreText } from "../../util";
import type { View } from "../../view";
import type { SharedHover } from "./panelBox";
import { panelLabel } from "./panelLabel";

const SIDE = 220;
const MARGIN = 6;
const MISSING_STRIP = 14;

function strongestPair(weights: Weights): string[] {
  const pairs = weights.names.flatMap((one, i) =>
    weights.names.slice(0, i).map((other) => [one, other]),
  );
  const weight = ([one, other]: string[]): number => weights.between(one, other);
  return pairs.reduce((best, pair) => (weight(pair) > weight(best) ? pair : best), pairs[0] ?? []);
}

/** Return each row's pixel coordinate. Missing values line up in a strip before the low end. */
function pixelsOf(column: Column, isDownwards: boolean): Float32Array {
  const start = MARGIN + (column.axis.missing ? MISSING_STRIP : 0);
  const out = new Float32Array(column.codes.length);
  for (let row = 0; row < out.length; row++) {
    const code = column.codes[row];
    const at = code === MISSING ? MARGIN : start + positionOf(code) * (SIDE - MARGIN - start);
    out[row] = isDownwards ? SIDE - at : at;
  }
  return out;
}

/** Create the scatter plot of the pair last hovered in a heat map; at first, of the strongest. */
export function pairPlot(
  view: View,
  weights: () => Weights,
  sharedHover: SharedHover,
): HTMLElement {
  const { store } = view;
  const canvas = html("canvas", "pair-dots");
  const [across, up] = [html("div", "across"), html("div", "up")];
  const caption = html("div", "hint");
  const dots = new Dots();
  const strongest = memo<string[]>();
  const [changed, pointed] = [changeDetector(), changeDetector()];
  let pair: string[] = [];
  view.add(() => {
    const matrix = weights();
    pair = sharedHover.pair ?? pair;
    if (!pair.length || !pair.every((name) => matrix.names.includes(name))) {
      pair = strongest([matrix], () => strongestPair(matrix));
    }
    const [x, y] = store.columnsOf(pair);
    if (!x || !y) return false;
    const adjacentIn = store.state.panels.filter(({ order }) =>
      order.some((name, i) => pair.includes(name) && pair.includes(order[i + 1])),
    );
    const labels = adjacentIn.map((panel) => panelLabel(panel, store.state.measure));
    const where = labels.length ? `adjacent in ${labels.join(", ")}` : "adjacent in no panel";
    setText(across, `${store.title(x.name)} →`);
    setText(up, `↑ ${store.title(y.name)}`);
    setText(caption, x === y ? "" : `${scoreText(matrix.between(x.name, y.name))}, ${where}`);
    if (pointed(sharedHover.pair) && sharedHover.pair)
      view.announce(`${titlesOf(view, pair)}: ${caption.textContent}`);
    // The panels come first during a gesture.
    if (view.isInteracting) return true;
    describe(view, canvas, "Scatter plot", pair);
    const { drawn } = view.layers;
    const { _style, opacity } = store.state;
    if (!changed(x, y, ...drawn, opacity, pixelRatio())) return false;
    const context = prepareScreenCanvas(canvas, SIDE, SIDE);
    const [xs, ys] = [pixelsOf(x, false), pixelsOf(y, true)];
    for (const layer of drawn)
      context.drawImage(dots.draw(layer, xs, ys, SIDE, _style, opacity), 0, 0, SIDE, SIDE);
    return false;
  });
  const described = { role: "group", "aria-label": "Scatter plot of a pair" };
  return html("div", "pair-plot", described, up, canvas, across, caption);
}
