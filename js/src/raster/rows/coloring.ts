/** What a palette's entries mean, which decides the colour of a pixel that several share. */
import type { PaintWire } from "../../model/wire";

export const RAMP_STEPS = 255;
/** The smallest classes are rare for as long as they add up to no more than this share. */
const RARE_SHARE = 0.02;
/** Up to this many lines can each be followed through their crossings. */
const MAX_BLENDED_ROWS = 200;

export interface ClassLook {
  /** The weight of one of its lines, relative to those of other classes. */
  weight: number;
  /** For a rare class, the rows in it and in all smaller ones. Otherwise 0. */
  rarity: number;
}

/**
 * One class wins a pixel, and a ramp shows its rows' mean value. Colours with no legend blend, as
 * do the classes of a table with few rows, as that gives smoother lines.
 */
export type Coloring = { kind: "classes"; looks: ClassLook[] } | { kind: "ramp" | "blend" | "few" };

export const BLEND: Coloring = { kind: "blend" };

/** Chooses how overlapping lines combine their colours. */
export function coloringOf({ index, ticks, swatches, light }: PaintWire): Coloring {
  if (index && ticks.length) return { kind: "ramp" };
  if (!index || !swatches.length) return BLEND;
  const counts = light.map(() => 0);
  for (const { entry, count } of swatches) counts[entry] += count;
  if (counts.reduce((sum, count) => sum + count) <= MAX_BLENDED_ROWS) return { kind: "few" };
  return { kind: "classes", looks: classLooks(counts) };
}

/**
 * Weighs the classes by their sizes in the whole table, so that no brush changes the result. A
 * class's lines together weigh nearly as much as any other's, and a rare one's more. Twin:
 * `class_looks` in color/weave.py.
 */
export function classLooks(counts: number[]): ClassLook[] {
  const upTo = (most: number): number => counts.reduce((sum, n) => sum + (n <= most ? n : 0), 0);
  const largest = Math.max(1, ...counts);
  const total = upTo(largest);
  return counts.map((count) => {
    const rarity = upTo(count) <= RARE_SHARE * total ? upTo(count) : 0;
    const mass = rarity ? 0.6 + 8 / (1 + rarity / 300) : (count / largest) ** 0.15;
    return { weight: mass / Math.max(1, count), rarity };
  });
}
