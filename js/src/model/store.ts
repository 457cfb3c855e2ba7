/** The state of one view, and the methods that change it. */
import { cached, memo } from "../util";
import { withCategoryStyle } from "./boxes";
import { Column } from "./column";
import { Connection } from "./connection";
import { EngineCounts, type GapWire } from "./engine";
import {
  changesSelectionInPython,
  isAutomatic,
  needsPython,
  OptimisticUpdates,
} from "./optimistic";
import { rowsNumbered } from "./rowNumbers";
import { type Brushes, type Selection, Selector } from "./selector";
import type { StandIn } from "./standIn";
import {
  type ColumnWire,
  type Command,
  type Filter,
  type Model,
  type Pose,
  type Settings,
  TRAIT_NAMES,
  type Traits,
} from "./wire";

/** Python's traits, with the commands that it has yet to apply applied on top. */
export class Store {
  readonly connection: Connection;
  readonly engine: EngineCounts;
  /** The palette entry of the class that is brought forward. Python knows nothing of it. */
  forward: number | null = null;
  /** Whether a gesture is under way. */
  isMoving = false;
  /** The pinned rows' numbers in the original table. `state.pinned` indexes the remaining rows. */
  pinnedNumbers: number[] = [];
  /** The tour's pose, as its player last reported it. */
  pose: Pose | null = null;
  /** Whether the reader of a saved page has left the tour at another pose than the saved one. */
  isPoseChanged = false;
  private current: Traits | null = null;
  private counted: GapWire[] = [];
  private wires = new Map<string, ColumnWire>();
  private readonly columns = new WeakMap<ColumnWire, Column>();
  private readonly listeners = new Map<string, (message: unknown) => void>();
  private readonly brushesMemo = memo<Brushes>();
  private readonly selector = new Selector();
  private readonly optimistic = new OptimisticUpdates();
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly model: Model,
    private readonly onChange: () => void,
  ) {
    for (const name of TRAIT_NAMES) this.listen(`change:${name}`, this.changed);
    this.connection = new Connection(model, this.listen, this.changed);
    this.engine = new EngineCounts(this, onChange);
  }

  get state(): Traits {
    this.current ??= this.read();
    return this.current;
  }

  get isOffline(): boolean {
    return this.connection.isOffline;
  }

  /** A saved page's substitute for Python, up to date with the commands so far. */
  get standIn(): StandIn | undefined {
    this.current ??= this.read();
    return this.model.get("_stand_in") as StandIn | undefined;
  }

  get brushes(): Brushes {
    const { state } = this;
    return this.brushesMemo([state], () => {
      const { _table, _filters: filters, _linear: linear } = state;
      // Capture the columns now, as they may have been replaced by the time rows are listed.
      const names = [
        ...filters.map((f) => f.name),
        ...linear.flatMap((b) => b.weights.map(([name]) => name)),
      ];
      const columns = new Map(names.map((name) => [name, this.column(name)]));
      return { total: _table.rows, filters, linear, columns: (name) => columns.get(name) };
    });
  }

  /** The selection, or null with no brushes. Cheap enough to read at every frame. */
  get brushed(): Selection | null {
    return this.selector.of(this.brushes);
  }

  /** The brushed rows, or null with no brushes. Listing them takes a pass over the table. */
  get selection(): Uint32Array | null {
    return this.brushed?.rows ?? null;
  }

  get selectedCount(): number {
    return this.brushed?.count ?? this.state._table.rows;
  }

  /** The engine's histograms of the gaps on screen, as far as they have arrived. */
  get gaps(): GapWire[] {
    this.current ??= this.read();
    return this.counted;
  }

  /** Whether the user has asked for something that shows only once Python is done. */
  get isAwaitingPython(): boolean {
    const pending = this.connection.pending.filter((command) => !isAutomatic(command));
    const isWorking = this.state._job_states.some(({ editsScene }) => editsScene);
    return (
      !this.connection.hasNoPython &&
      (isWorking || this.isCountProvisional || pending.some(needsPython))
    );
  }

  /** Whether Python has yet to apply something that may change which rows are selected. */
  get isCountProvisional(): boolean {
    const { pending, hasNoPython } = this.connection;
    const hasFront = this.state._linear.some(({ isFront }) => isFront);
    return !hasNoPython && pending.some((command) => changesSelectionInPython(command, hasFront));
  }

  /** Wait until Python has applied everything that the user is waiting for. */
  async whenApplied(): Promise<void> {
    while (this.isAwaitingPython) await new Promise<void>((resolve) => this.waiting.add(resolve));
  }

  /** Return a trait as Python sent it, without optimistic updates. */
  trait(name: string): unknown {
    return this.model.get(name);
  }

  wire(name: string): ColumnWire | undefined {
    this.current ??= this.read();
    return this.wires.get(name);
  }

  column(name: string): Column | undefined {
    const wire = this.wire(name);
    const axis = wire?.axis;
    return (
      axis &&
      withCategoryStyle(
        cached(this.columns, wire, () => new Column(name, wire.kind, axis)),
        this,
      )
    );
  }

  /** Return the named columns, skipping any that have not arrived. */
  columnsOf(names: string[]): Column[] {
    return names.flatMap((name) => this.column(name) ?? []);
  }

  title(name: string): string {
    return this.state._titles.find(([key]) => key === name)?.[1] ?? name;
  }

  filter(name: string): Filter {
    return this.state._filters.find((f) => f.name === name) ?? { name, spans: [], missing: false };
  }

  send(command: Command, gesture?: string): void {
    if (command.type === "linear" && !this.isOffline) {
      const names = new Set(
        command.brushes.flatMap(({ weights }) => weights.map(([name]) => name)),
      );
      const keys = this.columnsOf([...names]).map(({ name, axis }): [string, string] => [
        name,
        axis.key,
      ]);
      this.connection.send({ ...command, keys }, gesture);
    } else this.connection.send(command, gesture);
  }

  set(changes: Partial<Settings>, gesture?: string): void {
    this.send({ type: "set", changes }, gesture);
  }

  setFilter({ name, spans, missing }: Filter, gesture?: string): void {
    const key = this.column(name)?.axis.key ?? "";
    const unmasked = spans.map(({ mask: _, ...span }) => span);
    this.send({ type: "filter", key, name, spans: unmasked, missing }, gesture);
  }

  clearFilter(name: string): void {
    this.setFilter({ name, spans: [], missing: false });
  }

  /** Set one column's entry in a setting. Null removes it. */
  setEntry(
    setting: Extract<Command, { type: "entry" }>["setting"],
    name: string,
    value: unknown,
  ): void {
    this.send({ type: "entry", setting, name, value });
  }

  close(): void {
    this.connection.close();
    for (const [event, listener] of this.listeners) this.model.off(event, listener);
  }

  private readonly changed = (): void => {
    this.current = null;
    for (const resolve of this.waiting) resolve();
    this.waiting.clear();
    this.onChange();
  };

  private readonly listen = (event: string, listener: (message: unknown) => void): void => {
    if (this.listeners.has(event)) return;
    this.listeners.set(event, listener);
    this.model.on(event, listener);
  };

  /** Build the state from the model's traits, the running jobs and the pending commands. */
  private read(): Traits {
    const entries = TRAIT_NAMES.map((name) => [name, this.model.get(name)]);
    const state = Object.fromEntries(entries) as Traits;
    const readTraits = <T>(traitNames: string[] = []): T[] =>
      traitNames.flatMap((traitName) => {
        this.listen(`change:${traitName}`, this.changed);
        return (this.model.get(traitName) as T | null) ?? [];
      });
    this.wires = new Map(
      readTraits<ColumnWire>(state._column_slots).map((wire) => [wire.name, wire]),
    );
    this.counted = readTraits<GapWire>(state._gap_slots);
    const { pending, isGone, hasNoPython } = this.connection;
    if (isGone) state._job_states = [];
    for (const job of state._job_states) Object.assign(state, job.changes);
    const layOver = (command: Command): void => this.optimistic.apply(state, this.wires, command);
    const standIn = this.model.get("_stand_in") as StandIn | undefined;
    if (standIn) standIn.follow(state, this.wires, pending, layOver);
    else pending.forEach(layOver);
    if (hasNoPython) state._history_state = this.connection.localHistory;
    this.pinnedNumbers = state.pinned;
    state.pinned = rowsNumbered(state, state.pinned ?? []);
    return state;
  }
}
