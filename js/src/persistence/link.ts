/** Encodes a saved page's view as a URL hash. Python reads it in view/links.py. */

import type { Sent } from "../model/wire";
import type { ViewState } from "./viewState";

export const MARKER = "#view=";

/** The content of a link to a view. */
export interface Link {
  /** The id of the saved file that the link was made in. */
  file: string;
  /** The length of the table that the file was made from. */
  rows: number;
  /** The reader's commands, for a saved page to replay. */
  commands: Sent[];
  /** The resulting view state, for Python. */
  state: ViewState;
}

async function through(bytes: BlobPart, stream: GenericTransformStream): Promise<Response> {
  return new Response(new Blob([bytes]).stream().pipeThrough(stream));
}

/** Encode a link as a hash: JSON, deflated, in URL-safe base64. */
export async function writeLink(link: Link): Promise<string> {
  const packed = await through(JSON.stringify(link), new CompressionStream("deflate"));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return MARKER + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Decode a hash. Throw if it is damaged or cut short. */
export async function readLink(hash: string): Promise<Link> {
  const base64 = hash.slice(MARKER.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return (await through(bytes, new DecompressionStream("deflate"))).json();
}
