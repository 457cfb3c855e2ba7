/** The traits that follow from a choice, as Python would have sent them. */
import type { ColumnWire, PaintWire, SectionsWire, Traits } from "../model/wire";
import { cached, sameItems } from "../util";
import { type Choice, holds, placeOf } from "./choice";
import { type OnAxis, painted, rescaled } from "./columns";
import { ordersFor, weighingFor, weightsAmong } from "./weighings";
import type { PaintVariant, ScaleVariant, Variants } from "./wire";

/** What is unchanged stays the same object, so that it is not drawn again. */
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
    return cached(this.wires, scale, () => rescaled(saved, this.variants.columns[place], scale));
  }

  /** Why the page cannot show a choice, or "" if it can. Null where nothing says why. */
  refusal(choice: Choice): string | null {
    const { asWeighed, floors, lacking } = this.variants;
    const paint = this.paintVariant(choice);
    if (paint !== "saved" && (!paint || paint.refusal)) return paint?.refusal ?? null;
    if (floors && !floors.some((each) => holds(each, choice))) return lacking.floor;
    if (!asWeighed || holds(asWeighed, choice)) return "";
    const weighing = weighingFor(this.variants, choice);
    return typeof weighing === "string" ? weighing : "";
  }

  /** `isOpposed` says whether one axis of the XY plot's saved pair is flipped. */
  traits(choice: Choice, isOpposed: boolean): Partial<Traits> {
    const { variants, saved, asSaved } = this;
    const parts = ({ color, measure, scales }: Choice): unknown[] => [color, measure, ...scales];
    if (sameItems(parts(choice), parts(asSaved))) return {};
    const paint = this.paintVariant(choice) as PaintVariant | "saved";
    const weighed = this.weighed(choice, isOpposed);
    const board = variants.asScored && this.board(choice);
    const before = [
      ...asSaved.scales.flatMap(({ notices }) => notices),
      ...variants.colorNotices,
      ...(weighed.notices ? (variants.weightNotices ?? []) : []),
    ];
    return {
      ...weighed,
      _paint: paint === "saved" ? saved._paint : this.paint(choice, paint),
      _sections: saved._sections?.map((sections) => this.sections(choice, sections)),
      _board: board,
      _floor: variants.floors?.find((each) => holds(each, choice))?.floor ?? saved._floor,
      notices: [
        ...saved.notices.filter((notice) => !before.includes(notice)),
        ...choice.scales.flatMap(({ notices }) => notices),
        ...(paint === "saved" ? variants.colorNotices : paint.notices),
        ...(weighed.notices ?? []),
        ...(variants.asScored && !board ? [variants.lacking.board] : []),
      ],
    };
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

  private board(choice: Choice): Traits["_board"] {
    const { asScored = {}, boards } = this.variants;
    if (holds(asScored, choice)) return this.saved._board;
    return boards?.find((each) => holds(each, choice))?.board;
  }

  /** The weights with all that rests on them, and their notices unless they are the saved ones. */
  private weighed(choice: Choice, isOpposed: boolean): Partial<Traits> {
    const { variants, saved } = this;
    const { asWeighed, savedOrders = [], sights, lacking } = variants;
    if (!asWeighed) return {};
    const found = holds(asWeighed, choice) ? "" : weighingFor(variants, choice);
    const weighing = typeof found === "string" ? null : found;
    const among = (names: string[]) => weighing && weightsAmong(variants, weighing, choice, names);
    const _weights = among(saved._weights.names) ?? saved._weights;
    const { _scatter: pair } = saved;
    const seen = sights?.find((s) => holds(s, choice) && (s.isOpposed ?? isOpposed) === isOpposed);
    const isAsSeen = !weighing && pair?.names.every((name) => this.isAsSaved(choice, name));
    const unseen = { note: lacking.sight, bands: [], cells: [], line: [] };
    const kept = saved._saved_orders?.filter((_, i) => holds(savedOrders[i], choice));
    const target = variants.targets?.find((each) => holds(each, choice))?.found;
    return {
      _weights,
      _result: weighing ? null : saved._result,
      _saved_orders: kept && ordersFor(variants, choice, _weights, kept.concat(target ?? [])),
      _scatter: pair && {
        ...pair,
        ...(seen?.sight ?? (isAsSeen ? {} : unseen)),
        weights: among(pair.names) ?? pair.weights,
      },
      ...(weighing && { notices: weighing.notices }),
    };
  }

  private isAsSaved({ scales }: Choice, name: string): boolean {
    return !scales[placeOf(this.variants, name)]?.placing;
  }
}
