// A minimal notebook: models that talk to real Python widgets over loopback HTTP.

class Model {
  values = {};
  unsaved = {};
  listeners = new Map();

  constructor(id) {
    this.id = id;
  }
  get(key) {
    return this.values[key];
  }
  set(key, value) {
    this.unsaved[key] = value;
    this.update({ [key]: value });
  }
  update(state) {
    Object.assign(this.values, state);
    for (const key of Object.keys(state)) this.emit(`change:${key}`);
  }
  emit(event, message) {
    for (const listener of [...(this.listeners.get(event) ?? [])]) listener(message);
  }
  on(event, listener) {
    this.listeners.set(event, [...(this.listeners.get(event) ?? []), listener]);
  }
  off(event, listener) {
    this.listeners.set(
      event,
      this.listeners.get(event).filter((each) => each !== listener),
    );
  }
  save_changes() {
    host.post({ id: this.id, data: { method: "update", state: this.unsaved } });
    this.unsaved = {};
  }
  send(content) {
    host.post({ id: this.id, data: { method: "custom", content } });
  }
}

const host = {
  models: new Map(),
  modules: new Map(),
  cleanups: new Map(),
  received: 0,
  posted: 0,
  inFlight: 0,
  /** While true, Python hears nothing, as when a cell is running. */
  busy: false,
  queue: [],

  post(message) {
    if (message) this.queue.push(JSON.stringify(message));
    if (this.busy || this.inFlight || !this.queue.length) return;
    this.inFlight++;
    this.posted++;
    const next = () => {
      this.inFlight--;
      this.post();
    };
    // At a test's end the server goes first. Before that, a lost message stays in flight.
    fetch("send", { method: "POST", body: this.queue.shift() }).then(next, () => {});
  },

  async display(model) {
    const source = model.get("_esm");
    if (!this.modules.has(source)) {
      // One module for all its widgets, as in marimo.
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      this.modules.set(source, await import(url));
      document.querySelector("style").textContent = model.get("_css");
    }
    const el = document.querySelector("main").appendChild(document.createElement("div"));
    const cleanup = await this.modules.get(source).default.render({ model, el });
    const earlier = this.cleanups.get(model.id) ?? [];
    this.cleanups.set(model.id, [...earlier, cleanup, () => el.remove()]);
  },

  async take({ id, data, sizes }, content, offset) {
    for (const [i, path] of (data.buffer_paths ?? []).entries()) {
      const holder = path.slice(0, -1).reduce((at, key) => at[key], data.state);
      holder[path.at(-1)] = new DataView(content, offset, sizes[i]);
      offset += sizes[i];
    }
    if (!this.models.has(id)) this.models.set(id, new Model(id));
    const model = this.models.get(id);
    if (data.method === "update") model.update(data.state);
    if (data.method === "custom") model.emit("msg:custom", data.content);
    if (data.method === "display") await this.display(model);
    if (data.method === "close") {
      for (const cleanup of this.cleanups.get(id) ?? []) cleanup();
      this.cleanups.delete(id);
      this.models.delete(id);
    }
    this.received++;
  },

  isSettled() {
    const isIdle = ({ values }) =>
      !values._job_states.length &&
      (values._inbox ?? []).every(({ view, seq }) => seq <= (values._ack?.[view] ?? 0));
    const isQuiet = !this.inFlight && !this.queue.length && [...this.models.values()].every(isIdle);
    return (this.busy || isQuiet) && !document.querySelector(".pcpwidget[aria-busy=true]");
  },
};
window.host = host;

for (;;) {
  const content = await (await fetch("receive")).arrayBuffer();
  if (!content.byteLength) break;
  // Buffers follow text of any length, so about half of them are misaligned.
  const end = 4 + new DataView(content).getUint32(0, true);
  await host.take(JSON.parse(new TextDecoder().decode(content.slice(4, end))), content, end);
}
