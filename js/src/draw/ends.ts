import type { Layer } from "./layers";
import type { Gap } from "./source";
import type { Strip } from "./strip";

/** Where the page's rows meet a strip's two axes. The same ends are the same arrays. */
export function rowEnds({ left, right }: Strip, layer: Layer): Gap {
  return { layer, left: left.column.codes, right: right.column.codes };
}
