/** The select for the projection pursuit index that guides the tour. */
import { NEEDS_PYTHON, type Option, Select } from "../../controls/controls";
import { setAttributes } from "../../dom/elements";
import type { Settings } from "../../model/wire";
import type { View } from "../../view";

const GUIDES: Option[] = [
  ["", "No guide", "Wander through every direction"],
  ["holes", "Find gaps (holes)", "Turn to the view with the emptiest centre: clusters and rings"],
  ["cmass", "Find outliers (cmass)", "Turn to the view with the fullest centre"],
  ["lda", "Split colours (lda)", "Turn to the view that parts the colours' classes best"],
  ["pda", "Split colours (pda)", "As lda, for few rows and many columns"],
];

/** Create the select. It stands over the compass, as the toolbar is full. */
export function guideChoice({ store }: View): {
  element: HTMLElement;
  show: (middle: number, maxWidth: number) => void;
} {
  /**
   * The guide just chosen. A paused tour starts once it arrives, and stays put if it is refused.
   */
  let awaited = "";
  const select = new Select("Guide", (value) => {
    awaited = value;
    store.set({ guide: (value || null) as Settings["guide"] });
  });
  const { element } = select;
  element.classList.add("pcp-guide");
  setAttributes(element, { "data-unpictured": true, disabled: store.isOffline });
  const show = (middle: number, maxWidth: number): void => {
    if (store.state._frame.guide?.index === awaited) {
      awaited = "";
      store.set({ playing: true });
    }
    select.show(GUIDES, store.state.guide ?? "");
    setAttributes(element, { style: `left:${middle}px;max-width:${maxWidth}px` });
    if (store.isOffline) element.title = NEEDS_PYTHON;
  };
  return { element, show };
}
