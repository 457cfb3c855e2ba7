/** The shortcuts that belong to the notebook around a widget, such as Ctrl+S and Shift+Enter. */

/** With Ctrl or ⌘, these undo, edit or move the focus. A notebook would apply them to cells. */
const EDITING_KEYS = /^([acvxyz]|arrow.*|home|end|backspace|delete|tab|escape)$/;

function isHostShortcut({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): boolean {
  if (key === "Enter") return ctrlKey || metaKey || shiftKey || altKey;
  return (ctrlKey || metaKey) && !EDITING_KEYS.test(key.toLowerCase());
}

/** Focus the notebook cell that holds a widget, and return that cell if there is one. */
export function focusCell(root: HTMLElement): HTMLElement | undefined {
  const cell = root.parentElement?.closest<HTMLElement>("[tabindex]") ?? undefined;
  cell?.focus({ preventScroll: true });
  return cell;
}

/**
 * Pass the host its shortcuts before any control of the widget sees them. JupyterLab ignores every
 * key from within `data-lm-suppress-shortcuts`, so the host gets a copy from outside the root.
 */
export function forwardHostShortcuts(root: HTMLElement): void {
  const forward = (event: KeyboardEvent): void => {
    if (!isHostShortcut(event)) return;
    event.stopPropagation();
    // A notebook runs the cell that has the focus.
    const runsCell = event.key === "Enter";
    const target = (runsCell && focusCell(root)) || root.parentElement;
    const isUnused = target?.dispatchEvent(new KeyboardEvent(event.type, event));
    if (runsCell || !isUnused) event.preventDefault();
  };
  root.addEventListener("keydown", forward, { capture: true });
}
