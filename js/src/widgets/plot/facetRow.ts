/** One row of axes and lines in a panel. A faceted panel has one for each facet. */
import { MOVABLE_AXIS_KEYS } from "../../a11y/keys";
import { arrange, html, setAttributes, svg } from "../../dom/elements";
import type { PanelLayout } from "../../layout/axes";
import type { AxisGeometry } from "../../layout/shape";
import type { Measure } from "../../layout/text";
import { Axis, type AxisOwner, groupAxes } from "../../marks/axis";
import { showHighlights } from "../../marks/highlights";
import type { Layers } from "../../raster/rows/layers";
import { cached } from "../../util";
import type { View } from "../../view";
import type { Facet } from "./facet";
import { PanelLines } from "./lines";

/** What all the facet rows of a panel have in common in one frame. */
export interface SharedLayout {
  layout: PanelLayout;
  shapes: AxisGeometry[];
  xs: number[];
  /** The name of the axis that is being dragged. */
  held: string | undefined;
  /** The left edge of the part of the panel to draw, which is `width` wide. */
  left: number;
  width: number;
  isMoving: boolean;
  /** An SVG path to draw over the lines. */
  marks: string;
}

interface Owner extends Required<Omit<AxisOwner, "layers" | "facet">> {
  measure: Measure;
  focusTitle(name: string): void;
}

/** A row of axes, with the lines of all rows or of one facet's. */
export class FacetRow {
  readonly lines: PanelLines;
  readonly element: HTMLElement;
  readonly axes = new Map<string, Axis>();
  top = 0;
  private readonly axisLayer = html("div");
  private readonly highlights = svg("g");
  private readonly marks = svg("path", "marks");
  private readonly overlay = svg(
    "svg",
    "drawing",
    { "aria-hidden": "true" },
    this.marks,
    this.highlights,
  );

  constructor(
    private readonly view: View,
    private readonly owner: Owner,
    private readonly index: number,
    readonly facet?: Facet,
  ) {
    this.lines = new PanelLines(view, () => this.layers);
    const kind = facet && (index ? "lower" : "first");
    const described = { "data-facet": kind, role: facet && "group", "aria-label": facet?.label };
    this.element = html("div", "lane", described, this.overlay, this.axisLayer);
    // The lower facet rows repeat the first one's brushes and boxes, so Tab skips them.
    if (!index) groupAxes(this.axisLayer, MOVABLE_AXIS_KEYS);
  }

  get layers(): Layers {
    return this.facet?.layers ?? this.view.layers;
  }

  /** Update the axes, lines and highlights. Return true while the picture is a draft. */
  show(sharedLayout: SharedLayout): boolean {
    const { view, lines, facet } = this;
    const { layout, shapes, xs, left, width } = sharedLayout;
    this.top = layout.stripTop + this.index * (layout.frame.height + layout.facetRow);
    facet?.show(this.top - layout.facetRow);
    this.showAxes(sharedLayout);
    const viewport = facet
      ? { left, width, height: layout.frame.height, stripTop: 0 }
      : { left, width, height: layout.height, stripTop: this.top };
    lines.canvas.style.top = `${this.top - viewport.stripTop}px`;
    const isDraft = lines.draw(shapes, xs, viewport, sharedLayout.isMoving);
    const ribbon =
      lines.hoveredRibbon?.hover === view.hover?.lines ? (lines.hoveredRibbon?.path ?? "") : "";
    this.overlay.style.top = `${this.top}px`;
    setAttributes(this.marks, { d: sharedLayout.marks + ribbon });
    showHighlights(view, this.highlights, (row) =>
      facet?.has(row) === false ? "" : lines.pathOf(row),
    );
    return isDraft;
  }

  private showAxes({ layout, shapes, xs, held }: SharedLayout): void {
    const elements = shapes.map((shape, i) => {
      const { name } = shape.column;
      const axis = cached(this.axes, name, () => this.newAxis(shape));
      axis.show(shape, {
        x: xs[i],
        y: this.top,
        titleLines: this.index ? [] : layout.titles.lines[i],
        titleLift: i % 2 && !this.index ? layout.titles.lift : 0,
        tickRoom: layout.tickWidths[i],
        histogramLength: this.view.store.state.histograms
          ? Math.min(44, 0.4 * layout.frame.reach)
          : 0,
      });
      setAttributes(axis.element, { "data-held": name === held });
      return axis.element;
    });
    arrange(this.axisLayer, elements);
    for (const [name, axis] of this.axes) if (!axis.element.parentNode) this.axes.delete(name);
  }

  private newAxis(shape: AxisGeometry): Axis {
    const { owner } = this;
    const layers = (): Layers => this.layers;
    const own: AxisOwner = {
      get layers() {
        return layers();
      },
      facet: this.facet?.wire,
      actions: (name) => owner.actions(name),
      grab: (...given) => owner.grab(...given),
      move: (...given) => owner.move(...given),
    };
    const axis = new Axis(this.view, shape, own, owner.measure);
    if (this.index) {
      // Only the first facet row shows titles, so they take the focus from a removed brush.
      const onfocus = (): void => owner.focusTitle(shape.column.name);
      setAttributes(axis.title, {
        "data-axis": null,
        "aria-hidden": "true",
        tabindex: -1,
        onfocus,
      });
    }
    return axis;
  }
}
