/** The weight matrix, once for each order and sorted by it, so that its path is the diagonal. */

import { titlesOf } from "../../a11y/aria";
import { measuresOf, textScale } from "../../controls/textScale";
import { arrange, fill, html, pathThrough, pointIn, setAttributes, svg } from "../../dom/elements";
import { shorten } from "../../layout/text";
import type { Weights } from "../../model/weights";
import type { PanelWire } from "../../model/wire";
import { prepareScreenCanvas } from "../../raster/canvas";
import { pixelRatio } from "../../raster/resolution";
import { THEME } from "../../theme";
import { cached, changeDetector, clamp } from "../../util";
import type { View } from "../../view";
import { keyColor, keyMark, type SharedHover } from "./panelBox";
import { panelLabel } from "./panelLabel";

const { usualSide, mostSide, leastCell, mostCell, labelRoom, labelGap, headRow } = THEME.orderMap;
const { leastShade, shadeRange } = THEME.orderMap;
export const HEAT_KEYS = "Arrows choose a pair of columns";
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The lower triangle of the matrix. Each name, on the diagonal, heads a row and a column. */
class HeatMap {
  readonly element: HTMLElement;
  private readonly head = html("div", "heat-head");
  private readonly canvas = html("canvas", "cells", { role: "img" });
  private readonly labels = svg("g");
  private readonly path = svg("g", "path");
  private readonly cursor = svg("path", "cursor");
  private readonly changed = changeDetector();
  private order: string[] = [];
  private cell = 1;
  /** Only every `stride`-th name is labelled, where cells are small. */
  private stride = 1;

  constructor(
    private readonly view: View,
    private readonly sharedHover: SharedHover,
    title: string,
  ) {
    const { canvas } = this;
    const hidden = { "aria-hidden": "true" };
    const drawing = svg("svg", "drawing", hidden, this.labels, this.path, this.cursor);
    this.element = html("div", "heat", {}, this.head, html("div", "matrix", {}, canvas, drawing));
    setAttributes(this.element, {
      role: "group",
      tabindex: 0,
      "aria-label": `Weight matrix of ${title}`,
      "aria-description": HEAT_KEYS,
      onkeydown: (event: KeyboardEvent) => this.onKey(event),
      onblur: () => this.point(),
    });
    setAttributes(canvas, {
      onpointermove: (event: PointerEvent) =>
        this.point(pointIn(canvas, event).map((at) => Math.floor(at / this.cell))),
      onpointerleave: () => this.point(),
    });
  }

  show(panel: PanelWire, weights: Weights): void {
    const { view } = this;
    const appearance = [
      view.theme,
      view.store.state._titles,
      view.width,
      pixelRatio(),
      textScale(view),
    ];
    const label = panelLabel(panel, view.store.state.measure);
    const content = JSON.stringify([panel.order, panel.flipped, panel.color_index, label]);
    if (this.changed(weights, content, ...appearance)) {
      this.order = panel.order;
      this.layOut(weights.names);
      const titles = titlesOf(view, this.order);
      this.canvas.ariaLabel = `${weights.measureText} of each pair of ${titles}`;
      fill(this.head, keyMark(panel), html("bdi", "", { title: label }, label));
      this.showCells(weights, panel.flipped);
      this.showPath(keyColor(panel));
    }
    const pair = this.pair;
    setAttributes(this.cursor, { d: pair && this.frame(pair[0], pair[1]) });
    for (const [i, label] of [...this.labels.children].entries())
      setAttributes(label, { "data-marked": pair?.includes(i * this.stride) });
  }

  /** The column and the row of the pair that is pointed at, in this map or another. */
  private get pair(): number[] | undefined {
    const indices = this.sharedHover.pair?.map((name) => this.order.indexOf(name));
    return indices?.includes(-1) ? undefined : indices?.sort((a, b) => a - b);
  }

  /** Set the hovered pair from a cell, or clear it. */
  private point([column, row]: number[] = []): void {
    const pair = [this.order[column], this.order[row]];
    this.sharedHover.pair =
      column < row && pair.every((name) => name !== undefined) ? pair : undefined;
    this.view.redraw();
  }

  private onKey(event: KeyboardEvent): void {
    const move = ARROWS[event.key];
    if (!move) return;
    event.preventDefault();
    const [column, row] = this.pair?.map((index, i) => index + move[i]) ?? [0, 1];
    // At the diagonal, right and up walk along the path.
    const lower = clamp(move[0] > 0 ? Math.max(row, column + 1) : row, 1, this.order.length - 1);
    this.point([clamp(column, 0, lower - 1), lower]);
  }

  private layOut(names: string[]): void {
    const { view } = this;
    const [measure, scale] = [measuresOf(view).tick, textScale(view)];
    const full = names.map((name) => view.store.title(name).replace(/\s+/g, " "));
    const short = shorten(full, (text) => measure(text) <= labelRoom * scale);
    const titles = this.order.map((name) => short[names.indexOf(name)] ?? name);
    const usual = scale * clamp(Math.floor(usualSide / names.length), leastCell, mostCell);
    const available = Math.min(scale * mostSide, view.width - scale * labelRoom - 30);
    const cell = Math.min(usual, Math.max(60, available) / names.length);
    const stride = Math.ceil((scale * leastCell) / cell - 1e-9);
    Object.assign(this, { cell, stride });
    const label = (title: string, i: number): SVGElement | null =>
      i % stride
        ? null
        : svg("text", "", { x: (i + 1) * cell + labelGap, y: (i + 0.5) * cell }, title);
    fill(this.labels, ...titles.map(label));
    // Allow for the longest name in the last row, so that maps line up and keep still in a drag.
    const width = cell * names.length + labelGap + Math.max(...short.map(measure));
    this.element.style.width = `${Math.ceil(Math.max(scale * labelRoom, width))}px`;
    this.head.style.height = `${scale * headRow}px`;
  }

  private showCells(weights: Weights, flipped: string[]): void {
    const { order, cell } = this;
    const context = prepareScreenCanvas(this.canvas, cell * order.length, cell * order.length);
    context.fillStyle = THEME.themes[this.view.theme].ink;
    const size = cell > 8 ? cell - 1 : cell;
    for (const [row, one] of order.entries()) {
      for (const [column, other] of order.slice(0, row).entries()) {
        context.globalAlpha = leastShade + shadeRange * weights.strength(one, other, flipped);
        context.fillRect(column * cell, row * cell, size, size);
      }
    }
  }

  /** Draw a dot on the diagonal for each axis, and a frame around each adjacent pair's cell. */
  private showPath(stroke: string): void {
    const stops = this.order.map((_, i) => (i + 0.5) * this.cell);
    const frames = stops.slice(1).map((_, i) => this.frame(i, i + 1));
    const dots = stops.map((at) => `M${at},${at}h0.01`).join("");
    setAttributes(this.path, { stroke });
    fill(
      this.path,
      svg("path", "adjacent", { d: frames.join("") }),
      svg("path", "", { d: pathThrough(stops.flatMap((at) => [at, at])) }),
      svg("path", "", { d: dots, "stroke-width": Math.min(7, this.cell / 2.25) }),
    );
  }

  private frame(column: number, row: number): string {
    const { cell } = this;
    return `M${column * cell - 0.5},${row * cell - 0.5}h${cell}v${cell}h${-cell}z`;
  }
}

/** Create a heat map for each panel. Hovering over a cell marks that pair in all of them. */
export function heatMaps(
  view: View,
  weights: () => Weights,
  sharedHover: SharedHover,
): HTMLElement {
  const element = html("div", "heats");
  const maps = new Map<string, HeatMap>();
  view.add(() => {
    const content = view.store.state.panels.map((panel) => {
      const map = cached(maps, panel.title, () => new HeatMap(view, sharedHover, panel.title));
      map.show(panel, weights());
      return map.element;
    });
    arrange(element, content);
    for (const [title, map] of maps) if (!map.element.parentNode) maps.delete(title);
  });
  return element;
}
