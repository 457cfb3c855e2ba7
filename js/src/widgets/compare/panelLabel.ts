/** The labels of a comparison's panels. */
import type { PanelWire } from "../../model/wire";

/** The methods whose name is true only of the measure that they ran with. */
const BY_MEASURE = ["optimal", "greedy"];

/** Return the method that found a panel's order, or null if it was given or edited by hand. */
export const methodOf = ({ method, seconds, is_outdated }: PanelWire): string | null =>
  seconds !== null || is_outdated ? method : null;

/**
 * Return a panel's title, with a qualifier such as "(edited)" if the title alone would mislead when
 * scored by `measure`. `panel_label` in view/settings/panels.py does the same for figures.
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
