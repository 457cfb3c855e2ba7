/** Pinned rows, which stay highlighted and are listed under the plot. */
import { fill, html } from "../dom/elements";
import { keepingFocus } from "../dom/focus";
import { addRovingFocus } from "../dom/roving";
import type { Cell } from "../model/cells";
import { numberOf } from "../model/rowNumbers";
import { changeDetector, toggled } from "../util";
import type { View } from "../view";
import { iconButton } from "./controls";
import { cellText, describingColumns, isOnlyRowName, rowHeading } from "./tooltip";

export function togglePin({ store }: View, row: number): void {
  store.set({ pinned: toggled(store.pinnedNumbers, numberOf(store.state, row)) });
}

/** Create the list of the pinned rows' values. */
export function pins(view: View, axes: () => string[]): HTMLElement {
  const { store, cells } = view;
  const element = addRovingFocus(
    html("div", "pins", { role: "list", "aria-label": "Pinned rows" }),
  );
  const changed = changeDetector();
  let latest = 0;

  const show = (names: string[], rows: number[], values: Cell[][]): void => {
    const items = rows.map((row, index) => {
      const entries = names.map(
        (name, i) =>
          !isOnlyRowName(view, name, axes()) &&
          html(
            "span",
            "entry",
            {},
            html("bdi", "name", {}, store.title(name)),
            " ",
            html("bdi", "", {}, cellText(values[i][index])),
          ),
      );
      const rowNames = store.state._table.rowNames.map((_, i) => values[i][index]);
      const unpin = iconButton("close", `Unpin row ${numberOf(store.state, row)}`, () =>
        togglePin(view, row),
      );
      const hovering = {
        onpointerenter: () => view.setHover({ row }),
        onpointerleave: () => view.setHover(null),
      };
      return html(
        "div",
        "pin",
        { role: "listitem", ...hovering },
        rowHeading(view, row, rowNames),
        html("div", "entries", {}, ...entries),
        unpin,
      );
    });
    keepingFocus(view.root, () => fill(element, ...items));
  };

  view.add(() => {
    const { pinned, _paint, _titles, _table } = store.state;
    element.hidden = !pinned.length;
    const names = pinned.length ? describingColumns(view, axes()) : [];
    const columns = names.map((name) => store.wire(name));
    if (!changed(String(pinned), _paint, _titles, _table, view.theme, ...names, ...columns)) return;
    show(names, pinned, cells.local(names, pinned));
    const request = ++latest;
    if (cells.areLocal(names)) return;
    cells.exact(names, pinned).then(
      (values) => request === latest && show(names, pinned, values),
      (error: Error) => view.showMessage(error.message),
    );
  });
  return element;
}
