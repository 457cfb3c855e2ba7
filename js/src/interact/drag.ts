/** The drag gesture that every pointer interaction is built on. */
import { uniqueId } from "../util";
import type { View } from "../view";

const THRESHOLD = 3;

/** The handlers of a drag. */
export interface Drag {
  /** Called at each move. Commands sent with the id `gesture` make one step of history. */
  move(event: PointerEvent, gesture: string): void;
  end?(gesture: string): void;
  /** Escape was pressed, or the browser took the pointer. */
  cancel?(gesture: string): void;
  /** The pointer came up where it went down. */
  click?(): void;
}

/** Follow a pointer from its press, wherever it goes. */
export function drag(view: View, press: PointerEvent, handlers: Drag): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const gesture = uniqueId();
  const following = new AbortController();
  const options = { signal: following.signal, capture: true };
  let hasMoved = false;

  const stop = (finish: (() => void) | undefined): void => {
    following.abort();
    view.root.removeAttribute("data-dragging");
    finish?.();
    view.store.connection.flush();
    view.moved(false);
  };
  const cancel = (): void => stop(() => hasMoved && (handlers.cancel ?? handlers.end)?.(gesture));

  const move = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    hasMoved ||=
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= THRESHOLD;
    if (!hasMoved) return;
    view.root.setAttribute("data-dragging", "");
    view.setHover(null);
    handlers.move(event, gesture);
    view.moved();
  };
  const release = (event: PointerEvent): void => {
    if (event.pointerId === press.pointerId)
      stop(hasMoved ? () => handlers.end?.(gesture) : handlers.click);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    cancel();
  };
  window.addEventListener("pointermove", move, options);
  window.addEventListener("pointerup", release, options);
  window.addEventListener("pointercancel", cancel, options);
  window.addEventListener("keydown", onKey, options);
  view.signal.addEventListener("abort", () => following.abort(), options);
}
