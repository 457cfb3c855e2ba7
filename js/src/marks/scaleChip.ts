/** Offers a better scale beside an axis whose rows are piled up. Python finds the scale. */

import { icon } from "../controls/controls";
import { attempt, refusal } from "../controls/refusals";
import { html, setAttributes, setText } from "../dom/elements";
import type { AxisGeometry } from "../layout/shape";
import { scaleCommand } from "../model/wire";
import { cached, changeDetector } from "../util";
import type { View } from "../view";

const EFFECTS: Record<string, string> = {
  log: "A log scale spreads them.",
  symlog: "A symlog scale, which is log but for values near zero, spreads them.",
  robust: "A robust scale spreads them, and puts the far outliers in a slot.",
  quantile: "A quantile scale spreads them evenly.",
};
/** A chip takes the first of these that leaves the labels clear. */
const SIZES = ["full", "word", "dot"];
const LABELS = ".pcp-title span, .pcp-flip, .pcp-drawing text";

/** The state that the chips of one view share. */
interface Chips {
  dismissed: Set<string>;
  needsFitting: boolean;
}
const chipsOf = new WeakMap<View, Chips>();

/** A small button, such as "log?", that applies the suggested scale to its axis. */
export class ScaleChip {
  readonly element: HTMLElement;
  private readonly word = html("span");
  private readonly accept: HTMLElement;
  private readonly chips: Chips;
  private readonly moved = changeDetector();
  private name = "";
  private offer = "";

  constructor(private readonly view: View) {
    this.chips = cached(chipsOf, view, () => ({ dismissed: new Set(), needsFitting: false }));
    const apply = (): void => this.leave(() => attempt(view, scaleCommand(this.name, this.offer)));
    const dismiss = (): void => this.leave(() => this.chips.dismissed.add(this.name));
    this.accept = html(
      "button",
      "accept",
      {
        type: "button",
        "aria-description": "Delete dismisses this",
        onclick: apply,
        onkeydown: ({ key }: KeyboardEvent) => ["Delete", "Backspace"].includes(key) && dismiss(),
      },
      this.word,
      "?",
    );
    const label = { title: "Dismiss", "aria-label": "Dismiss" };
    const close = { type: "button", tabindex: -1, onclick: dismiss, ...label };
    this.element = html(
      "span",
      "scale-chip",
      { hidden: true },
      this.accept,
      html("button", "dismiss", close, icon("close")),
    );
  }

  show(shape: AxisGeometry, tickWidth: number): void {
    const { view, element, chips } = this;
    const { name, axis } = shape.column;
    const value = chips.dismissed.has(name) ? "" : (axis.offer ?? "");
    const isAvailable = value && !refusal(view.store, scaleCommand(name, value));
    const offer = isAvailable ? value : "";
    const title = view.store.title(name);
    // Even an axis with no chip may move its labels under another's.
    const place = element.parentElement?.style.cssText;
    const { font_size, _objectives } = view.store.state;
    if (!this.moved(shape, tickWidth, offer, title, place, font_size, _objectives)) return;
    this.name = name;
    this.offer = offer;
    setAttributes(element, { hidden: !offer, "data-for": offer ? name : null });
    if (offer) {
      setText(this.word, offer);
      setAttributes(this.accept, {
        title: `Most rows lie within a tenth of this axis. ${EFFECTS[offer]}`,
        "aria-label": `Try a ${offer} scale for ${title}`,
      });
    }
    if (chips.needsFitting) return;
    chips.needsFitting = true;
    queueMicrotask(() => {
      chips.needsFitting = false;
      fitChips(view.root);
    });
  }

  /** Run an action that hides the chip, first moving the focus to the axis's title. */
  private leave(act: () => void): void {
    const title = this.element.parentElement?.querySelector<HTMLElement>(".pcp-title");
    title?.focus({ preventScroll: true });
    act();
    this.view.invalidate();
  }
}

/**
 * Give each chip the largest size that covers no label, or hide it. This runs after all axes are
 * placed. A column that is shown several times gets one chip.
 */
function fitChips(root: HTMLElement): void {
  const all = [...root.querySelectorAll<HTMLElement>(".pcp-scale-chip[data-for]")];
  if (!all.length) return;
  const taken = [...root.querySelectorAll(LABELS)].map((label) => label.getBoundingClientRect());
  const named = new Set<string | undefined>();
  let waiting = all;
  for (const size of SIZES) {
    for (const chip of waiting) setAttributes(chip, { hidden: false, "data-size": size });
    waiting = waiting.filter((chip) => {
      const box = chip.getBoundingClientRect();
      const edge = (chip.closest(".pcp-sheet") ?? root).getBoundingClientRect().right;
      if (named.has(chip.dataset.for) || box.right > edge) return true;
      if (taken.some((label) => overlap(box, label))) return true;
      taken.push(box);
      named.add(chip.dataset.for);
      return false;
    });
  }
  for (const chip of waiting) chip.hidden = true;
}

/** Return whether two boxes overlap, ignoring the blank pixels above and below a line of text. */
const overlap = (a: DOMRect, b: DOMRect): boolean =>
  Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
