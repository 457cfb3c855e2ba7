// Runs before a page's own scripts, and measures it from within.
const nextFrame = () => new Promise(requestAnimationFrame);

window.received = 0;
window.WebSocket = class extends WebSocket {
  constructor(...details) {
    super(...details);
    this.addEventListener("message", ({ data }) => {
      window.received += data.byteLength ?? data.length;
    });
  }
};

/** Runs the notebook, once Playwright has had time to let go, and notes the seconds and bytes. */
window.timeFirstPicture = async () => {
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const [start, before] = [performance.now(), received];
  void jupyterapp.commands.execute("notebook:run-all-cells");
  while (!document.querySelector(".pcpwidget[aria-busy=false]")) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  window.firstPicture = [(performance.now() - start) / 1000, received - before];
  history.replaceState(null, "", "#drawn");
};

function point(target, [clientX, clientY]) {
  const details = { clientX, clientY, pointerId: 1, isPrimary: true, bubbles: true };
  target.dispatchEvent(new PointerEvent("pointermove", details));
}

/** The milliseconds of each frame, while the pointer goes to one point a frame. */
window.frameTimes = async (points) => {
  const times = [];
  await nextFrame();
  for (const at of points) {
    const start = performance.now();
    if (at) point(window, at);
    await nextFrame();
    times.push(performance.now() - start);
  }
  return times;
};

/** The milliseconds from letting go at the last of some points until the full picture shows. */
window.releaseTime = async (points) => {
  await frameTimes(points);
  const start = performance.now();
  window.dispatchEvent(new PointerEvent("pointerup", { pointerId: 1, isPrimary: true }));
  do await nextFrame();
  while (document.querySelector(".pcpwidget[aria-busy=true]"));
  return performance.now() - start;
};

/** The milliseconds until a tooltip shows, and until its values are exact, at each point. */
window.hoverTimes = async (points) => {
  const [tooltip, times] = [document.querySelector(".pcp-tooltip"), []];
  for (const at of points) {
    const start = performance.now();
    point(document.elementFromPoint(...at), at);
    await nextFrame();
    const shown = performance.now() - start;
    if (tooltip.hidden) continue;
    while (tooltip.textContent.includes("≈")) await nextFrame();
    times.push([shown, performance.now() - start]);
  }
  return times;
};

/** The peers draw bit by bit and never say when they are done, so their last stroke is timed. */
window.watchStrokes = () => {
  let [isDirty, gl, last] = [false, null, 0];
  const watch = (prototype, name) => {
    const original = prototype[name];
    prototype[name] = function (...details) {
      isDirty = true;
      if (this.readPixels) gl = this;
      return original.apply(this, details);
    };
  };
  watch(CanvasRenderingContext2D.prototype, "stroke");
  watch(WebGLRenderingContext.prototype, "drawArrays");
  window.lastStroke = (async () => {
    while (!last || performance.now() - last < 3000) {
      await nextFrame();
      if (!isDirty) continue;
      // WebGL only queues its work; reading a pixel waits for it.
      gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      [isDirty, last] = [false, performance.now()];
    }
    return last;
  })();
};
