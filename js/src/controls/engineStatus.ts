/** Exact and estimated row counts, and the status line of a table in an engine. */
import { html, setAttributes, setText } from "../dom/elements";
import { isEngineJob } from "../model/engine";
import type { Store } from "../model/store";
import { changeDetector, countText } from "../util";
import type { View } from "../view";
import { button } from "./controls";
import { jobStatus } from "./jobStatus";

/** Format an estimated count, rounded to the three digits that a sample can support. */
export const estimateText = (count: number): string =>
  `≈ ${countText(Number(count.toPrecision(3)))}`;

/** Format the number of selected rows in the whole table, with "≈" if it is an estimate. */
export function selectedText(store: Store): string {
  const { _engine, _table } = store.state;
  if (!_engine || _engine.rows === _table.rows) return countText(store.selectedCount);
  if (_engine.selected !== null && store.engine.isSettled) return countText(_engine.selected);
  return estimateText(store.engine.estimate(store.selection ?? new Uint32Array()));
}

/** Create the line that says whether the picture is exact, and shows the counting's progress. */
export function engineStatus(view: View): HTMLElement {
  const { store } = view;
  const text = html("span", "engine-text", { role: "status" });
  const job = jobStatus(view, isEngineJob);
  const count = (): void => store.send({ type: "count" });
  const retry = button("Count every row", () => {
    view.showMessage("");
    count();
  });
  const element = html("div", "engine", {}, text, job.element, retry);
  const appeared = changeDetector();
  view.add(job.update, () => {
    const { _engine, _table, _job_states } = store.state;
    element.hidden = !_engine;
    if (appeared(Boolean(_engine)) && _engine && !store.isOffline) count();
    if (!_engine) return false;
    const { pending } = store.connection;
    const isMoved = pending.some(
      (sent) => (sent.type === "set" || sent.type === "panel") && "order" in sent.changes,
    );
    const isKnown = _engine.isCounted && _engine.selected !== null;
    const isExact = isKnown && store.engine.isSettled && !isMoved;
    const kind = _engine.isFirstLook ? "a first look at" : "a sample of";
    const sample = `${kind} ${countText(_table.rows)} rows`;
    const counted = _engine.drawsSample
      ? `Rows are counted in ${_engine.name}, and drawn from ${sample}.`
      : `Every row is drawn, as counted in ${_engine.name}. Hover and pins use ${sample}.`;
    setText(text, isExact ? counted : `≈ Approximate, from ${sample}.`);
    setAttributes(element, { "data-exact": isExact && !store.engine.isUnpacking });
    retry.hidden =
      isKnown || store.isOffline || pending.length > 0 || _job_states.some(isEngineJob);
    return store.engine.isUnpacking;
  });
  return element;
}
