/** The page's answers to tests/figures/layout_cases.json. Twin: test_layout_vectors.py. */

import { estimateText } from "../src/controls/engineStatus";
import { layOut } from "../src/layout/axes";
import { labelHeights } from "../src/layout/boxLabels";
import { AxisGeometry, frameFor } from "../src/layout/shape";
import { shorten } from "../src/layout/text";
import type { Column } from "../src/model/column";
import { shareText } from "../src/model/shares";
import type { AxisShapeName, CurvePoint, Style, Traits } from "../src/model/wire";
import { rowPlaces } from "../src/raster/rows/ends";
import type { Layer } from "../src/raster/rows/layers";
import { lineOpacity, toneTable } from "../src/raster/tone";
import { countText, scoreText } from "../src/util";
import { backToFront, project } from "../src/widgets/plot3d/camera";
import { groundPlaneUnder } from "../src/widgets/plot3d/groundPlane";
import { bandsFor, placeTitles } from "../src/widgets/plot3d/labels";
import { boxedStrip, type Colors, type Given } from "./boxedAxes";

type Slots = { missing: number; under: number; over: number };

/** Every letter is as wide as any other, so that no font is needed. */
const measure = (text: string): number => 7 * text.length;
const column = (axis: object): Column => ({ axis }) as Column;
/** The format of crossings in widgets/compare/scoreboard.ts, which does not export it. */
const compact = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
});

export const answers = (style: Style, arc: CurvePoint[]) => ({
  panel(titles: string[], ticks: string[], at: number[] | null, shape: string, width: number) {
    const columns = titles.map(() => column({ ticks: ticks.map((label) => ({ label })) }));
    const state = { axis_shape: shape, height: 400, _arc: arc, _style: style } as Traits;
    const laid = layOut(columns, titles, at, width, state, { title: measure, tick: measure });
    const texts = laid.titles.lines.map((lines) => lines.map((line) => line.trimEnd()).join("\n"));
    return [laid.xs, laid.frame.reach, laid.tickWidths, texts, laid.titles.lift, laid.stripTop];
  },
  points(slots: Slots, height: number, shape: AxisShapeName, flipped: boolean, codes: number[]) {
    const frame = frameFor([column(slots)], height, { reach: 120, shape, arc, style });
    return codes.map((code) => new AxisGeometry(column(slots), flipped, frame).point(code));
  },
  camera(points: [number, number][], azimuth: number, elevation: number, zoom: number) {
    const stage = { width: 900, top: 40, bottom: 500 };
    const { feet, length, onFloor } = project(points, { azimuth, elevation, zoom }, stage, [0, 0]);
    const walls = feet.slice(1).map((foot, i) => [feet[i], foot]);
    const order = backToFront([...walls, ...feet.map((foot) => [foot, foot])]);
    const { outline, grid } = groundPlaneUnder(points);
    const floor = [outline[0], outline[30], ...grid[0], ...grid[grid.length - 1]].map(onFloor);
    return [feet.map(({ x, y, nearness }) => [x, y, nearness]), length, order, floor, grid.length];
  },
  callouts(titles: string[], width: number, height: number) {
    const bands = bandsFor(titles, [width, height], measure);
    const feet = titles.map((_, i) => ({
      x: (i * 137) % width,
      y: 0,
      depth: (i * 5) % 7,
      nearness: 1,
    }));
    const places = placeTitles(bands, feet).map(({ x, y, stem }) => [x, y, stem]);
    return [bands.lines.map((lines) => lines.join("\n")), bands.top, bands.bottom, places];
  },
  shorten: (labels: string[], width: number) => shorten(labels, (text) => measure(text) <= width),
  /** Returns the places of the first rows, in a table that repeats them `times` times. */
  spread(axes: Given[], colors: Colors | null, times: number) {
    const repeated = (values: number[]): number[] => Array(times).fill(values).flat();
    const strip = boxedStrip(
      axes.map((axis) => ({ ...axis, codes: repeated(axis.codes) })),
      colors && { ...colors, index: repeated(colors.index) },
    );
    return Object.values(rowPlaces(strip)).map((all) => [...all.slice(0, axes[0].codes.length)]);
  },
  boxLabels: labelHeights,
  tone(counts: number[], total: number, length: number, opacity: number | null) {
    const layer = { total, role: "focus" } as Layer;
    const table = toneTable(style, layer, lineOpacity(style, layer, opacity), length);
    return [...new Uint32Array(Float32Array.from(counts).buffer)].map((bits) => table[bits >>> 19]);
  },
  scoreText: (scores: number[], digits: number) => scores.map((score) => scoreText(score, digits)),
  toFixed: (values: number[], decimals: number) => values.map((value) => value.toFixed(decimals)),
  toPrecision: (values: number[], digits: number) =>
    values.map((value) => value.toPrecision(digits)),
  shareText: (shares: number[]) => shares.map(shareText),
  estimateText: (counts: number[]) => counts.map(estimateText),
  compactCount: (counts: number[]) =>
    counts.map((count) => (count < 1e6 ? countText(count) : compact.format(count))),
});
