/** Stores the view that the user makes, and offers it to a later widget of the same table. */
import { viewState } from "../model/viewState";
import { button, iconButton } from "../ui/controls";
import { html, setText } from "../ui/dom";
import type { View } from "../ui/view";
import { watcher } from "../util";
import { forgetView, type LeftView, leftViews, storeView } from "./storage";

type Identity = Omit<LeftView, "time" | "state">;

/** The view of an earlier run of the same code, or else the last one of an earlier kernel. */
function viewToOffer(own: Identity): LeftView | undefined {
  const ofTable = leftViews().filter(
    ({ table, kind, widget }) => table === own.table && kind === own.kind && widget !== own.widget,
  );
  return (
    ofTable.find(({ firstView }) => firstView === own.firstView) ??
    ofTable.find(({ kernel }) => kernel !== own.kernel)
  );
}

function whenText(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  const text = new Date(time).toLocaleString(undefined, {
    ...(isToday ? { timeStyle: "short" } : { dateStyle: "medium" }),
  });
  return `${isToday ? "at" : "on"} ${text}`;
}

/** A line under the plot, hidden unless there is a view to take back. */
export function restoreOffer(view: View): HTMLElement {
  const { store } = view;
  let offered: LeftView | undefined;
  let isStoring = false;
  const dismiss = (): void => {
    if (offered) forgetView(offered.widget);
    offered = undefined;
    view.redraw();
  };
  /** The number of messages that Python had shown when Restore was pressed. */
  let restoringSince: number | null = null;
  const restore = (): void => {
    restoringSince = store.state._message?.count ?? 0;
    store.send({ type: "restore", state: offered?.state ?? "" });
  };
  const text = html("span");
  const element = html(
    "div",
    "offer",
    { role: "status", hidden: true },
    text,
    button("Restore view", restore),
    iconButton("close", "Forget that view", dismiss),
  );
  const [tableChanged, viewChanged] = [watcher(), watcher()];
  view.add(() => {
    const { _identity, _constructor, _first_view, _message } = store.state;
    if (!_identity) return false;
    const own = { ..._identity, kind: _constructor.header.widget, firstView: _first_view ?? "" };
    if (tableChanged(own.table)) {
      isStoring = leftViews().some(({ widget }) => widget === own.widget);
      offered = isStoring ? undefined : viewToOffer(own);
      if (offered) setText(text, `You left another view of this table ${whenText(offered.time)}.`);
    }
    // A view that Python refused stays on offer, for when the cause is mended.
    if (restoringSince !== null && !store.connection.pending.some((c) => c.type === "restore")) {
      if (restoringSince === (_message?.count ?? 0) && !store.connection.isGone) dismiss();
      restoringSince = null;
    }
    isStoring ||= store.connection.isTouched;
    if (isStoring && !view.hurry && viewChanged(store.state, store.pose))
      storeView({ ...own, time: Date.now(), state: JSON.stringify(viewState(store)) });
    element.hidden = !offered;
    // A wheel or a slider ends with no event, so frames go on until it has rested.
    if (isStoring && view.hurry) view.redraw();
    return false;
  });
  return element;
}
