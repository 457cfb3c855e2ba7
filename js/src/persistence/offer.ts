/** Stores the view that the user makes, and offers it to a later widget of the same table. */

import { button, iconButton } from "../controls/controls";
import { html, setText } from "../dom/elements";
import { changeDetector, rowsText } from "../util";
import type { View } from "../view";
import { forgetView, type StoredView, storedViews, storeView } from "./storage";
import { viewState } from "./viewState";

type Identity = Omit<StoredView, "time" | "count" | "state">;

/** Find the view of this cell's last run; else one of the same code; else an earlier kernel's. */
function viewToOffer(own: Identity): StoredView | undefined {
  const ofTable = storedViews().filter(
    ({ table, kind, widget }) => table === own.table && kind === own.kind && widget !== own.widget,
  );
  // Where a host does not name its cells, a run of the same code stands for a run of the same cell.
  const mayBeOwn = ({ kernel }: StoredView): boolean => !own.place || kernel !== own.kernel;
  return (
    ofTable.find(({ place }) => place && place === own.place) ??
    ofTable.find((stored) => mayBeOwn(stored) && stored.firstView === own.firstView) ??
    ofTable.find(({ kernel }) => kernel !== own.kernel)
  );
}

function offerText({ place, time, count }: StoredView, own: Identity): string {
  const which = place && place === own.place ? "this plot in another view" : "a view of this table";
  const rows = count === null ? "" : `, with ${rowsText(count)} selected`;
  return `You left ${which} ${whenText(time)}${rows}.`;
}

function whenText(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  const text = new Date(time).toLocaleString(
    undefined,
    isToday ? { timeStyle: "short" } : { dateStyle: "medium" },
  );
  return `${isToday ? "at" : "on"} ${text}`;
}

/** Create the line that offers to restore a stored view, and store this view as it changes. */
export function restoreOffer(view: View): HTMLElement {
  const { store } = view;
  let offered: StoredView | undefined;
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
  const [tableChanged, viewChanged] = [changeDetector(), changeDetector()];
  view.add(() => {
    const { _identity, _constructor, _first_view, _message } = store.state;
    if (!_identity) return false;
    const own = { ..._identity, kind: _constructor.header.widget, firstView: _first_view ?? "" };
    if (tableChanged(own.table)) {
      isStoring = storedViews().some(({ widget }) => widget === own.widget);
      offered = isStoring ? undefined : viewToOffer(own);
      if (offered) setText(text, offerText(offered, own));
    }
    // A view that Python refused stays on offer, for when the cause is mended.
    if (restoringSince !== null && !store.connection.pending.some((c) => c.type === "restore")) {
      if (restoringSince === (_message?.count ?? 0) && !store.connection.isGone) dismiss();
      restoringSince = null;
    }
    isStoring ||= store.connection.isTouched;
    if (isStoring && !view.isInteracting && viewChanged(store.state, store.pose)) {
      const count = store.state._engine ? null : (store.brushed?.count ?? null);
      storeView({ ...own, time: Date.now(), count, state: JSON.stringify(viewState(store)) });
    }
    element.hidden = !offered;
    // A wheel or a slider ends with no event, so frames go on until it has rested.
    if (isStoring && view.isInteracting) view.redraw();
    return false;
  });
  return element;
}
