/** The boxes of a categorical axis, with their gestures and tooltips. */
import { BOX_KEYS } from "../a11y/keys";
import { NEEDS_PYTHON } from "../controls/controls";
import { arrange, pointIn, setAttributes, svg } from "../dom/elements";
import { grabBox, type HeldBox, restacked, toggleBox } from "../interact/boxMoving";
import { awaitedOrder, categoryOrder, moved, reorder } from "../interact/categoryOrder";
import { isChosen } from "../interact/spans";
import type { AxisGeometry } from "../layout/shape";
import type { Places } from "../model/boxes";
import type { FacetWire } from "../model/facets";
import type { Layers } from "../raster/rows/layers";
import { cached, changeDetector, clamp, countText, memo, mix, rowsText } from "../util";
import type { Explanation, View } from "../view";
import { binCounts, boxPath } from "./axisPaths";
import { categoryLabel } from "./axisTicks";

const STEPS: Record<string, number> = { ArrowUp: 1, ArrowDown: -1, Home: 1e9, End: -1e9 };

interface Owner {
  element(): HTMLElement;
  shape(): AxisGeometry;
  /** Return the layers that the axis shows, which in a facet hold only that facet's rows. */
  layers(): Layers;
  facet?: FacetWire;
  brush(press: PointerEvent): void;
}

const percent = (part: number, whole: number): string =>
  `${Number(((100 * part) / (whole || 1)).toPrecision(part * 100 > whole * 99 ? 6 : 3))}%`;

/** An axis's boxes as a listbox. Each is filled in proportion to its selected rows. */
export class AxisBoxes {
  readonly element = svg("g", "boxes");
  private readonly boxes = new Map<string, SVGElement>();
  private readonly placed = memo<Places[] | undefined>();
  private readonly changed = changeDetector();
  private held: HeldBox | null = null;

  constructor(
    private readonly view: View,
    private readonly owner: Owner,
  ) {}

  /** Update the boxes and return their places, which during a reorder are ahead of the lines. */
  show(title: string): Places[] | undefined {
    const { view, held } = this;
    const { store } = view;
    const shape = this.owner.shape();
    const { name, boxes } = shape.column;
    const order = held?.order ?? awaitedOrder(store, name);
    const names = boxes ? (shape.column.axis.categories ?? []) : [];
    const places = this.placed([shape, held, order], () =>
      boxes && order
        ? restacked(shape, order).map((each, i) =>
            names[i] === held?.category ? held.places : each,
          )
        : boxes?.places,
    );
    const { spans } = store.filter(name);
    const focus = boxes && this.owner.layers().focus;
    if (!this.changed(shape, places, title, focus, focus?.source.arrivals, ...spans)) return places;
    setAttributes(this.element, {
      role: boxes && "listbox",
      "aria-label": boxes && `Boxes of ${title}`,
      "aria-multiselectable": boxes && "true",
      "aria-description": boxes && BOX_KEYS,
      "data-movable": !store.isOffline,
      "data-moving": Boolean(order),
    });
    const shares = boxes ? this.selected().map(([some, all]) => some / (all || 1)) : [];
    const elements = names.map((category, i) => this.showBox(category, i, places?.[i], shares[i]));
    // The held box is drawn last, over those that it passes.
    const last = elements.filter((_, i) => names[i] === held?.category);
    arrange(this.element, [...elements.filter((box) => !last.includes(box)), ...last]);
    return places;
  }

  /** Hover the box nearest to a pointer anywhere on the axis, as a thin box is hard to hit. */
  point(event: PointerEvent): void {
    const shape = this.owner.shape();
    const y = this.yOf(event);
    if (!shape.column.boxes || this.view.root.hasAttribute("data-dragging")) return;
    if (shape.isInMissingSlot(y)) return;
    event.stopPropagation();
    this.view.setHover(this.hover(shape.column.axis.categories?.[shape.boxAt(y)] ?? ""), event);
  }

  private readonly yOf = (event: PointerEvent): number => pointIn(this.owner.element(), event)[1];

  /** Return, for each category, the selected rows in this facet and the rows in all facets. */
  private selected(): [number, number][] {
    const { view } = this;
    const shape = this.owner.shape();
    const { boxes, codes } = shape.column;
    const { focus } = this.owner.layers();
    const all =
      boxes?.total === codes.length ? boxes.counts : binCounts(shape, view.layers.context);
    const some =
      focus.total === codes.length && !view.store.state._engine ? all : binCounts(shape, focus);
    return all.map((count, i) => [some[i], count]);
  }

  private showBox(category: string, i: number, places: Places = [0, 0], filled = 0) {
    const { store, theme } = this.view;
    const shape = this.owner.shape();
    const { column } = shape;
    const box = cached(this.boxes, category, () => this.newBox(category));
    const [face, level, edge] = box.children as Iterable<SVGElement>;
    const [bottom, top] = shape.flipped ? places.toReversed() : places;
    const code = column.categoryCodes[i];
    setAttributes(box, {
      "aria-label": `${categoryLabel(category)}, ${rowsText(column.boxes?.counts[i] ?? 0)}`,
      "aria-selected": String(isChosen(store.filter(column.name), code)),
      "data-lifted": category === this.held?.category,
    });
    for (const part of [face, edge]) setAttributes(part, { d: boxPath(shape, bottom, top) });
    const height = Math.abs(shape.pointAt(top)[1] - shape.pointAt(bottom)[1]);
    // Full outlines would turn a stack of thin boxes black.
    setAttributes(edge, { "stroke-width": clamp(height / 4, 0.3, 1) });
    // Fill at least 1.5 pixels, so that a single selected row is visible.
    const upTo = mix(bottom, top, Math.min(1, Math.max(filled, 1.5 / height)));
    setAttributes(level, { d: filled > 0 && boxPath(shape, bottom, upTo) });
    const { _paint } = store.state;
    const swatch =
      _paint.column === column.name &&
      _paint.swatches.find((each) => each.code && column.categoryAt(each.code) === i);
    level.style.fill = swatch ? _paint[theme][swatch.entry] : "";
    return box;
  }

  private newBox(category: string): SVGElement {
    const { view, owner } = this;
    const hold = (held: HeldBox | null): void => {
      this.held = held;
    };
    const parts = ["face", "level", "edge"].map((part) => svg("path", `box-${part}`));
    const box = svg("g", "box", { role: "option", tabindex: -1 }, ...parts);
    setAttributes(box, {
      onpointerdown: (press: PointerEvent) => {
        if (press.shiftKey || view.store.isOffline) owner.brush(press);
        else grabBox(view, owner.shape(), category, press, this.yOf, hold);
      },
      onkeydown: (event: KeyboardEvent) => this.onKey(event, category) && event.preventDefault(),
      onfocus: () => {
        if (!box.matches(":focus-visible")) return;
        const [at, root] = [box, view.root].map((each) => each.getBoundingClientRect());
        view.setHover({ ...this.hover(category), at: [at.right - root.x, at.y - root.y] });
      },
      onblur: () => view.setHover(null),
    });
    return box;
  }

  private onKey(event: KeyboardEvent, category: string): boolean {
    const { store } = this.view;
    const shape = this.owner.shape();
    const { name } = shape.column;
    const order = categoryOrder(store, name);
    const step = STEPS[event.key] * (shape.flipped ? -1 : 1);
    const index = clamp(order.indexOf(category) + step, 0, order.length - 1);
    if (event.key === " " || event.key === "Enter") toggleBox(this.view, shape, category);
    else if (!step) return false;
    else if (!event.shiftKey) this.boxes.get(order[index])?.focus({ preventScroll: true });
    else if (store.isOffline) this.view.showMessage(NEEDS_PYTHON);
    else reorder(this.view, name, moved(order, category, index));
    return true;
  }

  private hover(category: string) {
    const explain = (): Explanation | null => {
      const { facet } = this.owner;
      const shape = this.owner.shape();
      const { boxes, axis, codes } = shape.column;
      const i = axis.categories?.indexOf(category) ?? -1;
      if (!boxes || i < 0) return null;
      const { focus, context } = this.owner.layers();
      const [some, inAllFacets] = this.selected()[i];
      const all = facet ? binCounts(shape, context)[i] : inAllFacets;
      const [rows, total] = facet ? [all, facet.total] : [boxes.counts[i], boxes.total];
      // The browser holds only a sample of an engine's rows.
      const isSample = boxes.total !== codes.length;
      const about = facet && isSample ? "about " : "";
      const lines: [string, string][] = [
        ["Rows", about + countText(rows)],
        ["Share", about + percent(rows, total)],
      ];
      if (focus.total !== context.total)
        lines.push([
          "Selected",
          (isSample ? "about " : `${countText(some)}, `) + percent(some, all),
        ]);
      const lead =
        facet && `Where ${this.view.store.title(facet.column)} is ${categoryLabel(facet.label)}`;
      const note = this.view.store.isOffline
        ? "Click to select or deselect, or drag to select several."
        : "Click to select or deselect. " +
          "Drag the box to reorder, or drag beside it to select several.";
      return { heading: categoryLabel(category), lead, lines, note };
    };
    return { row: -1, about: { element: this.owner.element(), explain } };
  }
}
