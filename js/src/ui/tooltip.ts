import type { Cell } from "../model/cells";
import { clamp, watcher } from "../util";
import { fill, html } from "./dom";
import type { Hover, View } from "./view";

const LINE_HEIGHT = 17;
const OFFSET = 14;

export const cellText = (cell: Cell): string => cell ?? "missing";

/** The columns that describe a row: those asked for, its colour's, then the axes. */
export function describingColumns(view: View, axes: string[]): string[] {
  const { _tooltip, _paint } = view.store.state;
  const color = _paint.column === null || axes.includes(_paint.column) ? [] : [_paint.column];
  return [...new Set([..._tooltip, ...color, ...axes])];
}

export function tooltip(view: View): HTMLElement {
  const { store, cells, root } = view;
  const element = html("div", "tooltip", { role: "status", hidden: true });
  const changed = watcher();
  let exact: { key: string; values: Cell[] } | null = null;
  let isAsking = false;

  /** One question at a time, so that a moving pointer cannot flood the kernel. */
  const valuesOf = (names: string[], row: number): Cell[] => {
    const key = JSON.stringify([row, names, names.map((name) => store.column(name)?.id)]);
    if (exact?.key === key) return exact.values;
    const near = cells.local(names, [row]).flat();
    if (!cells.areLocal(names) && !isAsking) {
      isAsking = true;
      void cells
        .exact(names, [row])
        .then(
          (found) => found.flat(),
          () => near,
        )
        .then((values) => {
          [exact, isAsking] = [{ key, values }, false];
          view.redraw();
        });
    }
    return near;
  };

  const rowLines = ({ row, names = [], near = [] }: Hover): [string, string, boolean][] => {
    const room = Math.max(4, Math.floor((root.clientHeight - 50) / LINE_HEIGHT));
    const most = Math.max(2, Math.min(room, 20) - store.state._tooltip.length - 1);
    const first = clamp(names.indexOf(near[0]) - (most >> 1) + 1, 0, names.length - most);
    const shown = describingColumns(view, names.slice(first, first + most));
    return valuesOf(shown, row).map((cell, i) => [
      store.title(shown[i]),
      cellText(cell),
      near.includes(shown[i]),
    ]);
  };

  view.add(() => {
    const { hover } = view;
    element.hidden = !hover?.at;
    if (!hover?.at) return;
    const lines = hover.lines ?? rowLines(hover);
    if (changed(hover.row, JSON.stringify(lines))) {
      const entries = lines.flatMap(([name, value, isNear]) =>
        [name, value].map((text, i) =>
          html("span", i ? "value" : "name", { dir: "auto", "data-near": isNear }, text),
        ),
      );
      fill(
        element,
        hover.row >= 0 && rowHeading(view, hover.row),
        html("div", "values", {}, ...entries),
      );
    }
    const [x, y] = hover.at;
    const [wide, tall] = [element.offsetWidth, element.offsetHeight];
    const left = x + OFFSET + wide < view.width ? x + OFFSET : x - OFFSET - wide;
    element.style.left = `${Math.max(2, left)}px`;
    element.style.top = `${clamp(y + OFFSET, 2, root.clientHeight - tall - 4)}px`;
  });
  return element;
}

export function rowHeading(view: View, row: number): HTMLElement {
  const dot = html("span", "dot");
  dot.style.background = view.layers.focus.colorOf(row);
  return html("div", "row-heading", {}, dot, `Row ${row}`);
}
