/** The Export menu: PNG, CSV, Python code, view state and link. */
import { button } from "../controls/controls";
import type { MenuContent } from "../controls/popover";
import { describingColumns } from "../controls/tooltip";
import { html } from "../dom/elements";
import { numberOf } from "../model/rowNumbers";
import { hasAddress, linkToView } from "../persistence/address";
import { pythonCode } from "../persistence/code";
import { MARKER } from "../persistence/link";
import { viewState, withRowColors } from "../persistence/viewState";
import type { View } from "../view";
import { printPicture } from "./picture";

const APPROXIMATE =
  "This page is too large to hold exact values, so it cannot write a CSV. " +
  "Copy as Python gives code whose selection() has exactly these rows.";
const NOT_YET_APPLIED =
  "This is the view on screen. It is updated here once Python has applied your last changes.";
const NOT_A_LINK = `That is no link to a view, which has ${MARKER} in it.`;

function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  html("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function selectionCsv(view: View, axes: string[]): Promise<string> {
  const { store, cells } = view;
  if (!store.isOffline) {
    await store.whenApplied();
    return store.connection.ask<string>("csv");
  }
  const [names, rows] = [describingColumns(view, axes), [...view.layers.focus.rows]];
  if (!cells.areExact(names)) throw new Error(APPROXIMATE);
  const { state } = store;
  const isNumbered = !state._table.rowNames.length && !state._engine;
  return cells.csv(names, rows, isNumbered ? rows.map((row) => numberOf(state, row)) : null);
}

/** Create the menu. `pictured` are the elements that go into the PNG. */
export function exportMenu(view: View, pictured: HTMLElement[], axes: () => string[]): MenuContent {
  const { store } = view;
  const fail = (error: Error): void => view.showMessage(error.message);

  const savePicture = async (): Promise<void> => {
    const canvas = await printPicture(view, pictured);
    canvas.toBlob((blob) =>
      blob ? download("plot.png", blob) : view.showMessage("The picture is too large to save."),
    );
  };

  const saveRows = async (): Promise<void> => {
    const text = await selectionCsv(view, axes());
    // Without a byte order mark, spreadsheets misread anything but ASCII.
    download("selection.csv", new Blob(["\ufeff", text], { type: "text/csv" }));
  };

  return (close) => {
    const box = html("textarea", "code", { readonly: true, hidden: true });
    const status = html("div", "hint", { role: "status" });
    const show = (label: string, text: string): void => {
      Object.assign(box, { value: text, hidden: false, ariaLabel: label });
      const menu = box.parentElement;
      if (menu) menu.style.left = `${Math.max(4, view.width - menu.offsetWidth - 6)}px`;
    };
    const copy = async (label: string, write: () => string | Promise<string>): Promise<void> => {
      show(label, await write());
      if (store.isAwaitingPython) {
        status.textContent = NOT_YET_APPLIED;
        await store.whenApplied();
        if (!box.isConnected || box.ariaLabel !== label) return;
        show(label, await write());
      }
      box.select();
      const isCopied = await navigator.clipboard?.writeText(box.value).then(
        () => true,
        () => false,
      );
      status.textContent = isCopied ? "Copied." : "Press Ctrl+C or ⌘C to copy.";
    };
    const stateText = (): string => JSON.stringify(withRowColors(store, viewState(store)));
    const item = (label: string, act: () => unknown): HTMLElement =>
      button(label, act, "quiet item");
    return [
      item("Picture (PNG)", () => [close(), savePicture().catch(fail)]),
      item("Selected rows (CSV)", () => [close(), saveRows().catch(fail)]),
      item("Copy as Python", () => copy("Python code", () => pythonCode(store)).catch(fail)),
      item("Copy view state", () => copy("View state", stateText).catch(fail)),
      hasAddress(store) &&
        item("Copy link", () => copy("Link", () => linkToView(store)).catch(fail)),
      status,
      box,
      hasAddress(store) && linkField(status),
    ];
  };
}

/** Create a field to paste a link into. Only the hash is used, as the file's path will differ. */
function linkField(status: HTMLElement): HTMLElement {
  const onchange = (): void => {
    const start = input.value.lastIndexOf(MARKER);
    if (start < 0) status.textContent = NOT_A_LINK;
    else location.hash = input.value.slice(start).trim();
  };
  const label = "Paste a link to open it";
  const input = html("input", "input link", { "aria-label": label, placeholder: label, onchange });
  return input;
}
