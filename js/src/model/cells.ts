/** Cell values as text: from the browser's exact copy if it has one, else from Python. */
import { cached } from "../util";
import { exactValues, floatText } from "./bounds";
import { typed } from "./buffers";
import type { Store } from "./store";
import { type ColumnWire, MISSING } from "./wire";

/** The text of a table cell; null for a missing value. */
export type Cell = string | null;

/** Reads the cells of one column. */
interface Reader {
  text(row: number): Cell;
  /** Return a sort key that rises with the value; NaN where it is missing. */
  rank(row: number): number;
  isExact: boolean;
}

/** Reads, sorts and exports the table's cells. */
export class Cells {
  private readonly readers = new WeakMap<ColumnWire, Reader>();

  constructor(private readonly store: Store) {}

  /** Return whether these columns are read locally: they are exact here, or there is no Python. */
  areLocal(names: string[]): boolean {
    return this.store.isOffline || this.areExact(names);
  }

  areExact(names: string[]): boolean {
    return names.every((name) => this.reader(name)?.isExact);
  }

  /** Return cells by column, then row, without asking Python. Approximate ones start with "≈". */
  local(names: string[], rows: number[]): Cell[][] {
    return names.map((name) => {
      const reader = this.reader(name);
      return rows.map((row) => (reader ? reader.text(row) : "…"));
    });
  }

  /** Return cells by column, then row, asking Python if it has more exact values. */
  async exact(names: string[], rows: number[]): Promise<Cell[][]> {
    if (this.areLocal(names)) return this.local(names, rows);
    return this.store.connection.ask<Cell[][]>("cells", { names, rows });
  }

  /** Sort rows by a column. The sort is stable, and missing values come last either way. */
  sorted(rows: Uint32Array, name: string, descending: boolean): Uint32Array {
    const reader = this.reader(name);
    const ranks = Float64Array.from(
      rows,
      (row) => (reader?.rank(row) ?? 0) * (descending ? -1 : 1),
    );
    const isMissing = (index: number): number => Number(Number.isNaN(ranks[index]));
    return rows
      .map((_, index) => index)
      .sort((a, b) => isMissing(a) - isMissing(b) || ranks[a] - ranks[b] || a - b)
      .map((index) => rows[index]);
  }

  /** Return rows as CSV. `numbers`, their positions in the table, become a first column. */
  csv(names: string[], rows: number[], numbers: number[] | null): string {
    const quoted = (text: string): string =>
      /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    // A spreadsheet would run such text as a formula.
    const escapeFormula = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);
    const columns = this.local(names, rows).map((cells, i) => {
      const isNumber = this.store.wire(names[i])?.kind === "number";
      return [
        escapeFormula(names[i]),
        ...cells.map((cell) => (isNumber ? (cell ?? "") : escapeFormula(cell ?? ""))),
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
