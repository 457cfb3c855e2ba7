/** A picture of part of the page: its canvases, paths, text and plain boxes. */
import { prepare } from "../draw/canvas";

const LEFT_OUT = ".pcp-panel-controls, .pcp-hit, .pcp-grip";

export function snapshot(elements: HTMLElement[], background: string): HTMLCanvasElement {
  const boxes = elements.filter((each) => !each.hidden).map((each) => each.getBoundingClientRect());
  const [left, top] = [Math.min(...boxes.map((b) => b.left)), boxes[0].top - 6];
  const width = Math.max(...boxes.map((box) => box.right)) - left;
  const height = boxes[boxes.length - 1].bottom - top + 6;
  const scale = Math.max(2, devicePixelRatio);
  const canvas = document.createElement("canvas");
  const context = prepare(canvas, Math.round(width * scale), Math.round(height * scale), scale);
  context.fillStyle = background;
  context.fillRect(0, 0, width, height);
  context.translate(-left, -top);
  for (const element of elements) paint(context, element);
  return canvas;
}

function paint(context: CanvasRenderingContext2D, element: Element): void {
  const style = getComputedStyle(element);
  if (style.display === "none" || element.matches(LEFT_OUT) || element.tagName === "title") return;
  const box = element.getBoundingClientRect();
  context.save();
  context.globalAlpha *= Number(style.opacity);
  if (element instanceof HTMLElement) {
    context.fillStyle = style.backgroundColor;
    context.beginPath();
    context.roundRect(
      box.x,
      box.y,
      box.width,
      box.height,
      Number.parseFloat(style.borderRadius) || 0,
    );
    context.fill();
  }
  if (element instanceof HTMLCanvasElement && element.width && element.height) {
    context.drawImage(element, box.x, box.y, box.width, box.height);
  }
  if (element instanceof SVGPathElement) paintPath(context, element, style);
  for (const child of element.childNodes) {
    if (child instanceof Element) paint(context, child);
    else if (child instanceof Text) paintText(context, child, style, element instanceof SVGElement);
  }
  context.restore();
}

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
  context.lineWidth = Number.parseFloat(style.strokeWidth);
  context.lineJoin = context.lineCap = "round";
  if (style.fill !== "none") context.fill(path);
  if (style.stroke !== "none") context.stroke(path);
}

function paintText(
  context: CanvasRenderingContext2D,
  node: Text,
  style: CSSStyleDeclaration,
  hasHalo: boolean,
): void {
  const range = new Range();
  range.selectNode(node);
  const box = range.getBoundingClientRect();
  const text = node.data.trim();
  context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.textAlign = "center";
  const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = context.measureText(text);
  const [x, y] = [box.x + box.width / 2, box.y + (box.height + above - below) / 2];
  if (hasHalo && style.stroke !== "none") {
    context.strokeStyle = style.stroke;
    context.lineWidth = Number.parseFloat(style.strokeWidth);
    context.lineJoin = "round";
    context.strokeText(text, x, y);
  }
  context.fillStyle = hasHalo ? style.fill : style.color;
  context.fillText(text, x, y);
}
