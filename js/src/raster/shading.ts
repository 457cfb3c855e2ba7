/** Turns a gap's lines into the pixels of a canvas. Twin: figures/raster/shading.py. */

import type { BufferPool } from "./bufferPool";
import { putPixels } from "./canvas";
import { type Quality, Raster } from "./raster";
import type { ClassLook } from "./rows/coloring";
import type { Gap } from "./rows/source";
import type { Strip } from "./rows/strip";
import { type Seeds, threadCount, threadsOf } from "./threads";
import { automaticWidth, packed, rareOpacity, shadePixels, type Tones } from "./tone";
import { Weave } from "./weave";

/** Threads are this much wider than lines, so that they read as lines and not as grain. */
const THREAD_WIDTH = 1.2;

export interface Shading {
  quality: Quality;
  tones: Tones;
  pool: BufferPool;
  /** The codes that row hashes come from. The default is the lines' ends. */
  seeds?: Seeds;
}

/** Draws a gap; returns the canvas's context, and its left edge relative to the left axis. */
export function shadeGap(
  canvas: HTMLCanvasElement,
  strip: Strip,
  gap: Gap,
  shading: Shading,
): { context: CanvasRenderingContext2D; origin: number } {
  const { quality, tones, pool } = shading;
  const { layer } = gap;
  const raster = new Raster(strip, layer.channels, quality.scale, pool);
  const { width, height } = raster.ink;
  const pixels = pool.counts("pixels", width * height);
  if (layer.coloring.kind === "classes") {
    weaveLines(raster, gap, layer.coloring.looks, shading).shade(tones.table, pixels);
  } else {
    raster.draw(gap, quality.lineWidth ?? automaticWidth(layer.total), quality.maxStrokes);
    shadePixels(raster.ink, layer, tones.table, pixels);
  }
  return { context: putPixels(canvas, pixels, width, height), origin: raster.origin };
}

/** Draws the classes one at a time, and gives each pixel to one of them. */
function weaveLines(raster: Raster, gap: Gap, looks: ClassLook[], shading: Shading): Weave {
  const { quality, tones, pool, seeds = [gap.left, gap.right] } = shading;
  const { layer } = gap;
  const threads = new Raster(raster.strip, 1, quality.scale, pool, "threads");
  const weave = new Weave(raster.ink.width, raster.ink.height, pool);
  // Each class is drawn separately, so each gets a lower limit on strokes.
  const maxStrokes = quality.maxStrokes / (layer.length > quality.maxStrokes ? 3 : 1);
  // A coarse picture fits fewer threads, which must be wide enough to stay unbroken.
  const coarseness = Math.max(1, 0.8 / quality.scale);
  const count = Math.ceil(threadCount(looks.length) / Math.sqrt(coarseness));
  const present = layer.classes.filter((part) => part.length).length;
  for (const [entry, part] of layer.classes.entries()) {
    if (!part.length) continue;
    const { weight, rarity } = looks[entry];
    const lineWidth =
      quality.lineWidth ?? automaticWidth(Math.min(rarity || Infinity, layer.total));
    const own = { ...gap, layer: part };
    raster.draw(own, lineWidth, maxStrokes);
    if (present > 1)
      threads.strokeThreads(
        own,
        threadsOf(layer, entry, seeds, count),
        lineWidth * THREAD_WIDTH * coarseness,
      );
    weave.add(raster.ink, threads.ink, packed(layer, entry), weight, rareOpacity(tones, rarity));
  }
  return weave;
}
