/** Axes with boxes, from plain lists, as the store would make them. */
import { AxisGeometry } from "../src/layout/shape";
import { withCategoryStyle } from "../src/model/boxes";
import { Column } from "../src/model/column";

export interface Given {
  name: string;
  codes: number[];
  flipped?: boolean;
  /** The places of its boxes, if it has any. */
  places?: number[][];
}

export interface Colors {
  index: number[];
  count: number;
  hasClasses: boolean;
  column?: string;
}

const style = { slotOffset: 0.04, missingHeight: -0.1 };
const frame = { top: 0, length: 300, height: 340, reach: 50, shape: "straight", arc: [], style };

/** The strip between the first two axes. */
export function boxedStrip(axes: Given[], colors: Colors | null) {
  const wires = axes.map(({ name, codes, places }) => {
    const boxes = places && { boxes: { places }, categories: places.map(String) };
    return { name, axis: { codes: new DataView(Uint16Array.from(codes).buffer), ...boxes } };
  });
  const _paint = {
    index: colors && new DataView(Uint8Array.from(colors.index).buffer),
    light: Array(colors?.count ?? 1),
    swatches: colors?.hasClasses ? [{}] : [],
    ticks: [],
    column: colors?.column ?? null,
  };
  const store = {
    state: { category_style: "boxes", order: axes.map(({ name }) => name), _paint },
    wire: (name: string) => wires.find((wire) => wire.name === name),
  };
  const [left, right] = wires.map(({ name, axis }, i) => {
    const column = withCategoryStyle(new Column(name, "category", axis as never), store as never);
    return new AxisGeometry(column, Boolean(axes[i].flipped), frame as never);
  });
  return { left, right, width: 50, lines: "straight" as const };
}
