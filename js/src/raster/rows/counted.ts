/** The source of lines for a table in an engine: its counts. Twin: figures/raster/counted.py. */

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
class GapLines {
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

  /** Returns the lines with the codes of their values at both ends. */
  between(left: Column, right: Column): Gap {
    const end = ({ name }: Column) => this.ends[this.counted.wire.sides[0].name === name ? 0 : 1];
    return { layer: this.layer, left: end(left), right: end(right) };
  }

  /** Returns the lines spread through any boxes, within the bands of the unbrushed `whole` gap. */
  across(strip: Strip, whole: GapLines): Gap {
    const { left, right } = strip;
    const sides = [left.column, right.column] as const;
    const key = JSON.stringify(sides.map(({ name }) => name));
    const hasBoxes = sides.some(({ boxes }) => boxes);
    const inputs = hasBoxes ? [...sides, left.flipped, right.flipped, whole] : [];
    const cache = cached(this.spread, key, memo<Gap>);
    return cache(inputs, () => spreadGap(strip, this.between(...sides), whole.between(...sides)));
  }
}

/** Answers from an engine's counts, when it has them for the axes and brushes on screen. */
export class CountedSource implements Source {
  private readonly lines = new WeakMap<CountedGap, GapLines>();
  private readonly restyled = new WeakMap<Layer, Map<string, ReturnType<typeof memo<Layer>>>>();

  /** `facet` is the index of a facet among those counted, or null for all rows. */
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
    return gap ? { ...gap, layer: this.styledAs(layer, gap.layer) } : null;
  }

  axis(layer: Layer, column: Column): AxisRows {
    const gap = this.linesOf(column, column, this.isBrushed(layer))?.between(column, column);
    if (gap) return { layer: this.styledAs(layer, gap.layer), codes: gap.left, scale: 1 };
    return { layer, codes: column.codes, scale: this.store.engine.stride };
  }

  private isBrushed({ role }: Layer): boolean {
    return role !== "context" && this.store.brushed !== null;
  }

  private linesOf(left: Column, right: Column, isBrushed: boolean): GapLines | null {
    const counted = this.store.state._engine && this.store.engine.gap(left, right, isBrushed);
    return counted ? cached(this.lines, counted, () => new GapLines(counted, this.facet)) : null;
  }

  /** Returns the counted `lines` in another layer's role and colours. */
  private styledAs({ role, palette, index, coloring }: Layer, lines: Layer): Layer {
    const roles = cached(this.restyled, lines, () => new Map());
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
