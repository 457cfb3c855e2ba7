/** Paints DOM elements onto a canvas, for PNG export: canvases, paths, text and plain boxes. */
import { prepareCanvas } from "../raster/canvas";
import { paintText } from "./snapshotText";

const LEFT_OUT = `title, [data-unpictured], .pcp-panel-controls, .pcp-hit, .pcp-grip,
  .pcp-scale-chip`;
const MARGIN = 6;

/** Return the bounding box of some elements, widened to include what is scrolled out of view. */
export function boundsOf(elements: HTMLElement[]): DOMRect {
  const boxes = elements.filter((each) => !each.hidden).map((each) => each.getBoundingClientRect());
  const scrollers = elements.flatMap((each) => [
    ...each.querySelectorAll(".pcp-scroller, .pcp-board"),
  ]);
  const hidden = scrollers.map((each) =>
    each.matches(".pcp-room") ? 0 : each.scrollWidth - each.clientWidth,
  );
  const width = boxes[0].width + Math.max(0, ...hidden);
  const top = boxes[0].top - MARGIN;
  return new DOMRect(boxes[0].left, top, width, boxes[boxes.length - 1].bottom + MARGIN - top);
}

/** Return a canvas with a picture of some elements, at `scale` pixels per CSS pixel. */
export function snapshot(
  elements: HTMLElement[],
  background: string,
  scale: number,
): HTMLCanvasElement {
  const { left, top, width, height } = boundsOf(elements);
  const canvas = document.createElement("canvas");
  const context = prepareCanvas(
    canvas,
    Math.round(width * scale),
    Math.round(height * scale),
    scale,
  );
  context.fillStyle = background;
  context.fillRect(0, 0, width + 1, height + 1);
  context.translate(-left, -top);
  for (const element of elements) paint(context, element);
  return canvas;
}

function paint(context: CanvasRenderingContext2D, element: Element): void {
  const style = getComputedStyle(element);
  if (style.display === "none" || style.visibility === "hidden" || element.matches(LEFT_OUT))
    return;
  const box = element.getBoundingClientRect();
  context.save();
  context.globalAlpha *= Number(style.opacity);
  if (element.matches(".pcp-panel")) {
    const content = element.querySelector<HTMLElement>(".pcp-sheet");
    context.beginPath();
    context.rect(box.x, box.y, Math.max(box.width, content?.offsetWidth ?? 0), box.height);
    context.clip();
    context.translate(content?.parentElement?.scrollLeft ?? 0, 0);
  }
  if (element.matches(".pcp-board")) context.translate(element.scrollLeft, 0);
  if (element.matches(".pcp-facet")) {
    // A facet's header does not scroll, and in the picture it spans all the axes.
    const scroller = element.closest(".pcp-panel")?.querySelector(".pcp-scroller");
    context.translate(-(scroller?.scrollLeft ?? 0), 0);
    box.width += scroller ? scroller.scrollWidth - scroller.clientWidth : 0;
  }
  if (element instanceof HTMLElement) paintBox(context, element, box, style);
  if (element instanceof HTMLCanvasElement && element.width && element.height) {
    context.drawImage(element, box.x, box.y, box.width, box.height);
  }
  if (element instanceof SVGPathElement) paintPath(context, element, style);
  for (const child of element.childNodes) {
    if (child instanceof Element) paint(context, child);
    else if (child instanceof Text) paintText(context, child, element, style);
  }
  context.restore();
}

function paintBox(
  context: CanvasRenderingContext2D,
  element: HTMLElement,
  { x, y, width, height }: DOMRect,
  style: CSSStyleDeclaration,
): void {
  context.fillStyle = style.backgroundColor;
  context.beginPath();
  context.roundRect(x, y, width, height, Number.parseFloat(style.borderRadius) || 0);
  context.fill();
  const edges = {
    top: [x, y, width, pixels(style.borderTopWidth)],
    bottom: [x, y + height, width, -pixels(style.borderBottomWidth)],
    left: [x, y, pixels(style.borderLeftWidth), height],
    right: [x + width, y, -pixels(style.borderRightWidth), height],
  } satisfies Record<string, [number, number, number, number]>;
  for (const [side, edge] of Object.entries(edges)) {
    context.fillStyle = style.getPropertyValue(`border-${side}-color`);
    context.fillRect(...edge);
  }
  if (!element.matches(".pcp-axis")) return;
  // The line from a raised title down to its axis.
  const leader = getComputedStyle(element, "::before");
  const [tall, raised] = [pixels(leader.height), pixels(leader.translate.split(" ")[1])];
  context.fillStyle = leader.borderLeftColor;
  context.fillRect(x, y - pixels(leader.bottom) - tall + raised, 1, tall);
}

const pixels = (length = ""): number => Number.parseFloat(length) || 0;

function paintPath(
  context: CanvasRenderingContext2D,
  element: SVGPathElement,
  style: CSSStyleDeclaration,
): void {
  const { a, b, c, d, e, f } = element.getScreenCTM() ?? new DOMMatrix();
  const path = new Path2D(element.getAttribute("d") ?? "");
  context.transform(a, b, c, d, e, f);
  context.fillStyle = style.fill;
  context.strokeStyle = style.stroke;
  context.lineWidth = pixels(style.strokeWidth);
  context.lineJoin = context.lineCap = "round";
  if (style.fill !== "none") context.fill(path);
  if (style.stroke !== "none") context.stroke(path);
}
