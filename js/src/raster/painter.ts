/** Caches a picture of each gap, and decides when to draw a draft and when the full picture. */

import { cached, changeDetector, clamp, sameItems } from "../util";
import { BufferPool } from "./bufferPool";
import type { Quality } from "./raster";
import { isExporting, pixelRatio } from "./resolution";
import { drawRibbons, type Ribbon, type RibbonStyle, ribbonsOf } from "./ribbons";
import type { Layer } from "./rows/layer";
import { isLink, type Strip } from "./rows/strip";
import { shadeGap } from "./shading";
import { type Tones, tonesOf } from "./tone";

const MAX_STROKES = 5000;
const MAX_DRAFT_STROKES = 600;
/** The Radon transform costs height squared, so tall or dense screens get a coarser picture. */
const MAX_BINS = 900;
const MAX_EXPORTED_BINS = 2400;
/** Each class is transformed separately, so with more than this the picture is coarser too. */
const MAX_FINE_CLASSES = 10;
const DRAFT_BINS = 120;
const DRAFT_SCALE = 0.4;
const REFINING_MILLISECONDS = 90;
/** Drafts that would take longer than this in one frame are staggered over a few frames. */
const DRAFTING_MILLISECONDS = 7;
const MAX_STAGGER = 3;
const SPARE_PICTURES = 24;

/** The image of one layer in one strip. */
export interface Picture {
  canvas: HTMLCanvasElement;
  /** The strip it was drawn for, and the CSS pixels of that strip which it covers. */
  strip: Strip;
  left: number;
  width: number;
  height: number;
  ribbons: Ribbon[];
  /** Smoothing would blend the classes of a coarse picture. */
  isSmoothed: boolean;
}

/** A cached picture, with what decides whether it is still valid. */
interface CachedPicture extends Picture {
  /** The ids of its layers. `content` is everything else that it depends on, except `size`. */
  rows: string;
  content: unknown[];
  size: unknown[];
  isFinal: boolean;
  frame: number;
  /** The milliseconds that it took, if it is a draft that replaced a picture like it; else 0. */
  cost: number;
}

/** The options for drawing one frame. */
export interface Pass {
  /** During a gesture, any picture of the right rows will do, and none is refined. */
  isInteracting: boolean;
  opacity: number | null;
  ribbonStyle?: (strip: Strip, layer: Layer) => RibbonStyle;
}

/** Keeps a picture per strip and layer: a draft at once, the full one when there is time. */
export class Painter {
  private readonly cache = new Map<string, CachedPicture>();
  private readonly pool = new BufferPool();
  private readonly tones = new Map<string, Tones>();
  private readonly tonesChanged = changeDetector();
  private pass: Pass = { isInteracting: false, opacity: null };
  private frame = 0;
  private refineUntil = 0;
  private isComplete = true;
  private stagger = 1;
  private staggerCount = 0;

  /** Starts a frame. */
  begin(pass: Pass): void {
    this.pass = pass;
    let cost = 0;
    for (const entry of this.cache.values()) if (entry.frame === this.frame) cost += entry.cost;
    this.stagger = pass.isInteracting
      ? clamp(Math.ceil(cost / DRAFTING_MILLISECONDS), 1, MAX_STAGGER)
      : 1;
    this.staggerCount = ++this.frame;
    this.refineUntil = 0;
    this.isComplete = true;
  }

  /** Ends a frame, evicts old pictures, and returns whether all of its pictures were final. */
  end(): boolean {
    const spare = [...this.cache].filter(([, entry]) => entry.frame !== this.frame);
    spare.sort(([, a], [, b]) => b.frame - a.frame);
    for (const [key] of spare.slice(SPARE_PICTURES)) this.cache.delete(key);
    if (this.isComplete && !this.pass.isInteracting) this.pool.release();
    return this.isComplete;
  }

  /** Returns a layer's picture in a strip: cached, drafted or final, as time allows. */
  picture(strip: Strip, layer: Layer): Picture {
    const gap = layer.gap(strip);
    const answered = gap.layer;
    const { left, right } = strip;
    const key = JSON.stringify([left.column.name, right.column.name, layer.role]);
    const ribbons = strip.lines === "ribbons" ? this.pass.ribbonStyle?.(strip, layer) : undefined;
    const sides = [left, right].flatMap((shape) => [
      shape.column.id,
      shape.flipped,
      shape.sections,
    ]);
    const content = [
      ...sides,
      left.frame.shape,
      strip.lines,
      gap.left,
      gap.right,
      this.pass.opacity,
      ribbons?.share,
    ];
    const { top, length, height, reach } = left.frame;
    const size = [strip.width, top, length, height, reach, pixelRatio()];
    const rows = `${layer.id} ${answered.id}`;
    let entry = this.cache.get(key);
    const isAlike = entry && sameItems(entry.content, content);
    const isCurrent = isAlike && entry?.rows === rows;
    const mayWait = isAlike && !isCurrent && entry?.frame === this.frame - 1 && entry.cost > 0;
    if (entry && mayWait && this.staggerCount++ % this.stagger) {
      this.isComplete = false;
    } else if (!entry || !isCurrent || !entry.isFinal || !sameItems(entry.size, size)) {
      const isCheap = answered.length * strip.width * pixelRatio() ** 2 < 100_000;
      const isFinal = (!isCurrent && isCheap) || this.mayRefine();
      if (!entry || !isCurrent || isFinal) {
        const start = performance.now();
        const picture = this.draw(strip, layer, isFinal, ribbons, entry?.canvas);
        const cost = isAlike && !isFinal ? performance.now() - start : 0;
        entry = { ...picture, rows, content, size, isFinal, cost, frame: 0 };
        this.cache.set(key, entry);
      }
      this.isComplete &&= isFinal;
    }
    entry.frame = this.frame;
    return entry;
  }

  private mayRefine(): boolean {
    if (this.pass.isInteracting) return false;
    this.refineUntil ||= performance.now() + REFINING_MILLISECONDS;
    return performance.now() < this.refineUntil;
  }

  private draw(
    strip: Strip,
    layer: Layer,
    isFinal: boolean,
    ribbonStyle: RibbonStyle | undefined,
    canvas = document.createElement("canvas"),
  ): Picture {
    const { style, length, height } = strip.left.frame;
    const gap = layer.gap(strip, !isFinal);
    const { lineWidth } = layer.extras;
    const quality = { ...qualityFor(gap.layer, height, isFinal), lineWidth };
    if (this.tonesChanged(this.frame)) this.tones.clear();
    const toned = { role: layer.role, total: gap.layer.total };
    const tones = cached(this.tones, `${layer.id} ${toned.total} ${length}`, () =>
      tonesOf(style, toned, this.pass.opacity, length / (lineWidth ?? 1)),
    );
    const shading = { quality, tones, pool: this.pool };
    const { context, origin } = shadeGap(canvas, strip, gap, shading);
    const { scale } = quality;
    let ribbons: Ribbon[] = [];
    if (ribbonStyle && !isLink(strip)) {
      ribbons = ribbonsOf(strip, gap, ribbonStyle);
      context.setTransform(scale, 0, 0, scale, -origin * scale, 0);
      drawRibbons(context, ribbons, gap.layer, layer.role);
    }
    return {
      canvas,
      strip,
      left: origin,
      width: canvas.width / scale,
      height: canvas.height / scale,
      ribbons,
      isSmoothed: maySmooth(gap.layer, quality) || ribbons.length > 0,
    };
  }
}

/** Chooses the resolution and the limit on strokes, for a draft or a final picture. */
export function qualityFor(layer: Layer, height: number, isFinal: boolean): Quality {
  const maxStrokes = isFinal ? MAX_STROKES : MAX_DRAFT_STROKES;
  const finest = isFinal ? pixelRatio() : Math.min(1, pixelRatio());
  const classes = layer.coloring.kind === "classes" ? layer.palette.length : 1;
  const maxBins =
    (isExporting() ? MAX_EXPORTED_BINS : MAX_BINS) / (classes > MAX_FINE_CLASSES ? 2 : 1);
  const binned = isFinal ? maxBins / height : Math.min(DRAFT_SCALE, DRAFT_BINS / height);
  return { scale: layer.total <= maxStrokes ? finest : Math.min(finest, binned), maxStrokes };
}

export const maySmooth = ({ coloring }: Layer, { scale }: Quality): boolean =>
  coloring.kind !== "classes" || scale > DRAFT_SCALE;

/** Draws a picture over a strip whose left axis is at the origin, stretched if it has to be. */
export function drawPicture(
  context: CanvasRenderingContext2D,
  picture: Picture,
  strip: Strip,
): void {
  const [was, is] = [picture.strip.left.frame, strip.left.frame];
  const wider = isLink(strip) ? is.reach / was.reach : strip.width / picture.strip.width;
  const taller = is.length / was.length;
  context.imageSmoothingEnabled = picture.isSmoothed;
  context.drawImage(
    picture.canvas,
    picture.left * wider,
    is.top - was.top * taller,
    picture.width * wider,
    picture.height * taller,
  );
}
