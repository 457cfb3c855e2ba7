import { button } from "./controls";
import { html } from "./dom";
import { sharpPicture } from "./picture";
import type { MenuContent } from "./popover";
import { describingColumns } from "./tooltip";
import type { View } from "./view";

function download(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  html("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function exportMenu(view: View, pictured: HTMLElement[], axes: () => string[]): MenuContent {
  const { store, cells } = view;
  const fail = (error: Error): void => view.say(error.message);

  const savePicture = async (): Promise<void> => {
    const canvas = await sharpPicture(view, pictured);
    canvas.toBlob((blob) =>
      blob ? download("plot.png", blob) : view.say("The picture is too large to save."),
    );
  };

  const saveRows = async (): Promise<void> => {
    const text = store.isOffline
      ? cells.csv(describingColumns(view, axes()), [...view.layers.focus.rows])
      : await store.connection.ask<string>("csv");
    // Without the mark, spreadsheets misread anything but ASCII.
    download("selection.csv", new Blob(["\ufeff", text], { type: "text/csv" }));
  };

  return (close) => {
    const code = html("textarea", "code", {
      readonly: true,
      hidden: true,
      "aria-label": "Python code",
    });
    const status = html("div", "hint", { role: "status" });
    const copyCode = async (): Promise<void> => {
      const saved = store.state._offline?.python;
      code.value = saved ?? (await store.connection.ask<string>("python"));
      code.hidden = false;
      const menu = code.parentElement;
      if (menu) menu.style.left = `${Math.max(4, view.width - menu.offsetWidth - 6)}px`;
      code.select();
      const isCopied = await navigator.clipboard?.writeText(code.value).then(
        () => true,
        () => false,
      );
      const note = saved
        ? ` ${store.state._offline?.note ?? "This is the view as it was saved."}`
        : "";
      status.textContent = (isCopied ? "Copied." : "Press Ctrl+C or ⌘C to copy.") + note;
    };
    const item = (label: string, act: () => unknown): HTMLElement =>
      button(label, act, "quiet item");
    return [
      item("Picture (PNG)", () => [close(), savePicture().catch(fail)]),
      item("Selected rows (CSV)", () => [close(), saveRows().catch(fail)]),
      item("Copy as Python", () => copyCode().catch(fail)),
      code,
      status,
    ];
  };
}
