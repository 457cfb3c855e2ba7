/** Entry point of the grand tour widget. */
import { bindToStore } from "./controls/bound";
import { button, checkbox, field, Select } from "./controls/controls";
import { jobStatus } from "./controls/jobStatus";
import { hasFocus, html, prefersReducedMotion, setAttributes, setText } from "./dom/elements";
import type { Settings } from "./model/wire";
import { isExporting } from "./raster/resolution";
import { isNarrow, shell } from "./shell/shell";
import { uniqueId } from "./util";
import { widget } from "./view";
import { COMPASS_KEYS } from "./widgets/tour/manualTour";
import { Player } from "./widgets/tour/player";
import { Stage, TOUR_KEYS } from "./widgets/tour/stage";

const REPORT_MILLISECONDS = 1000;
/** The most milliseconds that one frame advances, so the tour does not leap after a stall. */
const LONGEST_FRAME = 100;

export default widget("Grand tour", (view) => {
  const { store } = view;
  const player = new Player(store);
  const stage = new Stage(view, player);
  let awaitsPress = prefersReducedMotion();
  let [lastFrame, lastReport] = [0, 0];
  const isPlaying = (): boolean => store.state.playing && !awaitsPress && !player.isAtBest;

  const toggle = (): void => {
    if (player.isAtBest) return;
    store.set({ playing: !isPlaying() });
    awaitsPress = false;
    view.announce(isPlaying() ? "Playing" : "Paused");
  };
  const step = (): void => {
    if (store.state.playing) store.set({ playing: false });
    player.advance(1);
    view.invalidate();
  };
  const onkeydown = (event: KeyboardEvent): void => {
    const act = { " ": toggle, ArrowRight: step }[event.key];
    if (act) event.preventDefault();
    act?.();
  };
  setAttributes(stage.surface, { onkeydown });

  const play = button("Play", toggle, "primary play");
  const speedGesture = uniqueId();
  /** Build the speed and trail controls, for the toolbar or, if that is narrow, the View menu. */
  const motionControls = (): [speed: HTMLInputElement, trails: HTMLElement] => {
    const oninput = (): void =>
      store.set({ speed: Number((2 ** slider.valueAsNumber).toPrecision(2)) }, speedGesture);
    const slider = html("input", "speed", { type: "range", min: -1, max: 5, step: 0.25, oninput });
    slider.valueAsNumber = Math.log2(store.state.speed);
    return [
      slider,
      checkbox("Trails", store.state.tracking, (tracking) => store.set({ tracking })),
    ];
  };
  const [speed, trails] = motionControls();
  const pace = html("label", "check spaced", {}, "Speed", speed);
  const display = new Select("Display", (value) =>
    store.set({ display: value as Settings["display"] }),
  );
  const status = jobStatus(view);

  view.add(status.update, () => {
    const { state } = store;
    const now = performance.now();
    player.follow();
    const isMoving = isPlaying() && view.isOnScreen && !stage.isHeld && !isExporting();
    if (isMoving && lastFrame)
      player.advance((Math.min(now - lastFrame, LONGEST_FRAME) / 1000) * state.speed);
    lastFrame = isMoving ? now : 0;
    if (!isMoving || now - lastReport > REPORT_MILLISECONDS) {
      lastReport = now;
      player.report(isMoving);
    }
    stage.update(isMoving);
    setText(play, isPlaying() ? "Pause" : "Play");
    const title = player.isAtBest && "This is the best view. Drag an arrow, or change the guide";
    setAttributes(play, { "aria-disabled": title && "true", title });
    display.show([["scatter"], ["parallel"]], state.display);
    (trails.firstChild as HTMLInputElement).checked = state.tracking;
    if (!hasFocus(speed)) speed.valueAsNumber = Math.log2(state.speed);
    pace.hidden = trails.hidden = isNarrow(view);
    if (isMoving) view.redraw();
  });
  shell(view, {
    tools: [play, button("Step", step), pace, display.element, trails, status.element],
    stage: stage.element,
    keys: [
      ["Tour", TOUR_KEYS],
      ["Compass", COMPASS_KEYS],
    ],
    axes: () => store.state._frame.names,
    brushable: () => [],
    viewControls: () => {
      const [slider, box] = motionControls();
      return isNarrow(view)
        ? [
            bindToStore(view, field("Speed", slider), () => Math.log2(store.state.speed)),
            bindToStore(view, box, () => store.state.tracking),
          ]
        : [];
    },
  });
});
