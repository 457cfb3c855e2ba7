/** Entry point of the 3D parallel coordinates widget. */
import { AXIS_KEYS, axisKeys } from "./a11y/keys";
import { button, fieldOf, type Option, Select } from "./controls/controls";
import { jobStatus } from "./controls/jobStatus";
import { setAttributes } from "./dom/elements";
import type { Settings } from "./model/wire";
import { isNarrow, shell } from "./shell/shell";
import { widget } from "./view";
import { CAMERA_KEYS, Scene3D, WALL_KEYS } from "./widgets/plot3d/scene3d";

const PLANES: Option[] = [
  ["neighbors", "by neighbours", "Columns that keep the same neighbours stand close together"],
  ["ranks", "by ranks", "As by neighbours, but on ranks, so that skew and outliers do not count"],
  ["balloon", "by correlation", "The baseline: a spanning tree on 1 − |r| in a balloon layout"],
];

export default widget("Parallel coordinates in 3D", (view) => {
  const { store } = view;
  const scene = new Scene3D(view);
  const { azimuth, elevation, zoom } = store.state;
  let tilt = elevation < 90 ? elevation : 30;
  const plane = new Select("Layout", (value) => store.set({ plane: value as Settings["plane"] }));
  plane.element.disabled = store.isOffline;
  const fromTop = button("Top view", () => {
    const current = store.state.elevation;
    if (current < 90) tilt = current;
    store.set({ elevation: current < 90 ? 90 : tilt });
  });
  const reset = (): void => {
    scene.pan = [0, 0];
    store.set({ azimuth, elevation, zoom });
  };
  const zoomTools = (): HTMLButtonElement[] => [
    button("−", () => scene.zoomBy(0.8), "square", { "aria-label": "Zoom out" }),
    button("+", () => scene.zoomBy(1.25), "square", { "aria-label": "Zoom in" }),
    button("Reset", reset, "quiet", { "aria-label": "Reset the camera" }),
  ];
  const inToolbar = zoomTools();
  const cameraTools = [fromTop, ...inToolbar];
  const status = jobStatus(view);
  view.add(
    () => scene.update(),
    status.update,
    () => {
      plane.show(PLANES, store.state.plane);
      setAttributes(fromTop, { "aria-pressed": String(store.state.elevation === 90) });
      for (const tool of cameraTools) setAttributes(tool, { disabled: Boolean(scene.flat.names) });
      for (const tool of inToolbar) tool.hidden = isNarrow(view);
    },
  );
  shell(view, {
    tools: [plane.element, scene.flat.menu.element, ...cameraTools, status.element],
    viewControls: () => [isNarrow(view) && !scene.flat.names && fieldOf("Camera", zoomTools())],
    stage: scene.element,
    keys: [["3D plot", CAMERA_KEYS], ["Walls", WALL_KEYS], ...axisKeys(AXIS_KEYS)],
    axes: () => store.state._floor.names,
  });
});
