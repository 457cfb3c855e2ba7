/** The frame that all widgets share: toolbar, title, legend, and the lists under the plot. */
import { announcer } from "../a11y/aria";
import { captureKeys, type Keys } from "../a11y/keys";
import { button, icon, iconButton } from "../controls/controls";
import { engineStatus, selectedText } from "../controls/engineStatus";
import { pins } from "../controls/pins";
import { closeMenu, type MenuContent, withMenu } from "../controls/popover";
import { scaleText, textScale } from "../controls/textScale";
import { tooltip } from "../controls/tooltip";
import { type Child, html, setAttributes, setText } from "../dom/elements";
import { legend } from "../marks/legend";
import { exportMenu } from "../menus/exportMenu";
import { commonViewControls } from "../menus/viewMenu";
import { hasAddress, keepInAddress } from "../persistence/address";
import { restoreOffer } from "../persistence/offer";
import { changeDetector, countText, rowsText } from "../util";
import type { View } from "../view";
import { distinguishing } from "./distinguishing";
import { filterChips } from "./filterChips";
import { messages, notices } from "./messages";
import { RowTable } from "./rowTable";
import { narrowButtons, trail } from "./trail";

/** What a widget puts into the shell. */
export interface Layout {
  /** The widget's own controls, at the left of the toolbar. */
  tools: Child[];
  /** The element that holds the widget's picture. */
  stage: HTMLElement;
  /** The columns on screen, and those among them that show their brushes. */
  axes: () => string[];
  brushable?: () => string[];
  viewControls?: () => Child[];
  columnPicker?: MenuContent;
  /** The keyboard help for the widget's own parts. */
  keys: Keys;
}

/** Below these widths the toolbar becomes more compact, so as to stay one row. */
const SNUG = 1040;
const NARROW = 820;

export const isNarrow = (view: View): boolean => view.width < NARROW;

const nothing = (): void => {};

/** Build everything around a widget's picture, and add it all to the view's root. */
export function shell(view: View, layout: Layout): void {
  const { root, store } = view;
  const { axes, stage } = layout;
  const heading = html("div", "heading", { role: "heading", "aria-level": 2, dir: "auto" });
  const colorLegend = legend(view);
  const pictured = [heading, colorLegend, stage];
  const table = new RowTable(view, axes);
  const undo = iconButton("undo", "Undo", () => store.send({ type: "undo" }));
  const redo = iconButton("redo", "Redo", () => store.send({ type: "redo" }));
  const showTable = iconButton("table", "Table of selected rows", () =>
    setAttributes(showTable, { "aria-pressed": String(table.toggle()) }),
  );
  setAttributes(showTable, { "aria-pressed": "false" });
  const exportButton = iconButton("export", "Export", nothing);
  const viewButton = button("View", nothing, "quiet");
  viewButton.append(icon("caret"));
  const viewControls = (): Child[] => [
    ...(layout.viewControls?.() ?? []),
    ...commonViewControls(view),
  ];
  const chips = filterChips(view, layout.brushable ?? axes);
  const [count, clear] = selectedCount(view);
  const [steps, narrowing] = [trail(view), narrowButtons(view)];
  const under = html("div", "under", {}, steps);
  const common = html(
    "div",
    "tools trailing",
    {},
    count,
    clear,
    undo,
    redo,
    withMenu(view, viewButton, "View", viewControls),
    layout.columnPicker &&
      withMenu(view, iconButton("columns", "Columns", nothing), "Columns", layout.columnPicker),
    showTable,
    withMenu(view, exportButton, "Export", exportMenu(view, pictured, axes)),
  );
  const toolbar = html(
    "div",
    "toolbar",
    {},
    html("div", "tools leading", {}, ...layout.tools),
    common,
    captureKeys(view, layout.keys),
  );
  root.append(
    toolbar,
    ...pictured,
    messages(view),
    under,
    restoreOffer(view),
    distinguishing(view, axes),
    engineStatus(view),
    table.element,
    // Under the table, which would otherwise move as a click on it pins a row.
    pins(view, axes),
    notices(view),
    tooltip(view),
    announcer(view),
  );
  if (hasAddress(store)) keepInAddress(view);
  const [tableChanged, snugChanged, textChanged] = [
    changeDetector(),
    changeDetector(),
    changeDetector(),
  ];
  const crowdingChanged = changeDetector();
  view.add(() => {
    setText(heading, store.state.title.trim());
    heading.hidden = !heading.textContent;
    if (textChanged(textScale(view))) for (const part of pictured) scaleText(part, textScale(view));
    // An open menu may offer columns that are gone. Export offers none, and may be awaiting this.
    if (tableChanged(store.state._table) && exportButton.ariaExpanded !== "true") closeMenu(view);
    const isSnug = view.width < SNUG;
    if (snugChanged(isSnug)) {
      // Under the plot, as a row that appeared above it would move it during a gesture.
      if (isSnug) steps.after(chips);
      else common.prepend(chips);
    }
    const isCrowded = isSnug || chips.hasChildNodes();
    if (crowdingChanged(isCrowded)) {
      if (isCrowded) under.append(narrowing);
      else clear.after(narrowing);
    }
    const hasButtons = isCrowded && !narrowing.hidden;
    const hasChips = isSnug && chips.hasChildNodes();
    const isEmpty = steps.hidden && !hasButtons && !hasChips;
    setAttributes(under, { hidden: isEmpty, "data-buttons": hasButtons });
    setAttributes(toolbar, { "data-snug": isSnug, "data-narrow": isNarrow(view) });
    const history = store.state._history_state;
    // Not `disabled`, which would drop the keyboard's focus at the last step.
    setAttributes(undo, { "aria-disabled": String(!history.undo) });
    setAttributes(redo, { "aria-disabled": String(!history.redo) });
  });
}

/** Create the row count, and the button that clears all brushes. */
function selectedCount(view: View): HTMLElement[] {
  const { store } = view;
  const count = html("span", "count", { role: "status", "aria-live": "off" });
  const clear = iconButton("close", "Clear all brushes", () => store.send({ type: "clear" }));
  view.add(() => {
    const selection = store.brushed;
    const { rows } = store.state._engine ?? store.state._table;
    const all = selection && isNarrow(view) ? countText(rows) : rowsText(rows);
    const text = selection ? `${selectedText(store)} of ${all}` : all;
    const isWaiting = store.connection.isSlow && store.isCountProvisional;
    setText(count, isWaiting ? `${text} · waiting` : text);
    setAttributes(count, { "data-brushed": Boolean(selection) && !isWaiting });
    clear.hidden = !selection;
  });
  return [count, clear];
}
