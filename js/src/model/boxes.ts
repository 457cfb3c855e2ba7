/** Categories drawn as boxes. The other half is src/pcpwidget/widgets/wire/boxes.py. */
import { cached, memo } from "../util";
import type { Column } from "./column";
import { RowKeys, Ties } from "./rowKeys";
import type { Store } from "./store";
import type { SectionsWire } from "./wire";

/** A place is a code of the axis as it is drawn. Without boxes, a value's code is its place. */
export type Places = [low: number, high: number];

export interface BoxesWire {
  /** By category, over all the table's rows. */
  counts: number[];
  places: Places[];
  /** With the rows that have no category. */
  total: number;
}

export interface Boxes extends BoxesWire {
  keys: RowKeys;
}

/** An axis's sections, moved to where their categories' boxes are. */
export type BoxedSections = SectionsWire & { boxed?: Pick<SectionsWire, "starts" | "points"> };

const tiesOf = new WeakMap<Store, ReturnType<typeof memo<Ties>>>();
const boxed = new WeakMap<Column, ReturnType<typeof memo<Column>>>();

/** A column in the category style of the moment: the same one while its rows keep their places. */
export function styled(column: Column, store: Store): Column {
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
