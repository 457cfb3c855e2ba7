/** Computes the projection pursuit indices, and plots the index along a guided tour. */
import { pathThrough, svg } from "../../dom/elements";
import { circlePath } from "../../marks/axisPaths";
import { type GuideWire, HIGH, LOW } from "../../model/wire";
import { THEME } from "../../theme";
import { memo } from "../../util";
import type { Cloud } from "./cloud";
import type { TourFrame } from "./display";
import { ARRIVED, type Basis, basisOf, dot, Geodesic } from "./steering";

/** As in analysis/pursuit.py, analysis/indices.py and view/derived/guide.py. */
const [SAMPLED_ROWS, FLAT, STEPS] = [20_000, 1e-11, 40];
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export const traceHeight = (height: number): number =>
  Math.floor(Math.min(THEME.trace.height, height * THEME.trace.share));

/** Return the LDA or PDA index: 1 - det(within) / det(total), or by traces if that is singular. */
function separation(spread: number[][], [x, y]: Basis): number {
  const [within, total] = spread.map((matrix) => {
    const [mx, my] = [x, y].map((axis) => axis.map((_, j) => dot(axis, rowOf(matrix, j))));
    const [a, b, d] = [dot(x, mx), dot(x, my), dot(y, my)];
    return { area: a * d - b * b, sum: a + d };
  });
  if (total.area > FLAT * total.sum ** 2) return 1 - within.area / total.area;
  return total.sum > 0 ? 1 - within.sum / total.sum : 0;

  function rowOf(matrix: number[], j: number): number[] {
    return matrix.slice(j * x.length, (j + 1) * x.length);
  }
}

/** Return the holes index, which is high where the centre of the projection is empty. */
function holes({ codes, centres, stretch }: Cloud, [x, y]: Basis): number {
  const rows = codes[0].length;
  const count = Math.min(rows, SAMPLED_ROWS);
  let nearness = 0;
  for (let i = 0; i < count; i++) {
    const row = count < rows ? Math.floor(((i * GOLDEN) % 1) * rows) : i;
    let [across, up] = [0, 0];
    for (let j = 0; j < codes.length; j++) {
      const value = ((codes[j][row] - LOW) / (HIGH - LOW) - centres[j]) * stretch[j];
      across += value * x[j];
      up += value * y[j];
    }
    nearness += Math.exp(-(across * across + up * up) / 2);
  }
  return (1 - nearness / count) / (1 - Math.exp(-1));
}

function indexOf({ index, spread }: GuideWire, cloud: Cloud, basis: Basis): number {
  if (spread) return separation(spread, basis);
  return index === "holes" ? holes(cloud, basis) : 1 - holes(cloud, basis);
}

/** A line chart of a guided tour's index, from where it set out to where it is. */
export class Trace {
  private readonly passed = memo<number[]>();

  /**
   * Draw the chart under the compass, in a sidebar `width` wide. No `origin` means no climb yet.
   */
  draw(
    guide: GuideWire,
    origin: number[] | null,
    tourFrame: TourFrame,
    width: number,
  ): SVGElement[] {
    const { cloud, rotation, height } = tourFrame;
    const p = cloud.columns.length;
    const [now, best] = [basisOf(rotation, p), basisOf(guide.best, p)];
    const geodesic = new Geodesic(origin ? basisOf(origin, p) : now, best);
    const ahead = new Geodesic(now, best).length;
    const progress = ahead < ARRIVED ? 1 : 1 - ahead / Math.max(geodesic.length, ahead);
    const known = this.passed([guide, cloud, origin ?? now], () => []);
    while (known.length / STEPS < progress)
      known.push(indexOf(guide, cloud, geodesic.basisAt(known.length / STEPS)));
    const value = indexOf(guide, cloud, now);
    const values = [...known.filter((_, k) => k / STEPS < progress), value];

    const { widthShare, caption, foot, roomForBest } = THEME.trace;
    const wide = width * widthShare;
    const [left, above] = [tourFrame.width + (width - wide) / 2, height - traceHeight(height)];
    const [top, bottom] = [Math.min(above + caption, height - foot), height - foot];
    const [low, high] = [Math.min(guide.value, ...values), Math.max(guide.value, ...values)];
    const yOf = (at: number): number =>
      top + ((bottom - top) * (high - at)) / Math.max(high - low, 1e-6);
    const points = values.flatMap((at, k) => [
      left + wide * Math.min(k / STEPS, progress),
      yOf(at),
    ]);
    const y = above + caption / 2 - 2;
    const fitsBest = wide >= roomForBest * tourFrame.textScale;
    const summit = `best ${guide.value.toFixed(3)}`;
    return [
      svg("text", "after reading", { x: left, y }, `${guide.index} ${value.toFixed(3)}`),
      svg("text", "", { x: left + wide, y, "data-weak": true }, fitsBest && summit),
      svg("path", "summit", { d: `M${left},${yOf(guide.value)}h${wide}` }),
      svg("path", "climb", { d: pathThrough(points) }),
      svg("path", "arms", { d: circlePath(left + wide * progress, yOf(value), 2) }),
    ];
  }
}
