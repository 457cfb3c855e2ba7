/** Stands in for Python in a saved page, by swapping in what Python worked out on saving. */
import type { StandIn } from "../model/standIn";
import type { ColumnWire, Command, Traits } from "../model/wire";
import { cached, memo } from "../util";
import { Carrier } from "./brushes";
import { type Choice, chosen, placeOf } from "./choice";
import { Shown } from "./shown";
import type { Variants } from "./wire";

const NO_ORDER =
  "This method needs Python. A saved page has table, optimal, greedy and, on a small table, " +
  "target for the saved colour. Call optimize() before saving.";

/** A saved state, with the stand-in that the widget's store looks for. */
export function withStandIn(state: object): object {
  const saved = state as Traits & { _variants: Variants };
  const wires = saved._column_slots.map((slot) => Reflect.get(state, slot) as ColumnWire);
  return Object.assign(state, { _stand_in: new Saved(saved._variants, saved, wires) });
}

class Saved implements StandIn {
  readonly limits: string[];
  private readonly shown: Shown;
  private readonly carrier = new Carrier();
  private readonly traits = memo<Partial<Traits>>();
  private readonly refusals = memo<Map<string, string | null>>();
  private choice: Choice;
  private current: Partial<Traits> = {};

  constructor(
    private readonly variants: Variants,
    private readonly saved: Traits,
    wires: ColumnWire[],
  ) {
    this.limits = Object.values(variants.fixed).filter(Boolean);
    this.shown = new Shown(variants, saved, wires);
    this.choice = this.shown.asSaved;
  }

  follow(...[state, wires, commands, layOver]: Parameters<StandIn["follow"]>): void {
    const { variants, shown } = this;
    let choice = shown.asSaved;
    for (const command of commands) {
      const before = choice;
      choice = chosen(variants, before, command);
      if (command.type === "entry" && choice !== before) {
        const wire = shown.wire(choice, command.name);
        this.carrier.carry(state, wire, (name) => shown.wire(before, name));
        wires.set(wire.name, wire);
      }
      if (variants.isOwnColor && choice.color !== before.color)
        state._filters = state._filters.filter(({ name }) => name !== variants.color);
      layOver(command);
    }
    const { _scatter, flipped } = this.saved;
    const flips = _scatter?.names.filter(
      (name) => state.flipped.includes(name) !== flipped.includes(name),
    );
    const isPairFlipped = flips?.length === 1;
    this.choice = choice;
    this.current = this.traits(
      [isPairFlipped, choice.color, choice.measure, ...choice.scales],
      () => shown.traits(choice, isPairFlipped),
    );
    Object.assign(state, this.current);
    // The search that the author ran says nothing of an order that the reader has since asked for.
    if (commands.some((each) => each.type === "set" && "target" in each.changes))
      state._result = null;
  }

  /** Menus in the toolbar ask at every frame. */
  refusal(command: Command): string | null {
    const known = this.refusals([this.current], () => new Map());
    return cached(known, JSON.stringify(command), () => this.findRefusal(command));
  }

  private findRefusal(command: Command): string | null {
    const { variants } = this;
    const { fixed, columns } = variants;
    if (command.type === "optimize" && command.title === undefined)
      return this.current._saved_orders?.some(({ method }) => method === command.method)
        ? ""
        : NO_ORDER;
    const choice = chosen(variants, this.choice, command);
    if (command.type === "set") {
      const setting = "measure" in command.changes ? "measure" : "color";
      return (choice !== this.choice && fixed[setting]) || this.shown.refusal(choice);
    }
    if (command.type !== "entry" || command.setting !== "scales") return null;
    const { refusals } = columns[placeOf(variants, command.name)] ?? {};
    const own = refusals?.find(([kind]) => kind === (command.value ?? "linear"));
    return fixed.scales || (own?.[1] ?? this.shown.refusal(choice));
  }
}
