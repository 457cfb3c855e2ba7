import { LOOK } from "../look";

/** A label stands above its y, so one with less than `leastTitleY` would be cut off. */
const { titleHeight, leastTitleY } = LOOK.room;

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
    const firstFree = (way: number): number => {
      let { y } = label;
      for (const other of beside.sort((a, b) => way * (a.y - b.y)))
        if (Math.abs(other.y - y) < titleHeight) y = other.y + way * titleHeight;
      return y;
    };
    const above = firstFree(-1);
    const y = above >= Math.min(leastTitleY, label.y) ? above : firstFree(1);
    placed.push({ ...label, y });
    result[place] = label.y - y;
  }
  return result;
}
