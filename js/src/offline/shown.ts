/** The traits that follow from a choice, as Python would have sent them. */
import type { ColumnWire, PaintWire, ScatterWire, SectionsWire, Traits } from "../model/wire";
import { cached, sameItems } from "../util";
import { type Choice, placeOf } from "./choice";
import { type OnAxis, painted, rescaled } from "./columns";
import type { MeasureVariant, PaintVariant, ScaleVariant, Variants } from "./wire";

const NO_MEASURE =
  "This measure needs Python. A saved page has mutual_information, pearson, spearman and the " +
  "measure that it was saved with. Set measure= before saving.";
const NO_WEIGHTS_ON_SCALES =
  "This measure on other scales needs Python. Keep the scales as saved, or use a measure that " +
  "no scale changes, such as spearman.";
const NO_WEIGHTS_FOR_COLOR =
  "Separating the classes of another colour needs Python. Keep the colour as saved, or use " +
  "another measure.";
const NO_BOARD =
  "The scoreboard's other figures need Python for these scales, colours and measure.";
const NO_OVERLAY = {
  note: "Drawing what the measure sees of this pair needs Python.",
  bands: [],
  cells: [],
  line: [],
};

/** Derives a choice's traits. What is unchanged stays the same object, so it is not redrawn. */
export class Shown {
  readonly asSaved: Choice;
  private readonly wires = new Map<ScaleVariant, OnAxis>();
  private readonly paints = new Map<PaintVariant, PaintWire>();

  constructor(
    private readonly variants: Variants,
    private readonly saved: Traits,
    private readonly savedWires: ColumnWire[],
  ) {
    const scales = variants.columns.map((column) => column.scales[0]);
    this.asSaved = { color: variants.color, measure: saved.measure, scales };
  }

  wire(choice: Choice, name: string): OnAxis {
    const place = placeOf(this.variants, name);
    const saved = this.savedWires.find((wire) => wire.name === name) as OnAxis;
    const scale = choice.scales[place];
    if (scale === this.asSaved.scales[place]) return saved;
    return cached(this.wires, scale, () => rescaled(saved, scale));
  }

  /** Return why the page cannot show a choice, "" if it can, or null if nothing says why. */
  refusal(choice: Choice): string | null {
    const paint = this.paintVariant(choice);
    if (paint !== "saved" && (!paint || paint.refusal)) return paint?.refusal ?? null;
    if (!this.variants.measures) return "";
    const measure = this.measure(choice);
    if (!measure) return NO_MEASURE;
    if (measure.dependsOnColor && this.isRecolored(choice)) return NO_WEIGHTS_FOR_COLOR;
    return measure.dependsOnScales && this.isRescaled(choice) ? NO_WEIGHTS_ON_SCALES : "";
  }

  /** Return a choice's traits. `isPairFlipped` is whether a flip has mirrored the XY plot. */
  traits(choice: Choice, isPairFlipped: boolean): Partial<Traits> {
    const { saved, asSaved } = this;
    const paint = this.paintVariant(choice) as PaintVariant | "saved";
    const measure = this.measure(choice);
    const isAsWeighed = choice.measure === asSaved.measure && !this.isRescaled(choice);
    const weighed = {
      _weights: measure?.weights ?? saved._weights,
      _result: measure?.weights ? null : saved._result,
      // With no target of its own, the method "target" orders by the colour column.
      _saved_orders: measure?.orders?.filter(
        ({ method }) => method !== "target" || saved.target || !this.isRecolored(choice),
      ),
      _scatter: this.scatter(measure, isAsWeighed && !(isPairFlipped && saved._weights.opposed)),
    };
    if (isAsWeighed && !this.isRecolored(choice)) return weighed;
    const hasBoard = isAsWeighed && !saved._board?.measures.includes("separation");
    const before = this.notices(asSaved);
    return {
      ...weighed,
      _paint: paint === "saved" ? saved._paint : this.paint(choice, paint),
      _sections: saved._sections?.map((sections) => this.sections(choice, sections)),
      _board: hasBoard ? saved._board : undefined,
      notices: [
        ...saved.notices.filter((notice) => !before.includes(notice)),
        ...this.notices(choice),
        ...(saved._board && !hasBoard ? [NO_BOARD] : []),
      ],
    };
  }

  private isRecolored({ color }: Choice): boolean {
    return color !== this.asSaved.color;
  }

  private isRescaled({ scales }: Choice): boolean {
    return !sameItems(scales, this.asSaved.scales);
  }

  private measure({ measure }: Choice): MeasureVariant | undefined {
    return this.variants.measures?.find(({ name }) => name === measure);
  }

  /** Return the notices that come with a choice's scales, colour and measure. */
  private notices(choice: Choice): string[] {
    const paint = this.paintVariant(choice) as PaintVariant | "saved";
    return [
      ...choice.scales.flatMap(({ notices }) => notices),
      ...(paint === "saved" ? this.variants.colorNotices : paint.notices),
      ...(this.measure(choice)?.notices ?? []),
    ];
  }

  private scatter(measure: MeasureVariant | undefined, hasOverlay: boolean): ScatterWire | null {
    const pair = this.saved._scatter ?? null;
    if (!pair || hasOverlay) return pair;
    return { ...pair, ...NO_OVERLAY, weights: measure?.pairWeights ?? pair.weights };
  }

  private paintVariant({ color, scales }: Choice): PaintVariant | "saved" | null | undefined {
    const place = placeOf(this.variants, color);
    if (color === this.asSaved.color && scales[place] === this.asSaved.scales[place])
      return "saved";
    return color === null ? this.variants.plain : scales[place]?.paint;
  }

  private paint(choice: Choice, paint: PaintVariant): PaintWire {
    const by = typeof choice.color === "string" ? this.wire(choice, choice.color) : undefined;
    return cached(this.paints, paint, () => painted(this.variants, paint, by));
  }

  private sections(choice: Choice, saved: SectionsWire): SectionsWire {
    return { ...saved, ...choice.scales[placeOf(this.variants, saved.name)]?.sections };
  }
}
