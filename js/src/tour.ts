import { isExporting } from "./draw/resolution";
import type { Settings } from "./model/wire";
import { Player } from "./tour/player";
import { Stage } from "./tour/stage";
import { button, checkbox, Select } from "./ui/controls";
import { hasFocus, html, prefersStill, setAttributes, setText } from "./ui/dom";
import { jobStatus } from "./ui/jobStatus";
import { shell } from "./ui/shell";
import { widget } from "./ui/view";
import { uniqueId } from "./util";

const REPORT_MILLISECONDS = 1000;
/** After a stall the tour goes on from where it was, with no leap. */
const LONGEST_FRAME = 100;

export default widget("Grand tour", (view) => {
  const { store } = view;
  const player = new Player(store);
  const stage = new Stage(view, player);
  let awaitsPress = prefersStill();
  let [lastFrame, lastReport] = [0, 0];
  const isPlaying = (): boolean => store.state.playing && !awaitsPress;

  const toggle = (): void => {
    store.set({ playing: !isPlaying() });
    awaitsPress = false;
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
  const oninput = (): void =>
    store.set({ speed: Number((2 ** speed.valueAsNumber).toPrecision(2)) }, speedGesture);
  const speed = html("input", "speed", { type: "range", min: -1, max: 5, step: 0.25, oninput });
  const display = new Select("Display", (value) =>
    store.set({ display: value as Settings["display"] }),
  );
  const trails = checkbox("Trails", false, (tracking) => store.set({ tracking }));
  const status = jobStatus(view);

  view.add(status.update, () => {
    const { state } = store;
    const now = performance.now();
    const isMoving = isPlaying() && view.isOnScreen && !stage.isHeld && !isExporting();
    player.follow();
    if (isMoving && lastFrame)
      player.advance((Math.min(now - lastFrame, LONGEST_FRAME) / 1000) * state.speed);
    lastFrame = isMoving ? now : 0;
    if (!isMoving || now - lastReport > REPORT_MILLISECONDS) {
      lastReport = now;
      player.report();
    }
    stage.update(isMoving);
    setText(play, isPlaying() ? "Pause" : "Play");
    display.show([["scatter"], ["parallel"]], state.display);
    (trails.firstChild as HTMLInputElement).checked = state.tracking;
    if (!hasFocus(speed)) speed.valueAsNumber = Math.log2(state.speed);
    if (isMoving) view.redraw();
  });
  shell(view, {
    tools: [
      play,
      button("Step", step),
      html("label", "check spaced", {}, "Speed", speed),
      display.element,
      trails,
      status.element,
    ],
    stage: stage.element,
    axes: () => store.state._frame.names,
    brushable: () => [],
  });
});
