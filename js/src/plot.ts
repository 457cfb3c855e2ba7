/** Entry point of the parallel coordinates widget. */
import { axisKeys, MOVABLE_AXIS_KEYS, ROW_KEYS } from "./a11y/keys";
import { button } from "./controls/controls";
import { html } from "./dom/elements";
import type { Arrangement } from "./model/wire";
import { shell } from "./shell/shell";
import { widget } from "./view";
import { columnPicker, geometryControls, weightSource } from "./widgets/plot/menus";
import { optimizer } from "./widgets/plot/optimizer";
import { Panel } from "./widgets/plot/panel";
import { withOrder } from "./widgets/plot/rearrange";
import type { PairOpener } from "./widgets/plot/weightBars";
import { XY_BOX_KEYS } from "./widgets/plot/xy/boxKeys";
import { XY_KEYS } from "./widgets/plot/xy/square";
import { xyPlot } from "./widgets/plot/xy/xyPlot";

export default widget("Parallel coordinates", (view) => {
  const { store } = view;
  const weights = weightSource(view);

  /** Return the axes to show: a running search's best order, unless the user has just set one. */
  const read = (): Arrangement => {
    const { order, flipped, positions, _job_states } = store.state;
    const best = _job_states.find(({ key }) => key === "order")?.best?.columns;
    const isTouched = store.connection.pending.some(({ type }) => type === "set");
    const canPreview = best && !isTouched && best.every((name) => store.column(name));
    return canPreview ? { order: best, flipped, positions: null } : { order, flipped, positions };
  };
  const write = (changes: Partial<Arrangement>, gesture?: string): void =>
    store.set({ ...read(), ...changes }, gesture);

  const opener: PairOpener = {
    opened: () => store.state.scatter,
    open: (scatter) => store.set({ scatter }),
  };
  const panel = new Panel(view, { read, write, weights, opener }, "Rows");
  const axes = (): string[] => read().order;
  const spaceEvenly = (): void => write({ positions: null });
  view.add(() => panel.update());
  const xy = xyPlot(view, {
    weights,
    facets: () => panel.facets,
    focus: (pair) => panel.focusBar(pair),
  });
  shell(view, {
    tools: optimizer(view, weights),
    stage: html("div", "", {}, panel.element, xy),
    axes,
    keys: [
      ["Lines", ROW_KEYS],
      ...axisKeys(MOVABLE_AXIS_KEYS),
      ["XY plot", XY_KEYS],
      ["Its box", XY_BOX_KEYS],
    ],
    viewControls: () => [
      ...geometryControls(view),
      read().positions && button("Space the axes evenly", spaceEvenly),
    ],
    columnPicker: columnPicker(view, axes, (order) => write(withOrder(order))),
  });
});
