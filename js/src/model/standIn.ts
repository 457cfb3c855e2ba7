/** The interface through which a saved page applies commands without Python. */
import type { ColumnWire, Command, Traits } from "./wire";

/** What a saved page has in place of Python. It comes with the page: see js/src/offline. */
export interface StandIn {
  /** Apply commands to the saved state and columns, in place, calling `layOver` for each one. */
  follow(
    state: Traits,
    wires: Map<string, ColumnWire>,
    commands: Command[],
    layOver: (command: Command) => void,
  ): void;
  /**
   * Return why a command cannot be applied, "" if it can, or null if no reason is specific to it.
   */
  refusal(command: Command): string | null;
  /** Sentences that explain why certain settings cannot be changed at all. */
  limits: string[];
}
