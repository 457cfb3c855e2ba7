/** One facet of a plot: the rows of one class of the `facet` column. */
import { estimateText } from "../../controls/engineStatus";
import { html, setAttributes, setText } from "../../dom/elements";
import { type FacetWire, groupOf, type RowGroup } from "../../model/facets";
import type { Theme } from "../../model/wire";
import { type Layers, layerSource } from "../../raster/rows/layers";
import { countText, rowsText } from "../../util";
import type { View } from "../../view";

/** A facet's layers of rows, and the header that names and counts them. */
export class Facet {
  readonly element: HTMLElement;
  readonly label: string;
  private readonly group: RowGroup;
  private readonly layersFor: (theme: Theme) => Layers;
  private readonly column = html("bdi", "facet-column");
  private readonly count = html("span", "facet-count");

  constructor(
    private readonly view: View,
    readonly wire: FacetWire,
  ) {
    this.group = groupOf(wire, view.store.state._table.rows);
    this.layersFor = layerSource(view.store, this.group);
    const label = wire.label.trim() || "(blank)";
    this.label = label;
    const name = html("bdi", "facet-name", { title: label, "data-missing": wire.isMissing }, label);
    this.element = html("div", "facet", {}, this.column, name, this.count);
  }

  get layers(): Layers {
    return this.layersFor(this.view.theme);
  }

  has(row: number): boolean {
    return this.group.members[row] === 1;
  }

  show(top: number): void {
    const { store } = this.view;
    const { column, total } = this.wire;
    const sampleRows = this.group.rows.length;
    const { focus } = this.layers;
    const axis = store.column(store.state.order[0]);
    const rows = axis && focus.source.axis?.(focus, axis);
    const isCounted = sampleRows === total || (rows && rows.layer !== focus);
    // Until an engine has counted, its sample can only estimate.
    const estimate = estimateText(Math.round((focus.total / Math.max(1, sampleRows)) * total));
    const selected = isCounted ? countText((rows?.layer ?? focus).total) : estimate;
    const isBrushed = store.state._filters.length + store.state._linear.length > 0;
    const share = isBrushed ? `${selected} of ` : "";
    setText(this.column, store.title(column));
    setText(this.count, share + rowsText(total));
    setAttributes(this.count, { "data-brushed": isBrushed });
    this.element.style.top = `${top}px`;
  }
}
