/** Where the labels of category boxes go. Twin: figures/marks/boxes.py. */

/** How far beyond its box a label may lie. */
const SLACK = 5;
/** When not all labels fit, they stay level with their boxes, at least this many lines apart. */
const SPARSE_PITCH = 1.25;

/**
 * Returns each label's y: near the middle of its box's span, and a `line` from the others. If not
 * all fit, the boxes with the smallest counts get null.
 */
export function labelHeights(spans: number[][], counts: number[], line: number): (number | null)[] {
  const isCrowded =
    (spans.length - 1) * line > Math.max(...spans.flat()) - Math.min(...spans.flat());
  const [slack, pitch] = isCrowded ? [0, SPARSE_PITCH * line] : [SLACK, line];
  const middle = (i: number): number => (spans[i][0] + spans[i][1]) / 2;
  /** Stacks labels downwards (`sign` 1) or upwards; without `limits`, as early as allowed. */
  const packed = (boxes: number[], sign: number, limits?: number[]): number[] => {
    const ys = [...boxes];
    let last = -Infinity;
    for (let at = sign > 0 ? 0 : boxes.length - 1; at in boxes; at += sign) {
      const [one, other] = spans[boxes[at]];
      const wanted = limits
        ? Math.min(sign * middle(boxes[at]), sign * limits[at])
        : Math.min(sign * one, sign * other) - slack;
      last = Math.max(wanted, last + pitch);
      ys[at] = sign * last;
    }
    return ys;
  };
  let kept: number[] = [];
  for (const box of [...counts.keys()].sort((a, b) => counts[b] - counts[a])) {
    const tried = [...kept, box].sort((a, b) => middle(a) - middle(b));
    if (packed(tried, 1).every((y, at) => y <= Math.max(...spans[tried[at]]) + slack)) kept = tried;
  }
  const [down, up] = [1, -1].map((sign) => packed(kept, sign, packed(kept, -sign)));
  return spans
    .map((_, i) => kept.indexOf(i))
    .map((at) => (at < 0 ? null : (down[at] + up[at]) / 2));
}
