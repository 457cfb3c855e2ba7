/** The tour's parallel coordinates display. */
import { measuresOf, textScale } from "../../controls/textScale";
import { pathThrough, svg } from "../../dom/elements";
import { AxisGeometry, frameFor } from "../../layout/shape";
import { type Measure, shorten } from "../../layout/text";
import { Column } from "../../model/column";
import { HIGH, LOW } from "../../model/wire";
import { BufferPool } from "../../raster/bufferPool";
import { maySmooth, qualityFor } from "../../raster/painter";
import { NO_HIT, nearestRow } from "../../raster/rows/nearest";
import { rowPath, type Strip } from "../../raster/rows/strip";
import { shadeGap } from "../../raster/shading";
import { tonesOf } from "../../raster/tone";
import { THEME } from "../../theme";
import { memo } from "../../util";
import type { View } from "../../view";
import type { Canvases, Display, TourFrame } from "./display";

const { leastGapForNumbers, leastGapForNames } = THEME.tour;

/** Draws every rotated coordinate on its own parallel axis. */
export class Parallel implements Display {
  private readonly pool = new BufferPool();
  private readonly canvas = document.createElement("canvas");
  private readonly made = memo<Strip[]>();
  private readonly names = memo<string[]>();
  private readonly measure: Measure;
  private strips: Strip[] = [];

  constructor(private readonly view: View) {
    this.measure = measuresOf(view).tick;
  }

  private get side(): number {
    return Math.round(THEME.tour.side * textScale(this.view));
  }

  private get labelRow(): number {
    return Math.round(THEME.tour.labelRow * textScale(this.view));
  }

  draw(canvases: Canvases, tourFrame: TourFrame): void {
    const { cloud, rotation, radius, width, height, isMoving } = tourFrame;
    const { _table, _style, opacity } = this.view.store.state;
    this.strips = this.made([cloud, width, height, tourFrame.textScale], () =>
      this.newStrips(tourFrame),
    );
    const values = this.pool.floats("values", _table.rows);
    const shapes = [this.strips[0].left, ...this.strips.map(({ right }) => right)];
    for (const [k, { column }] of shapes.entries()) {
      cloud.coordinate(rotation, k, (LOW + HIGH) / 2, (HIGH - LOW) / 2 / radius, values);
      const { codes } = column;
      for (let row = 0; row < values.length; row++)
        codes[row] = Math.max(LOW, Math.min(HIGH, values[row] | 0));
    }
    const { frame } = this.strips[0].left;
    for (const layer of this.view.layers.drawn) {
      const { lineWidth } = layer.extras;
      const quality = { ...qualityFor(layer, frame.height, !isMoving), lineWidth };
      const tones = tonesOf(_style, layer, opacity, frame.length / (lineWidth ?? 1));
      const shading = { quality, tones, pool: this.pool, seeds: cloud.seeds };
      for (const [k, strip] of this.strips.entries()) {
        shadeGap(this.canvas, strip, layer.gap(strip), shading);
        const [wide, tall] = [
          this.canvas.width / quality.scale,
          this.canvas.height / quality.scale,
        ];
        for (const canvas of canvases(layer)) {
          canvas.imageSmoothingEnabled = maySmooth(layer, quality);
          canvas.drawImage(this.canvas, this.xOf(k), this.labelRow, wide, tall);
        }
      }
    }
  }

  /** Create the axes, each with its number above and the column of greatest loading below. */
  guides({ cloud, rotation, height, textScale }: TourFrame): SVGElement[] {
    const gap = this.strips[0].width;
    const titles = cloud.columns.map(({ name }) => this.view.store.title(name));
    const names = this.names([gap, textScale, ...titles], () =>
      shorten(titles, (text) => this.measure(text) < Math.min(gap, 2 * this.side) - 6),
    );
    return names.slice(0, this.strips.length + 1).flatMap((_, k) => {
      const shares = cloud.direction(rotation, k).map(Math.abs);
      const x = this.xOf(k);
      const spine = svg("path", "spine", { d: `M${x},${this.labelRow}V${height - this.labelRow}` });
      const number = svg("text", "index", { x, y: this.labelRow - 10 * textScale }, String(k + 1));
      const followed = names[shares.indexOf(Math.max(...shares))];
      const name = svg("text", "index", { x, y: height - 12 * textScale }, followed);
      if (gap < textScale * leastGapForNumbers) return [spine];
      return gap < textScale * leastGapForNames ? [spine, number] : [spine, number, name];
    });
  }

  pathOf(row: number): string {
    const one = (strip: Strip, k: number): string =>
      pathThrough(rowPath(strip, row).map((v, i) => v + (i % 2 ? this.labelRow : this.xOf(k))));
    return this.strips.map(one).join("");
  }

  rowAt(x: number, y: number): number {
    const k = Math.floor((x - this.side) / this.strips[0].width);
    const { rows } = this.view.layers.focus;
    return this.strips[k]
      ? nearestRow(this.strips[k], rows, x - this.xOf(k), y - this.labelRow, NO_HIT).row
      : -1;
  }

  private xOf(k: number): number {
    return this.side + k * this.strips[0].width;
  }

  /** Create the strips, between synthetic columns whose codes are rewritten every frame. */
  private newStrips({ cloud, width, height }: TourFrame): Strip[] {
    const { _table, _style: style } = this.view.store.state;
    const frame = frameFor([], height - 2 * this.labelRow, { style });
    const used = cloud.columns.filter((_, j) => cloud.stretch[j]);
    const shapes = used.map(({ axis }, k) => {
      const codes = new DataView(new ArrayBuffer(2 * _table.rows));
      return new AxisGeometry(new Column(String(k), "number", { ...axis, codes }), false, frame);
    });
    const gap = Math.max(2, Math.floor((width - 2 * this.side) / (shapes.length - 1)));
    return shapes
      .slice(1)
      .map((right, k) => ({ left: shapes[k], right, width: gap, lines: "straight" }));
  }
}
