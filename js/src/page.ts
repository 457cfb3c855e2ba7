/** Runs a saved page: unpacks the widget and its state, and stands in for the notebook. */
import { joinHost } from "./frame";
import type { Model, Traits } from "./model/wire";
import { traitsFromLink } from "./offline/fromLink";
import { withStandIn } from "./offline/standIn";

/**
 * The JSON at the start of the packed data: the widget's code, its state and the buffers' sizes.
 */
interface Head {
  source: string;
  state: string;
  sizes: number[];
}

/** Decode an element's base64 content, and remove the element to free its memory. */
function takeBytes(id: string): Uint8Array<ArrayBuffer> {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page lacks its part ${id}`);
  element.remove();
  const base64 = ((element as HTMLTemplateElement).content ?? element).textContent ?? "";
  const { fromBase64 } = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  if (fromBase64) return fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * Turn `$loose` references into getters that decode their buffer when first read, so that drawing
 * does not wait for the exact values at the end of the file.
 */
function readOnDemand(holder: object): void {
  for (const [key, value] of Object.entries(holder)) {
    const index = value?.$loose;
    if (typeof index !== "number") continue;
    let view: DataView | undefined;
    const get = (): DataView => {
      view ??= new DataView(takeBytes(`loose-${index}`).buffer);
      return view;
    };
    Object.defineProperty(holder, key, { get });
  }
}

async function unpack(): Promise<{ source: string; state: object }> {
  const packed = takeBytes("plot");
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const content = await new Response(stream).arrayBuffer();
  let offset = 4 + new DataView(content).getUint32(0, true);
  const head = JSON.parse(new TextDecoder().decode(content.slice(4, offset))) as Head;
  const buffers = head.sizes.map((size) => {
    offset += size;
    return new DataView(content, offset - size, size);
  });
  const state = JSON.parse(head.state, (_, value) => {
    if (value && typeof value === "object") readOnDemand(value);
    return typeof value?.$buffer === "number" ? buffers[value.$buffer] : value;
  });
  return { source: head.source, state };
}

/** Return an anywidget model that only stores values. */
function staticModel(state: object): Model {
  const values = new Map(Object.entries(state));
  const nothing = (): void => {};
  return {
    get: (key) => values.get(key),
    set: (key, value) => values.set(key, value),
    save_changes: nothing,
    send: nothing,
    on: nothing,
    off: nothing,
  };
}

const main = document.querySelector("main") as HTMLElement;
joinHost(main);
const isRead = new Promise((resolve) => {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
  else resolve(null);
});
// Exact values may still be on their way, and nothing must ask for one until they are here.
main.inert = true;
const { source, state } = await unpack();
const widget = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
const linked = await traitsFromLink(state as Traits);
const model = staticModel({ ...withStandIn(state), ...linked });
addEventListener("hashchange", () => location.reload());
if ((model.get("pinned") as number[]).length || "_inbox" in linked) await isRead;
const close = widget.default.render({ model, el: main });
await isRead;
main.inert = false;
if (!document.getElementById("end")) {
  close();
  main.textContent = "This file is cut short. Copy or save it again.";
}
