/** The forms of an axis's menu in which its range and its brushes are typed. */

import { fieldOf } from "../controls/controls";
import { fill, html } from "../dom/elements";
import { withSpan } from "../interact/spans";
import type { Column } from "../model/column";
import { HIGH, LOW, type Span } from "../model/wire";
import { changeDetector } from "../util";
import type { View } from "../view";

/** The two ends of a range, as text. Null is an open end. */
type Ends = (string | null)[];

/** Create a form for the axis's range, and one for each span of its brush. */
export function boundsForms(view: View, opened: Column, close: () => void): HTMLElement {
  const { store } = view;
  const { name } = opened;
  const element = html("div", "group");
  const changed = changeDetector();

  const setRange = (ends: Ends): void => {
    close();
    store.setEntry("ranges", name, ends.some(Boolean) ? ends : null);
  };
  const setBrush = (index: number, ends: Ends): void => {
    close();
    if (ends.some(Boolean)) store.send({ type: "typed_brush", name, ends, index });
    else store.setFilter(withSpan(store.filter(name), index, null));
  };
  const show = (): void => {
    const column = store.column(name) ?? opened;
    const { spans } = store.filter(name);
    const brushes = spans.length ? spans.map((span) => spanTexts(column, span)) : [[]];
    if (!changed(JSON.stringify([column.axis.range, brushes]))) return;
    fill(
      element,
      boundsForm(column, "Range", column.axis.range, setRange),
      ...brushes.map((texts, index) =>
        boundsForm(column, index ? `Brush ${index + 1}` : "Brush", texts, (ends) =>
          setBrush(index, ends),
        ),
      ),
    );
  };
  show();
  view.addWhileShown(element, show);
  return element;
}

/** Return a span's bounds as text, approximated from its codes until the exact ones are known. */
function spanTexts(column: Column, { low, high, from, to }: Span): string[] {
  const label = (code: number): string => (code < LOW || code > HIGH ? "" : column.textAt(code));
  return [from?.text ?? label(low), to?.text ?? label(high)];
}

function boundsForm(
  { axis, kind }: Column,
  label: string,
  texts: string[],
  apply: (ends: Ends) => void,
): HTMLElement {
  const inputs = ["from", "to"].map((side, i) =>
    html("input", "input", {
      type: "text",
      value: texts[i],
      placeholder: axis.ends?.[i],
      "aria-label": `${label} ${side}`,
    }),
  );
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    apply(inputs.map((input) => input.value.trim() || null));
  };
  const named = { type: "submit", "aria-label": `Set ${label.toLowerCase()}` };
  const set = html("button", "button", named, "Set");
  return fieldOf(label, [...inputs, set], { onsubmit, "data-kind": kind }, "form");
}
