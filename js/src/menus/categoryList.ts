/** The list of categories in an axis's menu. */
import { button, checkbox, iconButton, NEEDS_PYTHON } from "../controls/controls";
import { arrange, type Child, html, pointIn, setAttributes } from "../dom/elements";
import { awaitedOrder, categoryOrder, moved, reorder } from "../interact/categoryOrder";
import { drag } from "../interact/drag";
import { isChosen, withToggled } from "../interact/spans";
import type { Column } from "../model/column";
import { clamp } from "../util";
import type { View } from "../view";

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, Home: -1e9, End: 1e9 };

/** Create a list to tick and reorder categories, in their order on screen, and a reset button. */
export function categoryList(view: View, opened: Column, isFlipped: boolean): Child[] {
  const { store } = view;
  const { name, axis } = opened;
  if (!axis.categories) return [];
  const column = (): Column => store.column(name) ?? opened;
  const codeFor = (category: string): number =>
    column().categoryCodes[column().axis.categories?.indexOf(category) ?? -1];
  /**
   * Convert either way between the setting's order (low to high) and the list's (top to bottom).
   */
  const convertOrder = (categories: string[]): string[] =>
    isFlipped ? categories : categories.toReversed();
  const awaited = () => awaitedOrder(store, name);
  const listed = (): string[] => convertOrder(categoryOrder(store, name));
  const setOrder = (order: string[]): void => reorder(view, name, convertOrder(order));
  let held: { category: string; order: string[] } | null = null;

  const grab = (category: string, row: HTMLElement, press: PointerEvent): void => {
    const start = listed();
    const release = (): void => {
      held = null;
    };
    drag(view, press, {
      move: (event) => {
        const [, y] = pointIn(list, event);
        list.scrollTop += (y - clamp(y, 0, list.clientHeight)) / 2;
        const index = Math.floor((y + list.scrollTop) / row.offsetHeight);
        held = { category, order: moved(start, category, index) };
      },
      end: () => {
        setOrder(held?.order ?? start);
        release();
      },
      cancel: release,
    });
  };

  const newRow = (category: string) => {
    const label = category.trim() || "(blank)";
    const tick = checkbox(label, false, () =>
      store.setFilter(withToggled(store.filter(name), column().categoryCodes, codeFor(category))),
    );
    const grip = iconButton("grip", `Move ${label}`, () => {});
    const row = html("div", "category", {}, tick, grip);
    setAttributes(grip, {
      disabled: store.isOffline,
      title: store.isOffline ? NEEDS_PYTHON : "Drag, or press ↑ or ↓, to reorder",
      onpointerdown: (press: PointerEvent) => {
        grip.focus({ preventScroll: true });
        if (!store.isOffline) grab(category, row, press);
      },
      onkeydown: (event: KeyboardEvent) => {
        const step = STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        setOrder(moved(listed(), category, listed().indexOf(category) + step));
        show();
        row.scrollIntoView({ block: "nearest" });
      },
    });
    return { row, box: tick.firstChild as HTMLInputElement };
  };

  const rows = new Map(axis.categories.map((category) => [category, newRow(category)]));
  const list = html("div", "list", { role: "group", "aria-label": "Categories" });
  const canReset = (): boolean =>
    !store.isOffline &&
    (awaited() === undefined ? Boolean(column().axis.isRearranged) : awaited() !== null);
  const reset = button(
    axis.isOrdered ? "Restore declared order" : "Reset order",
    () => canReset() && store.setEntry("categories", name, null),
    "",
    { title: store.isOffline && NEEDS_PYTHON },
  );
  const show = (): void => {
    const { scrollTop } = list;
    arrange(
      list,
      (held?.order ?? listed()).flatMap((category) => rows.get(category)?.row ?? []),
    );
    list.scrollTop = scrollTop;
    for (const [category, { row, box }] of rows) {
      box.checked = isChosen(store.filter(name), codeFor(category));
      // A brush names a category by its code, which the pending reorder is about to change.
      box.disabled = awaited() !== undefined;
      setAttributes(row, { "data-held": category === held?.category });
    }
    // Not `disabled`, which would drop the keyboard's focus.
    setAttributes(reset, { "aria-disabled": String(!canReset()) });
  };
  show();
  view.addWhileShown(list, show);
  return [list, reset];
}
