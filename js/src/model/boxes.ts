/** Categories drawn as boxes. The other half is src/pcpwidget/widgets/wire/boxes.py. */
import { cached, memo } from "../util";
import type { Column } from "./column";
import { RowKeys, Ties } from "./rowKeys";
import type { Store } from "./store";
import type { SectionsWire } from "./wire";

/**
 * The ends of a box. A place is a position on the drawn axis, in the units of codes. On an axis
 * without boxes, a value's place is its code.
 */
export type Places = [low: number, high: number];

export interface BoxesWire {
  /** The number of rows in each category, over the whole table. */
  counts: number[];
  places: Places[];
  /** The number of rows, including those with no category. */
  total: number;
}

/** An axis's boxes, with the keys that order the rows inside them. */
export interface Boxes extends BoxesWire {
  keys: RowKeys;
}

/** An axis's sections, moved to where their categories' boxes are. */
export type BoxedSections = SectionsWire & { boxed?: Pick<SectionsWire, "starts" | "points"> };

const tiesOf = new WeakMap<Store, ReturnType<typeof memo<Ties>>>();
const boxed = new WeakMap<Column, ReturnType<typeof memo<Column>>>();

/**
 * Return the column with boxes if `category_style` asks for them. The result is the same object
 * until the colours or the set of axes change, as those decide where rows lie in a box.
 */
export function withCategoryStyle(column: Column, store: Store): Column {
  const { boxes } = column.axis;
  if (!boxes || store.state.category_style !== "boxes") return column;
  const { _paint, order, panels, _floor } = store.state;
  const names = new Set(panels?.flatMap((panel) => panel.order) ?? _floor?.names ?? order);
  const wires = [...names].sort().flatMap((name) => store.wire(name) ?? []);
  const ties = cached(tiesOf, store, memo<Ties>)(wires, () => new Ties(wires));
  return cached(
    boxed,
    column,
    memo<Column>,
  )([ties, _paint], () => column.withBoxes({ ...boxes, keys: new RowKeys(_paint, ties) }));
}
