import type { PanelWire } from "../../model/wire";

/** The methods whose name is a claim about a measure. */
const BY_MEASURE = ["optimal", "greedy"];

/** The method that found a panel's order, or null if the order was given or changed by hand. */
export const methodOf = ({ method, seconds, is_outdated }: PanelWire): string | null =>
  seconds !== null || is_outdated ? method : null;

/**
 * A panel's title, with what keeps it true when it is scored by `measure`.
 * `panel_label` in view/settings/panels.py does the same for figures.
 */
export function panelLabel(panel: PanelWire, measure: string): string {
  const { title, method, measure: own, error } = panel;
  if (method === null) return title;
  if (methodOf(panel) === null)
    return `${title} (${error?.startsWith(`${method} failed`) ? "failed" : "edited"})`;
  if (panel.is_outdated) return `${title} (earlier table)`;
  const isByAnother = BY_MEASURE.includes(method) && own !== null && own !== measure;
  return isByAnother && !title.includes(`, ${own}`)
    ? `${title} (by ${own.replaceAll("_", " ")})`
    : title;
}
