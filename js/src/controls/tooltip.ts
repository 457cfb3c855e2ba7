/** The tooltip, which shows a hovered row's values or explains a hovered element. */
import { type Child, fill, html, setAttributes } from "../dom/elements";
import type { Cell } from "../model/cells";
import { numberOf } from "../model/rowNumbers";
import { changeDetector, clamp } from "../util";
import type { Explanation, Hover, View } from "../view";

const LINE_HEIGHT = 17;
const OFFSET = 14;

export const cellText = (cell: Cell): string => cell ?? "missing";

/** Return the columns that describe a row: row names, `tooltip` columns, colour, then axes. */
export function describingColumns(view: View, axes: string[]): string[] {
  const { _table, _tooltip, _paint } = view.store.state;
  const color = _paint.column === null || axes.includes(_paint.column) ? [] : [_paint.column];
  return [...new Set([..._table.rowNames, ..._tooltip, ...color, ...axes])];
}

/** Show an explanation in the tooltip while an element is hovered or focused. */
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

/** Create the tooltip, which follows `view.hover`. */
export function tooltip(view: View): HTMLElement {
  const { store, cells, root } = view;
  const element = html("div", "tooltip", { role: "status", "aria-live": "off", hidden: true });
  const changed = changeDetector();
  let exact: { key: string; values: Cell[] } | null = null;
  let isAsking = false;

  /**
   * Return a row's values, approximate until Python has sent exact ones. Only one request is in
   * flight at a time, so that a moving pointer cannot flood the kernel.
   */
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
    const fittingLines = Math.max(4, Math.floor((root.clientHeight - 50) / LINE_HEIGHT));
    const maxAxes = Math.max(2, Math.min(fittingLines, 20) - _tooltip.length - 1);
    const first = clamp(names.indexOf(near[0]) - (maxAxes >> 1) + 1, 0, names.length - maxAxes);
    const shownNames = describingColumns(view, names.slice(first, first + maxAxes));
    const values = valuesOf(shownNames, row);
    if (
      !changed(
        row,
        _paint,
        store.state._titles,
        view.theme,
        JSON.stringify([shownNames, values, near]),
      )
    )
      return;
    const lines = shownNames.flatMap((name, i): Line[] =>
      isOnlyRowName(view, name, names)
        ? []
        : [[store.title(name), cellText(values[i]), near.includes(name)]],
    );
    fill(element, rowHeading(view, row, values.slice(0, _table.rowNames.length)), valueGrid(lines));
  };

  const placeAt = ([x, y]: [number, number]): void => {
    const [width, height] = [element.offsetWidth, element.offsetHeight];
    const left = x + OFFSET + width < view.width ? x + OFFSET : x - OFFSET - width;
    element.style.left = `${Math.max(2, left)}px`;
    element.style.top = `${clamp(y + OFFSET, 2, root.clientHeight - height - 4)}px`;
  };

  /** Place the tooltip under an element, or above it if it does not fit there. */
  const placeBy = (anchor: Element): void => {
    const [box, frame] = [anchor.getBoundingClientRect(), root.getBoundingClientRect()];
    const [width, height] = [element.offsetWidth, element.offsetHeight];
    const left = box.left - frame.left + (box.width - width) / 2;
    const [below, above] = [box.bottom - frame.top + 6, box.top - frame.top - height - 6];
    element.style.left = `${clamp(left, 2, view.width - width - 2)}px`;
    element.style.top = `${below + height < frame.height || above < 0 ? below : above}px`;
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

/** Return whether a column names rows and is not an axis, so that the heading is enough for it. */
export const isOnlyRowName = (view: View, name: string, axes: string[]): boolean =>
  view.store.state._table.rowNames.includes(name) && !axes.includes(name);

/** Return a row's names, or its number if it has none. */
const rowLabel = (row: number, names: Cell[], isSampled: boolean): string =>
  names.some((name) => name?.trim())
    ? names.map(cellText).join(" · ")
    : `${isSampled ? "Sampled row" : "Row"} ${row}`;

/** Create a row's heading: a dot in its colour, and its label. */
export function rowHeading(view: View, row: number, names: Cell[]): HTMLElement {
  const { state } = view.store;
  const label = rowLabel(numberOf(state, row), names, Boolean(state._engine));
  const dot = html("span", "dot");
  dot.style.background = view.layers.focus.colorOf(row);
  return html("div", "row-heading", {}, dot, html("bdi", "", {}, label));
}
