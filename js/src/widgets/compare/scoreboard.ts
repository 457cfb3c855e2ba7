/** The table that scores every order of a comparison. */
import { fill, html } from "../../dom/elements";
import type { Weights } from "../../model/weights";
import type { PanelWire, ScoreboardRow } from "../../model/wire";
import { changeDetector, countText, sameItems, scoreText } from "../../util";
import type { View } from "../../view";
import { keyMark } from "./panelBox";
import { panelLabel } from "./panelLabel";

const compact = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
});

function cellTexts(row: ScoreboardRow, { seconds }: PanelWire): string[] {
  const { share_of_optimum: share, mean_angle: angle, crossings } = row;
  return [
    ...row.scores.map((score) => scoreText(score)),
    share === null ? "–" : `${row.optimum_is_proved ? "" : "≤ "}${Math.floor(share * 100 + 1e-9)}%`,
    crossings < 1e6 ? countText(crossings) : compact.format(crossings),
    angle === null ? "–" : `${angle.toFixed(1)}°`,
    seconds === null ? "–" : seconds < 0.001 ? "< 0.001" : scoreText(seconds, 2),
  ];
}

/** Create the table. Until Python catches up with a drag, a panel's row shows only its score. */
export function scoreboard(view: View, weights: () => Weights): HTMLElement {
  const { store } = view;
  const table = html("table");
  const changed = changeDetector();
  view.add(() => {
    const { _board, panels } = store.state;
    const measures = _board?.measures ?? [weights().measure];
    const rowOf = (panel: PanelWire): ScoreboardRow | undefined =>
      _board?.rows.find(
        (row) =>
          row.title === panel.title &&
          sameItems(row.columns, panel.order) &&
          sameItems(row.flipped, panel.flipped),
      );
    const names = measures.map((name) => name.replaceAll("_", " "));
    const headings = [...names, `of optimum (${names[0]})`, "crossings", "mean angle", "seconds"];
    const lines = panels.map((panel) => {
      const row = rowOf(panel);
      const own = (i: number): string =>
        measures[i] === weights().measure
          ? scoreText(weights().score(panel))
          : store.isOffline
            ? "–"
            : "…";
      return row ? cellTexts(row, panel) : headings.map((_, i) => own(i));
    });
    const labels = panels.map((panel) => panelLabel(panel, measures[0]));
    const colors = panels.map(({ color_index }) => color_index);
    if (!changed(JSON.stringify([headings, lines, labels, colors]))) return;
    const best = measures.map((_, i) =>
      Math.max(...panels.map((panel) => rowOf(panel)?.scores[i] ?? Number.NaN)),
    );
    const body = panels.map((panel, index) => {
      const isBest = (i: number): boolean =>
        i < best.length && lines[index][i] === scoreText(best[i]);
      const cells = lines[index].map((text, i) => html("td", "", { "data-best": isBest(i) }, text));
      const name = html("bdi", "", {}, labels[index]);
      const heading = html("th", "", { scope: "row", title: labels[index] }, keyMark(panel), name);
      return html("tr", "", {}, heading, ...cells);
    });
    const columns = ["order", ...headings].map((text) => html("th", "", { scope: "col" }, text));
    const head = html("tr", "", {}, ...columns);
    fill(table, html("thead", "", {}, head), html("tbody", "", {}, ...body));
  });
  return html("div", "board", { role: "region", "aria-label": "Scoreboard", tabindex: 0 }, table);
}
