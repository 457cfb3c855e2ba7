/** A cache of axis shapes, whose lookup tables are costly to build. */

import type { Column } from "../model/column";
import type { SectionsWire } from "../model/wire";
import { cached, memo } from "../util";
import { AxisGeometry, type Frame } from "./shape";

/** Keeps each column's shape until its flip, frame or sections change. */
export class AxisGeometryCache {
  private readonly cache = new WeakMap<Column, ReturnType<typeof memo<AxisGeometry>>>();
  private readonly sections = new WeakMap<Column, { text: string; wire?: SectionsWire }>();

  of(column: Column, flipped: boolean, frame: Frame, sections?: SectionsWire): AxisGeometry {
    const same = this.sameSections(column, sections);
    const inputs = [flipped, same, frame.top, frame.length, frame.height, frame.reach, frame.shape];
    const shapeMemo = cached(this.cache, column, memo<AxisGeometry>);
    return shapeMemo(inputs, () => new AxisGeometry(column, flipped, frame, same));
  }

  /** Returns the previous sections if they are equal, as all axes' are resent when any changes. */
  private sameSections(column: Column, wire?: SectionsWire): SectionsWire | undefined {
    const known = this.sections.get(column);
    if (known?.wire === wire) return wire;
    const text = JSON.stringify(wire?.points ?? null);
    if (known?.text === text) return known.wire;
    this.sections.set(column, { text, wire });
    return wire;
  }
}
