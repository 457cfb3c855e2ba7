import { isChosen, withToggled } from "../interact/spans";
import { MISSING, type PaintWire, type Swatch } from "../model/wire";
import { rowsText, watcher } from "../util";
import { button } from "./controls";
import { fill, html, setAttributes } from "./dom";
import { measurer, TICK_FONT } from "./text";
import type { View } from "./view";

const RAMP_STEPS = 255;
const RAMP_WIDTH = 220;

/** What the colours mean. Clicking a class filters by it. */
export function legend(view: View): HTMLElement {
  const { store } = view;
  const element = html("div", "legend", { role: "group", "aria-label": "Legend" });
  const changed = watcher();
  let buttons: HTMLElement[] = [];

  const swatchButton = (paint: PaintWire, swatch: Swatch): HTMLElement => {
    const toggle = (): void => {
      const codes = paint.swatches.map(({ code }) => code).filter((code) => code !== MISSING);
      store.setFilter(withToggled(store.filter(paint.column ?? ""), codes, swatch.code));
    };
    const dot = html("span", "dot");
    dot.style.background = paint[view.theme][swatch.entry];
    const title = `${swatch.label}: ${rowsText(swatch.count)}`;
    const item = button(dot, toggle, "quiet swatch", { title });
    item.append(html("span", "", { dir: "auto" }, swatch.label.trim() || "(blank)"));
    return item;
  };

  view.add(() => {
    const paint = store.state._paint;
    const title = paint.column === null ? paint.title : store.title(paint.column);
    if (changed(paint, view.theme, title)) {
      element.hidden = !title;
      buttons = paint.swatches.map((swatch) => swatchButton(paint, swatch));
      const heading = html("span", "legend-title", { dir: "auto" }, title);
      fill(element, heading, paint.ticks.length > 0 && ramp(paint, paint[view.theme]), ...buttons);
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

function ramp(paint: PaintWire, palette: string[]): HTMLElement {
  const bar = html("canvas", "ramp-bar", { width: RAMP_STEPS, height: 1 });
  const context = bar.getContext("2d");
  for (let step = 0; context && step < RAMP_STEPS; step++) {
    context.fillStyle = palette[step];
    context.fillRect(step, 0, 1, 1);
  }
  const element = html("span", "ramp", {}, bar);
  element.style.width = `${RAMP_WIDTH}px`;
  const measure = measurer(TICK_FONT);
  let free = Number.NEGATIVE_INFINITY;
  for (const { position, label } of paint.ticks) {
    const text = label.replace("\n", " ");
    const [x, half] = [position * RAMP_WIDTH, measure(text) / 2];
    if (x - half < free) continue;
    free = x + half + 8;
    const tick = html("span", "ramp-tick", {}, text);
    tick.style.left = `${x}px`;
    element.append(tick);
  }
  return element;
}
