/** Entry point of the widget that compares several axis orders. */
import { axisKeys, MOVABLE_AXIS_KEYS, ROW_KEYS } from "./a11y/keys";
import { asWords, button, needingPython } from "./controls/controls";
import { jobStatus } from "./controls/jobStatus";
import { withMenu } from "./controls/popover";
import { arrange, html } from "./dom/elements";
import { shell } from "./shell/shell";
import { cached } from "./util";
import { widget } from "./view";
import { HEAT_KEYS, heatMaps } from "./widgets/compare/heatMap";
import { pairPlot } from "./widgets/compare/pairPlot";
import { PanelBox, type SharedHover } from "./widgets/compare/panelBox";
import { scoreboard } from "./widgets/compare/scoreboard";
import { geometryControls, measureMenu, weightSource } from "./widgets/plot/menus";

export default widget("Comparison of axis orders", (view) => {
  const { store } = view;
  const weights = weightSource(view);
  const sharedHover: SharedHover = {};
  const boxes = new Map<string, PanelBox>();
  const stack = html("div");
  view.add(() => {
    const { panels } = store.state;
    const current = panels.map((wire) =>
      cached(boxes, wire.title, () => new PanelBox(view, wire, weights, sharedHover)),
    );
    for (const [title, box] of boxes) if (!current.includes(box)) boxes.delete(title);
    arrange(
      stack,
      current.map(({ element }) => element),
    );
    return current.map((box, index) => box.update(panels[index])).includes(true);
  });

  const addPanel = withMenu(
    view,
    button("Add panel", () => {}, "primary"),
    "Add panel",
    (close) => {
      const items = store.state._menus.methods.map(asWords).map(([method, label, title]) => {
        const add = (): void => {
          close();
          store.send({ type: "add_panel", method });
        };
        return button(label, add, "quiet item", { title });
      });
      return [needingPython(store.isOffline, ...items)];
    },
  );
  const status = jobStatus(view, ({ key }) => /^(set|add) /.test(key));
  view.add(status.update);
  const parts = [scoreboard, heatMaps, pairPlot].map((part) => part(view, weights, sharedHover));
  shell(view, {
    tools: [
      addPanel,
      html("span", "stage scored-by", {}, "scored by"),
      measureMenu(view),
      status.element,
    ],
    stage: html("div", "", {}, stack, html("div", "analysis", {}, ...parts)),
    axes: () => [...new Set(store.state.panels.flatMap(({ order }) => order))],
    keys: [["Lines", ROW_KEYS], ...axisKeys(MOVABLE_AXIS_KEYS), ["Heat map", HEAT_KEYS]],
    viewControls: () => geometryControls(view),
  });
});
