const HEIGHT = 17;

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
    let { y } = label;
    const beside = placed.filter(
      (other) => Math.abs(other.x - label.x) < (other.width + label.width) / 2,
    );
    for (const other of beside.sort((a, b) => b.y - a.y))
      if (Math.abs(other.y - y) < HEIGHT) y = other.y - HEIGHT;
    placed.push({ ...label, y });
    result[place] = label.y - y;
  }
  return result;
}
