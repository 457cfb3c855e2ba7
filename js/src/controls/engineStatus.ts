import { html, setAttributes, setText } from "../dom/elements";
import { isEngineJob } from "../model/engine";
import type { Store } from "../model/store";
import { countText, watcher } from "../util";
import type { View } from "../view";
import { button } from "./controls";
import { jobStatus } from "./jobStatus";

/** An estimate has no more digits than a sample can tell. */
export const estimateText = (count: number): string =>
  `≈ ${countText(Number(count.toPrecision(3)))}`;

/** The selected rows of the whole table, marked where the number is only an estimate. */
export function selectedText(store: Store): string {
  const { _engine, _table } = store.state;
  if (!_engine || _engine.rows === _table.rows) return countText(store.selectedCount);
  if (_engine.selected !== null && store.engine.isSettled) return countText(_engine.selected);
  return estimateText(store.engine.estimate(store.selection ?? new Uint32Array()));
}

/** For a table in an engine: whether the picture is of every row, and the work towards that. */
export function engineStatus(view: View): HTMLElement {
  const { store } = view;
  const text = html("span", "engine-text", { role: "status" });
  const job = jobStatus(view, isEngineJob);
  const count = (): void => store.send({ type: "count" });
  const retry = button("Count every row", () => {
    view.say("");
    count();
  });
  const element = html("div", "engine", {}, text, job.element, retry);
  const appeared = watcher();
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
    const sample = `${_engine.isFirstLook ? "a first look at" : "a sample of"} ${countText(_table.rows)} rows`;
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
