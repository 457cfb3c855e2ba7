/** The size of a picture's text, which `font_size` sets. Toolbars and menus keep theirs. */

import { type Measure, TICK_FONT, TITLE_FONT, textMeasurer } from "../layout/text";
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

/** Return the factor by which `font_size` scales text and the space reserved for it. */
export const textScale = ({ store }: View): number =>
  (store.state.font_size ?? THEME.sizes.font) / THEME.sizes.font;

/** Return functions that measure the width of titles and ticks at the current text scale. */
export function measuresOf(view: View): { title: Measure; tick: Measure } {
  const scaled = (font: string): Measure => {
    const measure = textMeasurer(font);
    return (text) => measure(text) * textScale(view);
  };
  return { title: scaled(TITLE_FONT), tick: scaled(TICK_FONT) };
}

/** Scale the text within an element, through the CSS variables that the styles read. */
export function scaleText({ style }: HTMLElement, scale: number): void {
  style.setProperty("--pcp-text-scale", String(scale));
  for (const name of SCALED) {
    const variable = `--pcp-${name.replace(/[A-Z]/, "-$&").toLowerCase()}`;
    style.setProperty(variable, `${THEME.sizes[name] * scale}px`);
  }
}
