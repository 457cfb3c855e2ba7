const HEIGHT = 17;
/** A label stands above its y, so one with less than this would be cut off. */
const LEAST_Y = 32;

export interface Label {
  x: number;
  y: number;
  width: number;
}

/** How far to raise each label so that none overlaps another. The lowest stay put. */
export function lifts(labels: Label[]): number[] {
  const placed: Label[] = [];
  const result = labels.map(() => 0);
  for (const [place, label] of [...labels.entries()].sort(([, a], [, b]) => b.y - a.y)) {
    const beside = placed.filter(
      (other) => Math.abs(other.x - label.x) < (other.width + label.width) / 2,
    );
    const firstFree = (way: number): number =>
      beside
        .sort((a, b) => way * (a.y - b.y))
        .reduce(
          (y, other) => (Math.abs(other.y - y) < HEIGHT ? other.y + way * HEIGHT : y),
          label.y,
        );
    const above = firstFree(-1);
    const y = above >= Math.min(LEAST_Y, label.y) ? above : firstFree(1);
    placed.push({ ...label, y });
    result[place] = label.y - y;
  }
  return result;
}
