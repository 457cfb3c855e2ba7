/** Draws the dots of an XY plot. */
import { html } from "../../../dom/elements";
import type { CountedGap } from "../../../model/engine";
import { everyRow } from "../../../model/selection";
import { prepareCanvas, prepareScreenCanvas } from "../../../raster/canvas";
import { Dots } from "../../../raster/dots";
import { pixelRatio } from "../../../raster/resolution";
import { DerivedLayer, Layer } from "../../../raster/rows/layer";
import type { Layers } from "../../../raster/rows/layers";
import { type Pieces, piecesOf } from "../../../raster/rows/pieces";
import { cached, changeDetector } from "../../../util";
import type { View } from "../../../view";
import type { Ruler } from "./ruler";

/** The frames skipped after each draft during a gesture, to leave time for the lines. */
const FRAMES_SKIPPED = 2;

/** The cached image of one layer. */
interface Picture {
  canvas: HTMLCanvasElement;
  changed: ReturnType<typeof changeDetector>;
  isDraft: boolean;
}

/** A layer, with its rows' places along x and y. */
interface PlacedLayer {
  layer: Layer;
  places: Uint16Array[];
}

/** The dots of an XY plot. Each layer's picture is kept, so a brush redraws only its own rows. */
export class DotCloud {
  readonly canvas = html("canvas", "xy-dots");
  private readonly dots = new Dots();
  private readonly pictures = new Map<string, Picture>();
  private readonly pieces = new WeakMap<CountedGap, Pieces>();
  private readonly relayered = changeDetector();
  private toSkip = 0;

  /** `facet` is the number of a facet among those that an engine counts. */
  constructor(
    private readonly view: View,
    private readonly facet: number | null,
  ) {}

  /** Draw the layers that have changed. Return true while the picture is a draft. */
  draw(layers: Layers, rulers: Ruler[]): boolean {
    const { store, isInteracting } = this.view;
    if (isInteracting && this.toSkip-- > 0) return true;
    const { _style, opacity } = store.state;
    const [{ side }] = rulers;
    let isStale = this.relayered(layers.drawn.map(({ role }) => role).join());
    const pictures = layers.drawn.map((layer) => {
      const picture = cached(this.pictures, layer.role, () => ({
        canvas: html("canvas"),
        changed: changeDetector(),
        isDraft: false,
      }));
      const isBrushed = layer.role !== "context" && store.brushed !== null;
      const gap =
        store.state._engine && store.engine.gap(rulers[0].column, rulers[1].column, isBrushed);
      const isNew = picture.changed(layer.id, gap, ...rulers, opacity, pixelRatio());
      if (!isNew && (isInteracting || !picture.isDraft)) return picture;
      const preview = isInteracting && !gap ? layer.extras.draftSample?.() : null;
      const { layer: own, places } = gap
        ? this.counted(gap, layer, layers.focus, rulers)
        : {
            layer: preview?.layer ?? layer,
            places: rulers.map((ruler) => preview?.codes(ruler.places()) ?? ruler.places()),
          };
      const [xs, ys] = rulers.map((ruler, i) => ruler.pixels(places[i]));
      const drawn = this.dots.draw(own, xs, ys, side, _style, opacity);
      prepareCanvas(picture.canvas, drawn.width, drawn.height).drawImage(drawn, 0, 0);
      picture.isDraft = Boolean(preview);
      isStale = true;
      return picture;
    });
    if (isStale) {
      const context = prepareScreenCanvas(this.canvas, side, side);
      context.resetTransform();
      for (const { canvas } of pictures) context.drawImage(canvas, 0, 0);
    }
    const hasDraft = pictures.some(({ isDraft }) => isDraft);
    this.toSkip = hasDraft ? FRAMES_SKIPPED : 0;
    return hasDraft;
  }

  /** Return an engine's counted cells as weighted dots, with the role and colours of `like`. */
  private counted(gap: CountedGap, like: Layer, focus: Layer, rulers: Ruler[]): PlacedLayer {
    const { ends, entries, weights } = cached(this.pieces, gap, () => piecesOf(gap, this.facet));
    const { role, palette, index, coloring } = like.role === "context" ? like : focus;
    const rows = everyRow(weights.length);
    const whole = new Layer(role, rows, palette, index && entries, undefined, weights, {
      coloring,
    });
    const entry = like.role === "forward" ? this.view.store.forward : null;
    return {
      layer: like.role === role ? whole : new DerivedLayer(like.role, whole, entry),
      places: rulers.map((ruler) =>
        ruler.places(ends[gap.wire.sides[0].name === ruler.column.name ? 0 : 1]),
      ),
    };
  }
}
