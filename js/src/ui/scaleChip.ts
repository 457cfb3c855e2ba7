import type { AxisShape } from "../draw/shape";
import { html } from "./dom";
import type { View } from "./view";

export class ScaleChip {
  readonly element = html("span", "", { hidden: true });

  constructor(readonly view: View) {}

  show(_shape: AxisShape, _room: number): void {}
}
