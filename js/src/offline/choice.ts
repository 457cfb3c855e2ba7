/** The colour, the scales and the measure that a reader has chosen. */
import type { Command } from "../model/wire";
import type { Color, ScaleVariant, Variants } from "./wire";

export interface Choice {
  color: Color;
  measure: string;
  /** One for each of the variants' columns. */
  scales: ScaleVariant[];
}

export const placeOf = ({ columns }: Variants, name: unknown): number =>
  columns.findIndex((column) => column.name === name);

/** The choice after a command: the same object if that is about something else. */
export function chosen(variants: Variants, choice: Choice, command: Command): Choice {
  if (command.type === "set") {
    const { color = choice.color, measure = choice.measure } = command.changes;
    const isSame = color === choice.color && measure === choice.measure;
    return isSame ? choice : { ...choice, color, measure };
  }
  if (command.type !== "entry" || command.setting !== "scales") return choice;
  const place = placeOf(variants, command.name);
  const kind = command.value ?? "linear";
  const scale = variants.columns[place]?.scales.find((each) => each.kind === kind);
  if (!scale || scale === choice.scales[place]) return choice;
  return { ...choice, scales: choice.scales.map((each, i) => (i === place ? scale : each)) };
}
