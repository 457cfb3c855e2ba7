/** The size of a picture's text, which `font_size` sets. Toolbars and menus keep theirs. */

import { type Measure, measurer, TICK_FONT, TITLE_FONT } from "../layout/text";
import { THEME } from "../theme";
import type { View } from "../view";

const SCALED = [
  "tickFont",
  "weightFont",
  "headingFont",
  "titleLine",
  "tickLine",
  "weightBar",
] as const;

/** What sizes of text, and the room made for it, are multiplied by. */
export const textScale = ({ store }: View): number =>
  (store.state.font_size ?? THEME.sizes.font) / THEME.sizes.font;

/** Widths at whatever size the text has when they are asked. */
export function measuresOf(view: View): { title: Measure; tick: Measure } {
  const scaled = (font: string): Measure => {
    const measure = measurer(font);
    return (text) => measure(text) * textScale(view);
  };
  return { title: scaled(TITLE_FONT), tick: scaled(TICK_FONT) };
}

/** Sizes the text within an element, through the variables that the styles read. */
export function scaleText({ style }: HTMLElement, scale: number): void {
  style.setProperty("--pcp-text-scale", String(scale));
  for (const name of SCALED) {
    const variable = `--pcp-${name.replace(/[A-Z]/, "-$&").toLowerCase()}`;
    style.setProperty(variable, `${THEME.sizes[name] * scale}px`);
  }
}
