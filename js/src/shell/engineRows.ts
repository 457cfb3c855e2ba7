/** Fetches the rows of the row table from an engine. */
import type { ListingWire, RowRequest } from "../model/engine";
import type { Store } from "../model/store";
import { changeDetector } from "../util";

/**
 * Return a function that requests the first selected rows, and gives null until they are current.
 */
export function engineRows(store: Store): (request: RowRequest) => ListingWire | null {
  const changed = changeDetector();
  const textOf = ({ names, by, down }: RowRequest): string => JSON.stringify([names, by, down]);
  let isAsked = false;
  return (request) => {
    const { _engine, _listing } = store.state;
    if (!_engine || store.isOffline) return null;
    isAsked ||= request.names.length > 0;
    if (changed(textOf(request)) && isAsked) store.send({ type: "list", ...request });
    const isCurrent = _listing?.stamp === _engine.stamp && textOf(_listing) === textOf(request);
    return isCurrent && store.engine.isSettled ? _listing : null;
  };
}
