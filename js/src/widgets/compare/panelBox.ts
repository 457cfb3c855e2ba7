/** One panel of a comparison, with its header. */
import { iconButton } from "../../controls/controls";
import { jobStatus } from "../../controls/jobStatus";
import { html, setText } from "../../dom/elements";
import type { Weights } from "../../model/weights";
import type { Arrangement, PanelWire } from "../../model/wire";
import { THEME } from "../../theme";
import type { View } from "../../view";
import { registryMenu } from "../plot/menus";
import { Panel } from "../plot/panel";
import { ScoreLabel } from "../plot/scoreLabel";
import { methodOf, panelLabel } from "./panelLabel";

/**
 * Return the colour that identifies a panel: unlike the rows' colours, and visible in both themes.
 */
export const keyColor = ({ color_index }: PanelWire): string =>
  THEME.orderColors[color_index % THEME.orderColors.length];

/** Create a swatch in a panel's colour. */
export function keyMark(panel: PanelWire): HTMLElement {
  const mark = html("span", "key");
  mark.style.background = keyColor(panel);
  return mark;
}

/** The pair of columns hovered in a heat map, which all parts of a comparison highlight. */
export interface SharedHover {
  pair?: string[];
}

/** One order of a comparison, with its own menus. */
export class PanelBox {
  readonly element: HTMLElement;
  private readonly panel: Panel;
  private readonly key = html("span", "key");
  private readonly score: ScoreLabel;
  private readonly label = html("bdi", "panel-title");
  private readonly error = html("span", "panel-error", { role: "alert" });
  private readonly remove: HTMLElement;
  private readonly menus: (() => HTMLSelectElement)[];
  private readonly showJob: () => void;

  constructor(
    private readonly view: View,
    private wire: PanelWire,
    private readonly weights: () => Weights,
    sharedHover: SharedHover,
  ) {
    const { store } = view;
    const { title } = wire;
    const read = (): Arrangement =>
      store.state.panels.find((each) => each.title === title) ?? this.wire;
    const write = (changes: Partial<PanelWire>, gesture?: string): void =>
      store.send({ type: "panel", title, changes: { ...changes, is_outdated: false } }, gesture);
    const source = { read, write, weights, marked: () => sharedHover.pair };
    this.panel = new Panel(view, source, `Rows of ${title}`);
    this.score = new ScoreLabel(view);
    const job = () => store.state._job_states.find(({ key }) => key === `panel ${title}`);
    const method = (): string | null => job()?.request?.method ?? methodOf(this.wire);
    // After a change of table the menu is unset, so that the same method can be chosen again.
    const shownMethod = (): string => (this.wire.is_outdated && !job() ? "" : (method() ?? ""));
    const measure = (): string =>
      job()?.request?.measure ?? this.wire.measure ?? store.state.measure;
    const run = (chosen: string, by: string): void =>
      store.send({ type: "optimize", title, method: chosen, options: { measure: by } });
    this.menus = [
      registryMenu(view, "methods", `Method of ${title}`, shownMethod, (chosen) =>
        run(chosen, measure()),
      ),
      registryMenu(view, "measures", `Measure of ${title}`, measure, (chosen) => {
        const repeated = method();
        // An order made by hand has no search to repeat; the measure waits for the next method.
        if (repeated) run(repeated, chosen);
        else write({ measure: chosen });
      }),
    ];
    this.remove = iconButton("close", `Remove ${title}`, () =>
      store.send({ type: "remove_panel", title }),
    );
    const status = jobStatus(view, (each) => each === job());
    this.showJob = status.update;
    const controls = html("span", "tools trailing panel-controls", {}, status.element);
    controls.append(...this.menus.map((show) => show()), this.remove);
    const head = html("div", "panel-head", {}, this.key, this.label);
    head.append(this.score.element, this.error, controls);
    const described = { role: "group", "aria-label": title };
    this.element = html("div", "panel-box", described, head, this.panel.element);
  }

  /** Update the header and the plot. Return true while the picture is incomplete. */
  update(wire: PanelWire): boolean {
    this.wire = wire;
    this.key.style.background = keyColor(wire);
    this.remove.hidden = this.view.store.state.panels.length < 2;
    this.score.show(wire, this.weights());
    setText(this.label, panelLabel(wire, this.view.store.state.measure));
    setText(this.error, wire.error ?? "");
    for (const show of [...this.menus, this.showJob]) show();
    return this.panel.update();
  }
}
