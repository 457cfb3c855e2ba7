/** Keeps a saved page's view in its URL, so that it survives a reload and can be shared. */

import type { Store } from "../model/store";
import { changeDetector } from "../util";
import type { View } from "../view";
import { writeLink } from "./link";
import { viewState } from "./viewState";

/** Return whether this is a saved page with a URL. One in a notebook cell's iframe has none. */
export const hasAddress = ({ isOffline }: Store): boolean =>
  isOffline && location.protocol !== "about:";

/** Return the page's URL, with the current view in its hash. */
export async function linkToView(store: Store): Promise<string> {
  // The state has a tour's last pose, and each earlier one would add kilobytes.
  const commands = store.connection.pending.filter(({ type }) => type !== "pose");
  const { id: file = "", rows = 0 } = store.state._offline ?? {};
  const link = { file, rows, commands, state: viewState(store) };
  return location.href.split("#")[0] + (await writeLink(link));
}

/** Rewrite the URL whenever the view has changed and come to rest. */
export function keepInAddress(view: View): void {
  const { store } = view;
  const changed = changeDetector();
  const restingPose = (): unknown => !store.state.playing && store.pose;
  let nWriting = 0;
  let writes = Promise.resolve();
  const write = async (): Promise<void> => {
    const isAsSaved = !store.connection.pending.length && !store.isPoseChanged;
    history.replaceState(
      null,
      "",
      isAsSaved ? location.href.split("#")[0] : await linkToView(store),
    );
  };
  view.showMessage(store.state._offline?.note ?? "");
  changed(store.state, restingPose());
  view.add(() => {
    if (!view.isInteracting && changed(store.state, restingPose())) {
      nWriting++;
      // Safari refuses more than a few changes of address a second, so a refused one is made again.
      const retry = (): unknown => setTimeout(() => write().catch(() => {}), 1000);
      writes = writes
        .then(write)
        .catch(retry)
        .then(() => void nWriting--);
    }
    return nWriting > 0 || view.isInteracting;
  });
}
