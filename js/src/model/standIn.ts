import type { ColumnWire, Command, Traits } from "./wire";

/** What a saved page has in place of Python. It comes with the page: see js/src/offline. */
export interface StandIn {
  /** Turns the saved state and columns into those after some commands. `layOver` takes one. */
  follow(
    state: Traits,
    wires: Map<string, ColumnWire>,
    commands: Command[],
    layOver: (command: Command) => void,
  ): void;
  /** Why it could not follow one more command, or "" if it can. Null where it can say no more. */
  refusal(command: Command): string | null;
  /** Why whole settings are fixed. */
  limits: string[];
}
