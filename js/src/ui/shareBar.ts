import { shareText } from "../model/shares";
import { html } from "./dom";

/** A share as a small bar and a number. */
export function shareBar(share: number): HTMLElement[] {
  const level = html("span");
  level.style.width = `${100 * share}%`;
  return [html("span", "share-bar", {}, level), html("span", "", {}, shareText(share))];
}
