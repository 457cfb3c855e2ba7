import { prepareShown } from "../draw/canvas";
import { LOOK } from "../look";
import type { Weights } from "../model/weights";
import { fill, html, pathThrough, pointIn, setAttributes, svg } from "../ui/dom";
import { measurer, shorten, TICK_FONT } from "../ui/text";
import type { View } from "../ui/view";
import { clamp, watcher } from "../util";
import { type Attention, keyColor } from "./panelBox";

const { mostSide, mostCell, leastLabelledCell, labelRoom, numberRow } = LOOK.heatMap;
const { leastShade, shadeRange } = LOOK.heatMap;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** An order as a rook's path: each move stays in the row or column of the axis two gaps share. */
function rookPath(places: number[]): number[][] {
  return places.slice(1).map((next, i) => (i % 2 ? [places[i], next] : [next, places[i]]));
}

/** The weight matrix with each order's path. Pointing at a cell puts that pair in `attention`. */
export function heatMap(view: View, weights: () => Weights, attention: Attention): HTMLElement {
  const { store } = view;
  const canvas = html("canvas", "cells");
  const [labels, paths, cursor] = [svg("g"), svg("g"), svg("path", "cursor")];
  const drawing = svg("svg", "drawing", { "aria-hidden": "true" }, labels, paths, cursor);
  const cell = (): number => Math.min(mostCell, mostSide / weights().names.length);
  const pairPlaces = (): number[] =>
    (attention.pair ?? []).map((name) => weights().names.indexOf(name));
  const point = (places: number[] | null): void => {
    const { names } = weights();
    attention.pair = places?.map((place) => names[clamp(Math.floor(place), 0, names.length - 1)]);
    view.redraw();
  };
  const element = html("div", "heat", { role: "group", tabindex: 0 }, canvas, drawing);
  setAttributes(element, {
    "aria-label": "Weight matrix",
    "aria-description": "The arrow keys choose a pair of columns",
    onkeydown: (event: KeyboardEvent) => {
      const move = ARROWS[event.key];
      if (!move) return;
      event.preventDefault();
      point(attention.pair ? pairPlaces().map((place, i) => place + move[i]) : [1, 0]);
    },
    onblur: () => point(null),
  });
  setAttributes(canvas, {
    onpointermove: (event: PointerEvent) => point(pointIn(canvas, event).map((at) => at / cell())),
    onpointerleave: () => point(null),
  });
  const changed = { cells: watcher(), paths: watcher() };

  const showCells = (matrix: Weights, size: number): void => {
    const { names } = matrix;
    const side = size * names.length;
    const context = prepareShown(canvas, side, side);
    context.fillStyle = getComputedStyle(view.root).color;
    const seam = size > 8 ? 1 : 0;
    for (const [i, one] of names.entries()) {
      for (const [j, other] of names.entries()) {
        context.globalAlpha = i === j ? 0 : leastShade + shadeRange * matrix.strength(one, other);
        context.fillRect(i * size, j * size, size - seam, size - seam);
      }
    }
    const measure = measurer(TICK_FONT);
    const full = names.map((name) => store.title(name));
    const titles = shorten(full, (text) => measure(text) < labelRoom - 24);
    const stride = Math.ceil(leastLabelledCell / size);
    const texts = titles.flatMap((title, i) => {
      const at = (i + 0.5) * size;
      const side = [
        svg("text", "", { x: -20, y: at }, title),
        svg("text", "index", { x: -10, y: at }, String(i + 1)),
      ];
      return i % stride ? [] : [...side, svg("text", "index", { x: at, y: -8 }, String(i + 1))];
    });
    fill(labels, ...texts);
    element.style.cssText = `width:${labelRoom + side}px;height:${numberRow + side}px`;
    for (const part of [canvas, drawing]) part.style.margin = `${numberRow}px 0 0 ${labelRoom}px`;
  };

  view.add(() => {
    const [matrix, size] = [weights(), cell()];
    const { panels, _titles } = store.state;
    if (changed.cells(matrix, view.theme, _titles, devicePixelRatio)) showCells(matrix, size);
    const [x, y] = pairPlaces().map((place) => place * size);
    setAttributes(cursor, { d: attention.pair ? `M${x},${y}h${size}v${size}h${-size}z` : null });
    if (!changed.paths(matrix, panels, attention.panel)) return;
    const isPointedAt = panels.some(({ title }) => title === attention.panel);
    const groups = panels.map(({ order, title }, place) => {
      const offset = 0.5 + 0.5 * ((place + 0.5) / panels.length - 0.5);
      const stops = rookPath(order.map((name) => matrix.names.indexOf(name))).map((stop) =>
        stop.map((at) => (at + offset) * size),
      );
      const faint = isPointedAt && title !== attention.panel;
      const way = svg("path", "", { d: pathThrough(stops.flat()) });
      // A pair has two cells, and the path crosses only one.
      const d = stops.map(([x, y]) => `M${x},${y}h0.01M${y},${x}h0.01`).join("");
      const dots = svg("path", "", { d, "stroke-width": clamp(size / 3, 3, 7) });
      return svg("g", "path", { stroke: keyColor(place), "data-faint": faint }, way, dots);
    });
    fill(paths, ...groups);
  });
  return element;
}
