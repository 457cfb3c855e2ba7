/** The Keep and Exclude buttons, and the breadcrumbs that lead back from them. */
import { button, NEEDS_PYTHON } from "../controls/controls";
import { fill, html, setAttributes } from "../dom/elements";
import type { Command } from "../model/wire";
import { changeDetector } from "../util";
import type { View } from "../view";

const ACTIONS = [
  ["keep", "Keep", "Show only the selected rows, and rescale the axes to them"],
  ["exclude", "Exclude", "Take the selected rows away, and rescale the axes to the rest"],
] as const;

function send(view: View, command: Command): void {
  if (view.store.isOffline) {
    view.showMessage(NEEDS_PYTHON);
    return;
  }
  view.showMessage("");
  view.store.send(command);
}

/** Create Keep and Exclude, which show while there is a brush, except in a saved page. */
export function narrowButtons(view: View): HTMLElement {
  const { store } = view;
  const isUnderWay = (): boolean =>
    store.connection.pending.some(({ type }) => type === "narrow") ||
    store.state._job_states.some(({ key }) => key === "engine narrow");
  const buttons = ACTIONS.map(([action, label, about]) =>
    button(label, () => isUnderWay() || send(view, { type: "narrow", action }), "", {
      title: about,
    }),
  );
  const element = html("span", "narrow", {}, ...buttons);
  view.add(() => {
    element.hidden = !store.brushed || store.isOffline;
    const isOff = isUnderWay();
    for (const each of buttons) setAttributes(each, { "aria-disabled": isOff && "true" });
  });
  return element;
}

/** Create a breadcrumb for each step that narrowed the rows. A click goes back to that step. */
export function trail(view: View): HTMLElement {
  const { store } = view;
  const element = html("nav", "crumbs", { "aria-label": "Rows shown" });
  const changed = changeDetector();
  view.add(() => {
    const crumbs = store.state._trail?.crumbs ?? [];
    if (!changed(JSON.stringify(crumbs))) return;
    element.hidden = !crumbs.length;
    const items = crumbs.map(({ text, detail }, steps) => {
      const isLast = steps === crumbs.length - 1;
      const hint = isLast ? "" : store.isOffline ? NEEDS_PYTHON : "Click to go back to these rows";
      const goBack = (): unknown => isLast || send(view, { type: "widen", steps });
      const crumb = button(html("bdi", "", {}, text), goBack, "quiet crumb", {
        title: [text, detail, hint].filter(Boolean).join("\n"),
        "aria-current": isLast && "step",
      });
      const mark = steps > 0 && html("span", "hint", { "aria-hidden": "true" }, "›");
      return html("span", "step", {}, mark, crumb);
    });
    fill(element, ...items);
  });
  return element;
}
