/** Python source that rebuilds the view on screen. Its twin is view/code.py. */
import type { Store } from "../model/store";
import { type ViewState, viewState, withRowColors } from "./viewState";

const OWN_COLORS = "color=color,  # your own values, one per row";
const CONSTANTS: Record<string, string> = { null: "None", true: "True", false: "False" };

/** Write a JSON value as a Python literal. Lists nested `tupleDepth` deep become tuples. */
export function literal(value: unknown, tupleDepth = -1): string {
  const inner = (each: unknown): string => literal(each, tupleDepth - 1);
  if (Array.isArray(value)) {
    const items = value.map(inner).join(", ");
    return tupleDepth === 0 ? `(${items})` : `[${items}]`;
  }
  if (value && typeof value === "object") {
    const entries = Object.entries(value).map(([key, each]) => `${inner(key)}: ${inner(each)}`);
    return `{${entries.join(", ")}}`;
  }
  const json = JSON.stringify(value);
  return CONSTANTS[json] ?? json;
}

/** Return code that rebuilds the view from a table `df`, with only the non-default settings. */
export function pythonCode(store: Store): string {
  const { _constructor } = store.state;
  const state = withRowColors(store, viewState(store));
  const given = Object.entries(JSON.parse(_constructor.arguments) as object);
  const lines = [
    "df,",
    ...given.flatMap(([name, value]) => (value === null ? [] : `${name}=${literal(value)},`)),
    ...("color" in state.settings ? [] : [OWN_COLORS]),
  ];
  const calls: string[] = [];
  if (state.reading) calls.push(`restore(${literal(state)})`);
  else lines.push(...keywords(state, JSON.parse(_constructor.defaults)));
  if (store.pose && !state.reading) {
    const rounded = store.pose.rotation.map((row) => row.map((each) => Number(each.toFixed(9))));
    if (rounded.some((row, i) => row[i] !== 1)) calls.push(`turn_to(${literal(rounded)})`);
  }
  const body = lines.map((line) => `    ${line}\n`).join("");
  const after = calls.map((call) => `plot.${call}\n`).join("");
  const construction = `plot = pcp.${_constructor.function}(\n${body})\n`;
  return `import pcpwidget as pcp\n\n${construction}${after}plot\n`;
}

function keywords({ settings }: ViewState, defaults: Record<string, unknown>): string[] {
  return Object.keys(defaults).flatMap((name) => {
    const value = settings[name];
    if (value === undefined || JSON.stringify(value) === JSON.stringify(defaults[name])) return [];
    // People write a range as a tuple.
    const depth = name === "brushes" ? 2 : name === "ranges" ? Number(!Array.isArray(value)) : -1;
    return `${name}=${literal(value, depth)},`;
  });
}
