/** The colour legend: swatches for classes, or a ramp for numbers. */
import { button } from "../controls/controls";
import { measuresOf, textScale } from "../controls/textScale";
import { fill, html, setAttributes } from "../dom/elements";
import { addRovingFocus } from "../dom/roving";
import { isChosen, withToggled } from "../interact/spans";
import { shorten } from "../layout/text";
import { MISSING, type PaintWire, type Swatch } from "../model/wire";
import { RAMP_STEPS } from "../raster/rows/coloring";
import { changeDetector, rowsText } from "../util";
import type { View } from "../view";

const MAX_LABEL_WIDTH = 210;
const RAMP_WIDTH = 220;

/** Create the legend. Hovering over a class brings it forward, and a click filters by it. */
export function legend(view: View): HTMLElement {
  const { store } = view;
  const element = addRovingFocus(html("div", "legend", { role: "group", "aria-label": "Legend" }));
  const changed = changeDetector();
  let buttons: HTMLElement[] = [];

  const swatchButton = (paint: PaintWire, swatch: Swatch, label: string): HTMLElement => {
    const [bring, leave] = [swatch.entry, null].map((entry) => () => view.bringForward(entry));
    const toggle = (): void => {
      // A class that stayed in front would hide the click's effect.
      leave();
      const codes = paint.swatches.map(({ code }) => code).filter((code) => code !== MISSING);
      store.setFilter(withToggled(store.filter(paint.column ?? ""), codes, swatch.code));
    };
    const dot = html("span", "dot");
    dot.style.background = paint[view.theme][swatch.entry];
    const title = `${swatch.label}: ${rowsText(swatch.count)}`;
    const item = button(dot, toggle, "quiet swatch", { title });
    setAttributes(item, {
      onpointerenter: (event: PointerEvent) =>
        event.pointerType !== "touch" && !event.buttons && bring(),
      onpointerleave: leave,
      onfocus: () => item.matches(":focus-visible") && bring(),
      onblur: leave,
    });
    item.append(html("span", "", { dir: "auto" }, label));
    return item;
  };

  view.add(() => {
    const paint = store.state._paint;
    const title = paint.column === null ? paint.title : store.title(paint.column);
    if (changed(paint, view.theme, title, textScale(view))) {
      element.hidden = !title;
      // A removed button gets no pointerleave event.
      view.bringForward(null);
      const measure = measuresOf(view).title;
      const whole = paint.swatches.map(({ label }) => label.trim() || "(blank)");
      const labels = shorten(whole, (text) => measure(text) <= MAX_LABEL_WIDTH);
      buttons = paint.swatches.map((swatch, i) => swatchButton(paint, swatch, labels[i]));
      const heading = html("span", "legend-title", { dir: "auto" }, title);
      fill(element, heading, paint.ticks.length > 0 && ramp(view, paint), ...buttons);
    }
    const filter = store.filter(paint.column ?? "");
    const isFiltered = filter.missing || filter.spans.length > 0;
    for (const [i, item] of buttons.entries()) {
      const chosen = isChosen(filter, paint.swatches[i].code);
      setAttributes(item, { "aria-pressed": String(chosen), "data-off": isFiltered && !chosen });
    }
  });
  return element;
}

/** Create a colour bar, with those of its tick labels that do not overlap. */
function ramp(view: View, paint: PaintWire): HTMLElement {
  const [palette, width] = [paint[view.theme], RAMP_WIDTH * textScale(view)];
  const bar = html("canvas", "ramp-bar", {
    width: RAMP_STEPS,
    height: 1,
    role: "img",
    "aria-label": "Colour scale",
  });
  const context = bar.getContext("2d");
  for (let step = 0; context && step < RAMP_STEPS; step++) {
    context.fillStyle = palette[step];
    context.fillRect(step, 0, 1, 1);
  }
  const element = html("span", "ramp", {}, bar);
  element.style.width = `${width}px`;
  const measure = measuresOf(view).tick;
  let free = Number.NEGATIVE_INFINITY;
  for (const { position, label } of paint.ticks) {
    const text = label.replace("\n", " ");
    const [x, half] = [position * width, measure(text) / 2];
    if (x - half < free) continue;
    free = x + half + 8;
    const tick = html("span", "ramp-tick", {}, text);
    tick.style.left = `${x}px`;
    element.append(tick);
  }
  return element;
}
