/** Shows how much of the target column each axis explains. */
import { iconButton } from "../../controls/controls";
import { fill, html } from "../../dom/elements";
import { type SharesWire, shareText } from "../../model/shares";
import type { Store } from "../../model/store";
import { changeDetector } from "../../util";
import type { View } from "../../view";

/** Return the plot's shares, or in a saved page those of the target that its reader ordered by. */
export function sharesOf({ state }: Store): SharesWire | null {
  const { _shares, _saved_orders, target } = state;
  const saved = _saved_orders?.find(({ shares }) => shares && shares.target === target);
  return _shares ?? saved?.shares ?? null;
}

/** A row of percentages under the axes, with a caption. */
export class ShareRow {
  readonly element = html("div", "shares", { hidden: true });
  private readonly changed = changeDetector();
  private marks: HTMLElement[] = [];

  constructor(private readonly view: View) {}

  show(names: string[], xs: number[], scrolled: number): void {
    const { store } = this.view;
    const known = sharesOf(store);
    // In a comparison, only the panels that end in the target are about it.
    const wire = store.state.panels && names.at(-1) !== known?.target ? null : known;
    this.element.hidden = !wire;
    if (!wire) return;
    if (this.changed(JSON.stringify([wire, names, store.state._titles]))) this.build(names, wire);
    for (const [i, mark] of this.marks.entries()) mark.style.left = `${xs[i] - scrolled}px`;
  }

  private build(names: string[], { target, shares, rows }: SharesWire): void {
    const { store } = this.view;
    const known = new Map(shares);
    this.marks = names.map((name) => {
      const share = known.get(name);
      if (share === undefined) return html("span", "share", {}, name === target && "target");
      const label = `${store.title(name)} explains ${shareText(share)}`;
      const described = { role: "img", "aria-label": label, "data-none": share < 0.005 };
      return html("span", "share", described, shareText(share));
    });
    const title = html("bdi", "", {}, store.title(target));
    const words = shares.length
      ? ["Share of ", title, ` that each column explains beyond chance${rows && `, in ${rows}`}`]
      : ["Nothing here can explain ", title];
    const hide = iconButton("close", "Hide the shares", () => store.set({ target: null }));
    hide.dataset.unpictured = "";
    fill(
      this.element,
      html("div", "share-marks", {}, ...this.marks),
      html("div", "share-caption", {}, html("span", "", {}, ...words), !store.isOffline && hide),
    );
  }
}
