/** Hovering over and pinning rows, by pointer and by keyboard. */
import { togglePin } from "../controls/pins";
import { setAttributes } from "../dom/elements";
import { clamp } from "../util";
import type { Hover, View } from "../view";

/** Make `surface` show the row under the pointer, and step through the selected rows by key. */
export function pickRows(
  view: View,
  surface: HTMLElement,
  hoverAt: (event: PointerEvent) => Hover | null,
  axes: () => string[],
  stepKeys = ["ArrowUp", "ArrowDown"],
): void {
  const isOnControl = (event: Event): boolean =>
    Boolean((event.target as Element).closest("button, .pcp-hit, .pcp-brush"));
  const onpointermove = (event: PointerEvent): void => {
    if (!view.root.hasAttribute("data-dragging"))
      view.setHover(isOnControl(event) ? null : hoverAt(event), event);
  };
  const onpointerleave = (event: PointerEvent): void => {
    if (event.pointerType !== "touch") view.setHover(null);
  };
  const onkeydown = (event: KeyboardEvent): void => {
    if (event.target !== surface) return;
    const { rows } = view.layers.focus;
    const current = view.hover?.row ?? -1;
    const step = [-1, 1][stepKeys.indexOf(event.key)];
    if (event.key === "Enter" && current >= 0) togglePin(view, current);
    else if (step && rows.length) {
      const row = rows[clamp(rows.indexOf(current) + step, 0, rows.length - 1)];
      const top = surface.getBoundingClientRect().top - view.root.getBoundingClientRect().top;
      view.setHover({ row, names: axes(), at: [view.width, top] });
    } else return;
    event.preventDefault();
  };
  const onblur = (): void => view.setHover(null);
  setAttributes(surface, {
    tabindex: 0,
    role: "group",
    onpointermove,
    onpointerleave,
    onkeydown,
    onblur,
  });
}

/** Handle a click or a tap on the picture: show the row there, and toggle its pin. */
export function pinAt(view: View, hover: Hover | null, event: PointerEvent): void {
  view.setHover(hover, event);
  if (hover && hover.row >= 0) togglePin(view, hover.row);
}
