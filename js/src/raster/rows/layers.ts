/** Builds the layers to draw from the store's state. Twin: figures/raster/layers.py. */

import { typed } from "../../model/buffers";
import type { RowGroup } from "../../model/facets";
import { everyRow } from "../../model/selection";
import { Selector } from "../../model/selector";
import type { Store } from "../../model/store";
import type { PaintWire, Theme } from "../../model/wire";
import { memo, uniqueId } from "../../util";
import { type Coloring, coloringOf } from "./coloring";
import { CountedSource } from "./counted";
import { DerivedLayer, type Extras, Layer } from "./layer";
import { Samples } from "./sample";

export { Layer };

/** Up to this many rows, listing the brushed ones at every move costs next to nothing. */
const MAX_ALWAYS_EXACT = 200_000;

export interface Layers {
  context: Layer;
  focus: Layer;
  /** The layers to draw, from back to front. */
  drawn: Layer[];
}

interface Painted {
  index: Uint8Array | null;
  coloring: Coloring;
  samples: Samples;
}

/** Returns a getter of the current layers, which stay the same objects until they change. */
export function layerSource(store: Store, group?: RowGroup): (theme: Theme) => Layers {
  const selector = group && new Selector(group.rows);
  const [rowsMemo, paintMemo, idMemo] = [memo<Uint32Array>(), memo<Painted>(), memo<string>()];
  const [contextMemo, focusMemo, faded, forward] = [0, 1, 2, 3].map(() => memo<Layer>());
  const source = new CountedSource(store, group?.number ?? null);
  let settled = "";
  return (theme) => {
    const { _table, _paint, _style, line_width: lineWidth } = store.state;
    const selection = selector ? selector.of(store.brushes) : store.brushed;
    const all = group?.rows ?? rowsMemo([_table.rows], () => everyRow(_table.rows));
    const context = contextMemo([all, theme, lineWidth], () => {
      const extras = { lineWidth, draftSample: () => new Samples(all, null).draftSample(layer) };
      const grey = [_style.context[theme]];
      const layer: Layer = new Layer("context", all, grey, null, source, null, extras);
      return layer;
    });
    const { index, coloring, samples } = paintMemo([all, _paint], () => paintedBy(_paint, all));
    const id = idMemo([selection, all, _paint, theme, lineWidth], uniqueId);
    if (!store.isMoving || all.length <= MAX_ALWAYS_EXACT) settled = id;
    const isApproximate = settled !== id;
    const focus = focusMemo([id, isApproximate], () => {
      const draftSample = () => samples.draftSample(layer, selection?.brushes);
      const extras: Extras = { coloring, lineWidth, id, isApproximate, draftSample };
      const rows = selection ?? all;
      const layer: Layer = new Layer("focus", rows, _paint[theme], index, source, null, extras);
      return layer;
    });
    // An engine may have unselected rows that its sample lacks.
    const drawn = focus.total < all.length || (store.state._engine && selection) ? [context] : [];
    const entry = store.forward;
    if (entry === null || !index || entry >= focus.palette.length) drawn.push(focus);
    else
      drawn.push(
        faded([focus], () => new DerivedLayer("faded", focus, null)),
        forward([focus, entry], () => new DerivedLayer("forward", focus, entry)),
      );
    return { context, focus, drawn };
  };
}

function paintedBy(paint: PaintWire, all: Uint32Array): Painted {
  const index = paint.index && typed(Uint8Array, paint.index);
  const coloring = coloringOf(paint);
  const sizes = new Uint32Array(coloring.kind === "classes" ? 256 : 0);
  if (index && sizes.length) for (let i = 0; i < all.length; i++) sizes[index[all[i]]]++;
  return { index, coloring, samples: new Samples(all, index, [...sizes]) };
}
