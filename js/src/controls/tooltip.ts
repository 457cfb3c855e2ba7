import { type Child, fill, html, setAttributes } from "../dom/elements";
import type { Cell } from "../model/cells";
import { numberOf } from "../model/rowNumbers";
import { clamp, watcher } from "../util";
import type { Explanation, Hover, View } from "../view";

const LINE_HEIGHT = 17;
const OFFSET = 14;

export const cellText = (cell: Cell): string => cell ?? "missing";

/** The columns that describe a row: its names, those asked for, its colour's, then the axes. */
export function describingColumns(view: View, axes: string[]): string[] {
  const { _table, _tooltip, _paint } = view.store.state;
  const color = _paint.column === null || axes.includes(_paint.column) ? [] : [_paint.column];
  return [...new Set([..._table.rowNames, ..._tooltip, ...color, ...axes])];
}

/** While an element is pointed at or has the keyboard's focus, the tooltip explains it. */
export function explainOnHover(
  view: View,
  element: HTMLElement,
  explain: () => Explanation | null,
): void {
  const about = { element, explain };
  const show = (event: Event): void => {
    event.stopPropagation();
    if (!view.root.hasAttribute("data-dragging")) view.setHover({ row: -1, about });
  };
  const hide = (event: Event): void => {
    const isLifted = event instanceof PointerEvent && event.pointerType === "touch";
    if (view.hover?.about === about && !isLifted) view.setHover(null);
  };
  setAttributes(element, {
    onpointermove: show,
    onfocus: show,
    onpointerleave: hide,
    onblur: hide,
  });
}

type Line = [name: string, value: string, isNear?: boolean];

function valueGrid(lines: Line[]): HTMLElement {
  const entries = lines.flatMap(([name, value, isNear]) =>
    [name, value].map((text, i) =>
      html("span", i ? "value" : "name", { dir: "auto", "data-near": isNear }, text),
    ),
  );
  return html("div", "values", {}, ...entries);
}

function explanationParts({ heading, lead, lines, note }: Explanation): Child[] {
  return [
    html("div", "row-heading", {}, heading),
    lead && html("div", "hint", {}, lead),
    valueGrid(lines),
    note && html("div", "note", {}, note),
  ];
}

export function tooltip(view: View): HTMLElement {
  const { store, cells, root } = view;
  const element = html("div", "tooltip", { role: "status", "aria-live": "off", hidden: true });
  const changed = watcher();
  let exact: { key: string; values: Cell[] } | null = null;
  let isAsking = false;

  /** One question at a time, so that a moving pointer cannot flood the kernel. */
  const valuesOf = (names: string[], row: number): Cell[] => {
    const columns = names.map((name) => store.column(name)?.id);
    const key = JSON.stringify([store.state._table.id, row, names, columns]);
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

  const showRow = ({ row, names = [], near = [] }: Hover): void => {
    const { _tooltip, _table, _paint } = store.state;
    const room = Math.max(4, Math.floor((root.clientHeight - 50) / LINE_HEIGHT));
    const most = Math.max(2, Math.min(room, 20) - _tooltip.length - 1);
    const first = clamp(names.indexOf(near[0]) - (most >> 1) + 1, 0, names.length - most);
    const shown = describingColumns(view, names.slice(first, first + most));
    const values = valuesOf(shown, row);
    if (
      !changed(row, _paint, store.state._titles, view.theme, JSON.stringify([shown, values, near]))
    )
      return;
    const lines = shown.flatMap((name, i): Line[] =>
      isOnlyRowName(view, name, names)
        ? []
        : [[store.title(name), cellText(values[i]), near.includes(name)]],
    );
    fill(element, rowHeading(view, row, values.slice(0, _table.rowNames.length)), valueGrid(lines));
  };

  const placeAt = ([x, y]: [number, number]): void => {
    const [wide, tall] = [element.offsetWidth, element.offsetHeight];
    const left = x + OFFSET + wide < view.width ? x + OFFSET : x - OFFSET - wide;
    element.style.left = `${Math.max(2, left)}px`;
    element.style.top = `${clamp(y + OFFSET, 2, root.clientHeight - tall - 4)}px`;
  };

  /** Under it where there is room, else over it. */
  const placeBy = (anchor: Element): void => {
    const [box, frame] = [anchor.getBoundingClientRect(), root.getBoundingClientRect()];
    const [wide, tall] = [element.offsetWidth, element.offsetHeight];
    const left = box.left - frame.left + (box.width - wide) / 2;
    const [below, above] = [box.bottom - frame.top + 6, box.top - frame.top - tall - 6];
    element.style.left = `${clamp(left, 2, view.width - wide - 2)}px`;
    element.style.top = `${below + tall < frame.height || above < 0 ? below : above}px`;
  };

  view.add(() => {
    const { hover } = view;
    const about = hover?.about;
    const explanation = about?.element.offsetParent ? about.explain() : null;
    element.hidden = !(explanation || hover?.at);
    setAttributes(element, { "data-explains": Boolean(explanation) });
    if (about && explanation) {
      if (changed(JSON.stringify(explanation))) fill(element, ...explanationParts(explanation));
      if (hover.at) placeAt(hover.at);
      else placeBy(about.element);
    } else if (hover?.at) {
      if (!hover.lines) showRow(hover);
      else if (changed(JSON.stringify(hover.lines))) fill(element, valueGrid(hover.lines));
      placeAt(hover.at);
    }
  });
  return element;
}

/** Such a column is in a row's heading, and need not be among its values too. */
export const isOnlyRowName = (view: View, name: string, axes: string[]): boolean =>
  view.store.state._table.rowNames.includes(name) && !axes.includes(name);

/** A row by its names, or by its number where it has none. */
const rowLabel = (row: number, names: Cell[], isSampled: boolean): string =>
  names.some((name) => name?.trim())
    ? names.map(cellText).join(" · ")
    : `${isSampled ? "Sampled row" : "Row"} ${row}`;

export function rowHeading(view: View, row: number, names: Cell[]): HTMLElement {
  const { state } = view.store;
  const label = rowLabel(numberOf(state, row), names, Boolean(state._engine));
  const dot = html("span", "dot");
  dot.style.background = view.layers.focus.colorOf(row);
  return html("div", "row-heading", {}, dot, html("bdi", "", {}, label));
}
