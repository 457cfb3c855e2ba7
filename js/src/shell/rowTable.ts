/** The scrolling, sortable table of selected rows. */
import { ROW_KEYS } from "../a11y/keys";
import { hasPendingCommands } from "../controls/bound";
import { button } from "../controls/controls";
import { togglePin } from "../controls/pins";
import { cellText, describingColumns } from "../controls/tooltip";
import { fill, html, setAttributes, setText } from "../dom/elements";
import { addRovingFocus } from "../dom/roving";
import { TITLE_FONT, textMeasurer } from "../layout/text";
import type { Cell } from "../model/cells";
import type { ListingWire } from "../model/engine";
import { numberOf } from "../model/rowNumbers";
import { everyRow } from "../model/selection";
import { changeDetector, clamp, countText, memo } from "../util";
import type { View } from "../view";
import { engineRows } from "./engineRows";

const ROW_HEIGHT = 24;
const VISIBLE = 8;
/** The row index of an engine's row that is not in the browser's sample. */
const NO_ROW = -2;
const COLUMN = { least: 52, most: 240, padding: 18, mostTitle: 130 };
/** Browsers cannot scroll much farther, so a longer table scrolls by more than a row at a time. */
const MAX_PIXELS = 8_000_000;

const WAITING = "Waiting for Python to sort the rows…";

interface Sort {
  name: string;
  descending: boolean;
}

/** The visible rows, and their cells by column. */
interface Slice {
  rows: number[];
  values: Cell[][];
}

/** A slice that needs Python: for its exact values, and with a `sort` also for its rows. */
type SliceRequest = { names: string[]; start: number } & ({ rows: number[] } | { sort: Sort });

/** A virtualised table of the selected rows: only the visible ones exist as elements. */
export class RowTable {
  readonly element: HTMLElement;
  private readonly head = addRovingFocus(html("tr"));
  private readonly body = html("tbody");
  private readonly table = html("table", "", {}, html("thead", "", {}, this.head), this.body);
  private readonly waiting = html("div", "hint rows-waiting", { role: "status" });
  private readonly spacer = html("div", "", {}, this.table);
  private readonly note = html("div", "hint rows-note");
  private readonly fromEngine: ReturnType<typeof engineRows>;
  private readonly headChanged = changeDetector();
  private readonly sliceChanged = changeDetector();
  private readonly listChanged = changeDetector();
  private readonly sorted = memo<Uint32Array>();
  private readonly listed = memo<Uint32Array>();
  private sort: Sort | null = null;
  private rows: number[] = [];
  /** The index, among the visible rows, of the one that the keyboard is on. */
  private cursor = -1;
  private readonly cursorMoved = changeDetector();
  private request: SliceRequest | null = null;
  private isAsking = false;
  /** The columns' widths. They only grow, so that the columns hold still as the rows scroll. */
  private widths: number[] = [];
  private readonly measure = textMeasurer(TITLE_FONT);

  constructor(
    private readonly view: View,
    private readonly axes: () => string[],
  ) {
    const attributes = {
      role: "region",
      "aria-label": "Selected rows",
      "aria-description": ROW_KEYS,
      tabindex: 0,
      hidden: true,
      onscroll: () => view.redraw(),
      onpointerleave: () => view.setHover(null),
      onkeydown: (event: KeyboardEvent) => this.onKey(event),
      onblur: () => {
        this.cursor = -1;
        view.setHover(null);
      },
    };
    this.element = html("div", "rows", attributes, this.waiting, this.spacer, this.note);
    this.fromEngine = engineRows(view.store);
    view.add(() => this.update());
  }

  /** Show or hide the table, and return whether it is now shown. */
  toggle(): boolean {
    this.element.hidden = !this.element.hidden;
    this.view.redraw();
    return !this.element.hidden;
  }

  private update(): void {
    const { view, element } = this;
    const names = element.hidden ? [] : describingColumns(view, this.axes());
    if (this.sort && !element.hidden && !names.includes(this.sort.name)) this.sort = null;
    const by = this.sort?.name ?? null;
    const listing = this.fromEngine({ names, by, down: Boolean(this.sort?.descending) });
    if (element.hidden) return;
    const rows = listing
      ? this.listed([listing], () => everyRow(listing.values[0].length))
      : view.layers.focus.rows;
    this.showHead(names);
    setAttributes(this.table, { "aria-rowcount": rows.length + 1 });
    const hidden = Math.max(0, rows.length - VISIBLE);
    const travel = Math.min(hidden * ROW_HEIGHT, MAX_PIXELS);
    this.spacer.style.height = `${(VISIBLE + 1) * ROW_HEIGHT + travel}px`;
    const start = clamp(Math.round((element.scrollTop / travel) * hidden) || 0, 0, hidden);
    const columns = names.map((name) => view.store.wire(name));
    const list = [view.store.state._table, this.isNumbered, rows, this.sort, ...names];
    // Until Python has sorted a new selection, the rows on show may not be part of it.
    const isOutdated = this.listChanged(...list) || (this.request && view.store.connection.isSlow);
    if (isOutdated && this.isSortedByPython && !listing)
      this.showSlice({ rows: [], values: [] }, start);
    if (this.sliceChanged(...list, start, ...columns)) {
      this.request = null;
      if (listing) this.showListed(listing, start);
      else if (this.sort && this.isSortedByPython) this.request = { names, start, sort: this.sort };
      else this.showLocal(names, rows, start);
    }
    void this.askPython();
    this.showNote(listing);
    const read = this.rows[this.cursor];
    if (this.cursorMoved(read) && read >= 0)
      view.setHover({ row: read, names: this.axes(), at: [view.width, 40] });
    for (const [i, line] of [...this.body.children].entries()) {
      const row = this.rows[i];
      const isHovered = i === this.cursor || row === view.hover?.row;
      const isPinned = view.store.state.pinned.includes(row);
      setAttributes(line, { "data-hovered": isHovered, "data-pinned": isPinned });
    }
  }

  private onKey(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const row = this.rows[this.cursor];
    if (event.target !== this.element) return;
    if (event.key === "Enter" && row >= 0) togglePin(this.view, row);
    if (!step) return;
    event.preventDefault();
    const wanted = this.cursor + step;
    this.cursor = clamp(wanted, 0, this.rows.length - 1);
    if (wanted !== this.cursor) this.element.scrollTop += step * ROW_HEIGHT;
    this.view.redraw();
  }

  /** Show rows that an engine listed. They are not in the sample, so have no lines to highlight. */
  private showListed(listing: ListingWire, start: number): void {
    const values = listing.values.map((cells) => cells.slice(start, start + VISIBLE));
    this.showSlice({ rows: values[0].map(() => NO_ROW), values }, start);
  }

  private showNote(listing: ListingWire | null): void {
    const { _engine } = this.view.store.state;
    const count = listing?.values[0].length;
    const first = count === _engine?.selected ? "All" : "The first";
    const listed = `${first} ${countText(count ?? 0)} of the selected rows, from ${_engine?.name}`;
    const source = _engine ? (listing ? listed : "The selected rows of the sample") : "";
    const isWaiting = this.request && "sort" in this.request && !this.rows.length;
    setText(this.waiting, isWaiting ? WAITING : "");
    setText(this.note, source);
  }

  /** Whether the first column holds row numbers, as it does when the rows have no names. */
  private get isNumbered(): boolean {
    const { _table, _engine } = this.view.store.state;
    return !_table.rowNames.length && !_engine;
  }

  private get isSortedByPython(): boolean {
    return this.sort !== null && !this.view.cells.areLocal([this.sort.name]);
  }

  /** Show the browser's own values at once, and request exact ones if they are approximate. */
  private showLocal(names: string[], selected: Uint32Array, start: number): void {
    const { sort } = this;
    const { cells, store } = this.view;
    const all = this.sorted([selected, sort, sort && store.wire(sort.name)], () =>
      sort ? cells.sorted(selected, sort.name, sort.descending) : selected,
    );
    const rows = [...all.subarray(start, start + VISIBLE)];
    this.showSlice({ rows, values: cells.local(names, rows) }, start);
    if (!cells.areLocal(names)) this.request = { names, start, rows };
  }

  /** Ask for one slice at a time, and drop an answer that a newer request has overtaken. */
  private async askPython(): Promise<void> {
    const { view, request } = this;
    if (!request || this.isAsking) return;
    // Python sorts its own selection, so it has to catch up first.
    if ("sort" in request && hasPendingCommands(view.store)) return;
    const { names, start } = request;
    const stop = start + VISIBLE;
    this.isAsking = true;
    try {
      const rows =
        "sort" in request
          ? await view.store.connection.ask<number[]>("sorted", { ...request.sort, start, stop })
          : request.rows;
      const values = await view.cells.exact(names, rows);
      if (request === this.request) this.showSlice({ rows, values }, start);
    } catch (error) {
      view.showMessage((error as Error).message);
    }
    if (request === this.request) this.request = null;
    this.isAsking = false;
    view.redraw();
  }

  private showHead(names: string[]): void {
    const titles = names.map((name) => this.view.store.title(name));
    if (this.headChanged(this.isNumbered, ...names, ...titles)) {
      const cells = names.map((name, i) => {
        const next = (): void => {
          const same = this.sort?.name === name;
          this.sort = same && this.sort?.descending ? null : { name, descending: same };
          this.element.scrollTop = 0;
          this.view.redraw();
        };
        return html(
          "th",
          "",
          { scope: "col" },
          button(titles[i], next, "quiet", { title: titles[i], dir: "auto" }),
        );
      });
      fill(this.head, this.isNumbered && html("th", "", { scope: "col" }, "Row"), ...cells);
      this.widths = (this.isNumbered ? ["", ...titles] : titles).map((title) =>
        Math.min(COLUMN.mostTitle, this.measure(`↑ ${title}`)),
      );
    }
    const direction = this.sort?.descending ? "descending" : "ascending";
    for (const [i, name] of names.entries()) {
      setAttributes(this.head.children[i + Number(this.isNumbered)], {
        "aria-sort": this.sort?.name === name && direction,
      });
    }
  }

  private showSlice({ rows, values }: Slice, start: number): void {
    const { view } = this;
    const columns = this.isNumbered
      ? [rows.map((row) => String(numberOf(view.store.state, row))), ...values]
      : values;
    const headings = this.isNumbered ? 1 : view.store.state._table.rowNames.length;
    this.rows = rows;
    const lines = rows.map((row, index) => {
      const attributes = {
        "aria-rowindex": start + index + 2,
        onpointermove: () => view.setHover(row === NO_ROW ? null : { row }),
        onclick: () => row !== NO_ROW && togglePin(view, row),
      };
      const cells = columns.map((column, i) => {
        const text = cellText(column[index]);
        return html(
          i < headings ? "th" : "td",
          "",
          { scope: i < headings && "row", title: text, "data-missing": column[index] === null },
          html("bdi", "", {}, text),
        );
      });
      return html("tr", "", attributes, ...cells);
    });
    fill(this.body, ...lines);
    this.fitColumns(columns.map((column) => column.map(cellText)));
  }

  private fitColumns(texts: string[][]): void {
    // Digits are set at one width, that of a zero.
    const widthOf = (text: string): number => this.measure(text.slice(0, 60).replace(/\d/g, "0"));
    this.widths = this.widths.map((width, i) => Math.max(width, ...(texts[i] ?? []).map(widthOf)));
    let total = 0;
    for (const [i, width] of this.widths.entries()) {
      const padded = clamp(Math.ceil(width) + COLUMN.padding, COLUMN.least, COLUMN.most);
      (this.head.children[i] as HTMLElement).style.width = `${padded}px`;
      total += padded;
    }
    this.spacer.style.minWidth = `${total}px`;
  }
}
