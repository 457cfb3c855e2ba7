/** Runs a saved page: unpacks the widget and its state, and stands in for the notebook. */
import type { Model } from "./model/wire";

interface Head {
  source: string;
  state: string;
  sizes: number[];
}

async function unpack(base64: string): Promise<{ source: string; state: object }> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const content = await new Response(stream).arrayBuffer();
  let offset = 4 + new DataView(content).getUint32(0, true);
  const head = JSON.parse(new TextDecoder().decode(content.slice(4, offset))) as Head;
  const buffers = head.sizes.map((size) => {
    offset += size;
    return new DataView(content, offset - size, size);
  });
  const state = JSON.parse(head.state, (_, value) =>
    typeof value?.$buffer === "number" ? buffers[value.$buffer] : value,
  );
  return { source: head.source, state };
}

function standIn(state: object): Model {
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

const packed = document.getElementById("plot");
const { source, state } = await unpack(packed?.textContent ?? "");
packed?.remove();
const widget = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
widget.default.render({ model: standIn(state), el: document.querySelector("main") });
