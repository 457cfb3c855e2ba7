/** Exact values: from the page's own copy where it has one, else from Python. */
import { cached } from "../util";
import { exactValues, floatText } from "./bounds";
import { typed } from "./buffers";
import type { Store } from "./store";
import { type ColumnWire, MISSING } from "./wire";

/** Null is a missing value. */
export type Cell = string | null;

interface Reader {
  text(row: number): Cell;
  /** Rises with the value; NaN where it is missing. */
  rank(row: number): number;
  isExact: boolean;
}

export class Cells {
  private readonly readers = new WeakMap<ColumnWire, Reader>();

  constructor(private readonly store: Store) {}

  /** Whether the page can do no better than its own copy of these columns. */
  areLocal(names: string[]): boolean {
    return this.store.isOffline || this.areExact(names);
  }

  areExact(names: string[]): boolean {
    return names.every((name) => this.reader(name)?.isExact);
  }

  /** By column, then row. Values that are only near are marked. */
  local(names: string[], rows: number[]): Cell[][] {
    return names.map((name) => {
      const reader = this.reader(name);
      return rows.map((row) => (reader ? reader.text(row) : "…"));
    });
  }

  async exact(names: string[], rows: number[]): Promise<Cell[][]> {
    if (this.areLocal(names)) return this.local(names, rows);
    return this.store.connection.ask<Cell[][]>("cells", { names, rows });
  }

  /** Ties keep their order, and missing values come last either way. */
  sorted(rows: Uint32Array, name: string, descending: boolean): Uint32Array {
    const reader = this.reader(name);
    const ranks = Float64Array.from(
      rows,
      (row) => (reader?.rank(row) ?? 0) * (descending ? -1 : 1),
    );
    const absent = (place: number): number => Number(Number.isNaN(ranks[place]));
    return rows
      .map((_, place) => place)
      .sort((a, b) => absent(a) - absent(b) || ranks[a] - ranks[b] || a - b)
      .map((place) => rows[place]);
  }

  /** `numbers` are the rows' positions in the table, for a first column to join on. */
  csv(names: string[], rows: number[], numbers: number[] | null): string {
    const quoted = (text: string): string =>
      /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    // A spreadsheet would run such text as a formula.
    const inert = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);
    const columns = this.local(names, rows).map((cells, i) => {
      const isNumber = this.store.wire(names[i])?.kind === "number";
      return [
        inert(names[i]),
        ...cells.map((cell) => (isNumber ? (cell ?? "") : inert(cell ?? ""))),
      ];
    });
    let heading = "row";
    while (names.includes(heading)) heading += " (position)";
    if (numbers) columns.unshift([heading, ...numbers.map(String)]);
    const lines = columns[0].map((_, line) =>
      columns.map((cells) => quoted(cells[line])).join(","),
    );
    return lines.map((line) => `${line || '""'}\r\n`).join("");
  }

  private reader(name: string): Reader | undefined {
    const wire = this.store.wire(name);
    return wire && cached(this.readers, wire, () => this.newReader(wire));
  }

  private newReader({ exact, name }: ColumnWire): Reader {
    if (exact && "floats" in exact) {
      const floats = exactValues(exact);
      const text = (row: number): Cell =>
        Number.isNaN(floats[row]) ? null : floatText(floats[row], exact.single);
      return { text, rank: (row) => floats[row], isExact: true };
    }
    if (exact) {
      const index = typed(Uint32Array, exact.index);
      const rank = (row: number): number =>
        index[row] < exact.texts.length ? index[row] : Number.NaN;
      return { text: (row) => exact.texts[index[row]] ?? null, rank, isExact: true };
    }
    const column = this.store.column(name);
    const isExact = Boolean(column?.axis.categories);
    const code = (row: number): number => column?.codes[row] ?? MISSING;
    return {
      text: (row) =>
        code(row) === MISSING ? null : `${isExact ? "" : "≈ "}${column?.textAt(code(row))}`,
      rank: (row) => (code(row) === MISSING ? Number.NaN : code(row)),
      isExact,
    };
  }
}
