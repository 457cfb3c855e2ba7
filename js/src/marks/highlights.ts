/** Highlights the hovered and pinned rows. */
import { fill, svg } from "../dom/elements";
import type { View } from "../view";

/** Draw the hovered and pinned rows into `group`. `pathOf` gives a row's SVG path. */
export function showHighlights(
  view: View,
  group: SVGElement,
  pathOf: (row: number) => string,
): void {
  const { pinned, _table } = view.store.state;
  const hovered = view.hover?.row ?? -1;
  const rows = [...pinned.filter((row) => row !== hovered), hovered].filter(
    (row) => row >= 0 && row < _table.rows,
  );
  if (!rows.length && !group.firstChild) return;
  const paths = rows.flatMap((row) => {
    const d = pathOf(row);
    if (!d) return [];
    const line = svg("path", "highlight", {
      d,
      stroke: view.layers.focus.colorOf(row),
      "data-row": row,
    });
    return [svg("path", "highlight-halo", { d }), svg("path", "highlight-edge", { d }), line];
  });
  fill(group, ...paths);
}
