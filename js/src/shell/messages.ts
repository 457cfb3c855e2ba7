/** Error messages, the warning about a slow or ended kernel, and notices about the data. */
import { iconButton } from "../controls/controls";
import { keepInView } from "../controls/inView";
import { fill, html, setText } from "../dom/elements";
import { changeDetector } from "../util";
import type { View } from "../view";

const WAITING =
  "Waiting for Python. The kernel is busy or gone; dragging and brushing still work. " +
  "If it was restarted, or this notebook is not running, run the cell again.";
const GONE =
  "The kernel has ended. Dragging, brushing and Export ▸ Copy as Python still work. " +
  "For the rest, run the cell again: the new plot offers to restore this view.";

/** Create the error and kernel messages. They float, so the plot never moves under a gesture. */
export function messages(view: View): HTMLElement {
  const { store } = view;
  const text = html("span", "", { role: "alert" });
  const dismiss = iconButton("close", "Dismiss", () => view.showMessage(""));
  const failure = html("div", "message failure", {}, text, dismiss);
  const waiting = html("div", "message", { role: "status" }, WAITING);
  const stack = html("div", "message-stack", {}, failure, waiting);
  const place = keepInView(view, stack);
  let seen = store.state._message?.count;
  const changed = changeDetector();
  view.add(() => {
    const { _message, _history_state } = store.state;
    // A change clears an older message, but not one that is about the change itself.
    if (changed(_history_state) && view.message === text.textContent) view.message = "";
    if (_message && _message.count !== seen) [seen, view.message] = [_message.count, _message.text];
    setText(text, view.message);
    failure.hidden = !view.message;
    const { isSlow, isGone } = store.connection;
    setText(waiting, isGone ? GONE : WAITING);
    waiting.hidden = !isSlow && !isGone;
    place();
  });
  return html("div", "messages", {}, stack);
}

/** Create the notices of what was converted or left out. Several collapse into one line. */
export function notices(view: View): HTMLElement {
  const element = html("div", "notices");
  const changed = changeDetector();
  view.add(() => {
    const all = view.store.state.notices;
    if (!changed(...all)) return;
    element.hidden = !all.length;
    if (all.length < 2) return fill(element, all[0]);
    const summary = html(
      "summary",
      "",
      {},
      html("span", "more", {}, `${all.length} notices`),
      html("span", "preview", {}, all[0]),
    );
    const list = html("ul", "", { tabindex: 0 }, ...all.map((text) => html("li", "", {}, text)));
    const open = element.querySelector("details")?.open;
    fill(element, html("details", "", { open }, summary, list));
  });
  return element;
}
