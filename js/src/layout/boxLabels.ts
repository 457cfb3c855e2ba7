/** Where boxes' labels go. Shared test vectors hold figures/marks/boxes.py to it. */

/** How far past its box a label may stand. */
const SLACK = 5;
/** Labels that cannot all be shown stay level with their boxes, this many lines apart. */
const SPARSE = 1.25;

/**
 * The y of each label: near the middle of its box's two y's, and a `line` from the others. Where
 * there is no room for all, those of the smallest counts get null.
 */
export function labelHeights(spans: number[][], counts: number[], line: number): (number | null)[] {
  const isCrowded =
    (spans.length - 1) * line > Math.max(...spans.flat()) - Math.min(...spans.flat());
  const [slack, pitch] = isCrowded ? [0, SPARSE * line] : [SLACK, line];
  const middle = (i: number): number => (spans[i][0] + spans[i][1]) / 2;
  /** Down the screen, or up it. With no `limits`, each stands as early as it may. */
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
