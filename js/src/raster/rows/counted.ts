/** The source of a table in an engine: its counts, where they hold for what is on screen. */
import type { Column } from "../../model/column";
import type { CountedGap } from "../../model/engine";
import { everyRow } from "../../model/selection";
import type { Store } from "../../model/store";
import { cached, memo } from "../../util";
import { Layer } from "./layer";
import { piecesOf } from "./pieces";
import type { AxisRows, Gap, Source } from "./source";
import { spreadGap } from "./spreadGap";
import type { Strip } from "./strip";

/** One counted gap as lines. Grey and coloured layers share them, so that the two coincide. */
class Lines {
  private readonly ends: Uint16Array[];
  private readonly layer: Layer;
  private readonly spread = new Map<string, ReturnType<typeof memo<Gap>>>();

  constructor(
    private readonly counted: CountedGap,
    facet: number | null,
  ) {
    const { ends, entries, weights } = piecesOf(counted, facet);
    this.ends = ends;
    this.layer = new Layer("focus", everyRow(weights.length), [], entries, undefined, weights);
  }

  /** The codes at both ends. */
  between(left: Column, right: Column): Gap {
    const end = ({ name }: Column) => this.ends[this.counted.wire.sides[0].name === name ? 0 : 1];
    return { layer: this.layer, left: end(left), right: end(right) };
  }

  /** Spread through boxes, within the bands of the `whole` gap. */
  across(strip: Strip, whole: Lines): Gap {
    const { left, right } = strip;
    const sides = [left.column, right.column] as const;
    const key = JSON.stringify(sides.map(({ name }) => name));
    const hasBoxes = sides.some(({ boxes }) => boxes);
    const inputs = hasBoxes ? [...sides, left.flipped, right.flipped, whole] : [];
    const kept = cached(this.spread, key, memo<Gap>);
    return kept(inputs, () => spreadGap(strip, this.between(...sides), whole.between(...sides)));
  }
}

export class CountedSource implements Source {
  private readonly lines = new WeakMap<CountedGap, Lines>();
  private readonly dressed = new WeakMap<Layer, Map<string, ReturnType<typeof memo<Layer>>>>();

  /** `facet` is the number of a facet among those counted. */
  constructor(
    private readonly store: Store,
    private readonly facet: number | null,
  ) {}

  get arrivals(): number {
    return this.store.engine.arrivals;
  }

  gap(layer: Layer, strip: Strip): Gap | null {
    const sides = [strip.left.column, strip.right.column] as const;
    const lines = this.linesOf(...sides, this.isBrushed(layer));
    const gap = lines?.across(strip, this.linesOf(...sides, false) ?? lines);
    return gap ? { ...gap, layer: this.like(layer, gap.layer) } : null;
  }

  axis(layer: Layer, column: Column): AxisRows {
    const gap = this.linesOf(column, column, this.isBrushed(layer))?.between(column, column);
    if (gap) return { layer: this.like(layer, gap.layer), codes: gap.left, scale: 1 };
    return { layer, codes: column.codes, scale: this.store.engine.stride };
  }

  private isBrushed({ role }: Layer): boolean {
    return role !== "context" && this.store.brushed !== null;
  }

  private linesOf(left: Column, right: Column, isBrushed: boolean): Lines | null {
    const counted = this.store.state._engine && this.store.engine.gap(left, right, isBrushed);
    return counted ? cached(this.lines, counted, () => new Lines(counted, this.facet)) : null;
  }

  /** Counted lines in a layer's role and colours. */
  private like({ role, palette, index, coloring }: Layer, lines: Layer): Layer {
    const roles = cached(this.dressed, lines, () => new Map());
    return cached(
      roles,
      role,
      memo<Layer>,
    )([String(palette), coloring], () => {
      const { rows, weights } = lines;
      return new Layer(role, rows, palette, index && lines.index, undefined, weights, { coloring });
    });
  }
}
