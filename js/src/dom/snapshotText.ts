/** Paints DOM text onto a canvas, with the line breaks and ellipses that it has on screen. */

/** Return each rendered line of a text node, with its bounding box. */
function linesOf(node: Text): [string, DOMRect][] {
  const range = new Range();
  range.setStart(node, Math.max(0, node.data.search(/\S/)));
  range.setEnd(node, node.data.trimEnd().length);
  if (range.getClientRects().length < 2) return [[node.data, range.getBoundingClientRect()]];
  const starts: number[] = [];
  let bottom = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < node.length; at++) {
    range.setStart(node, at);
    range.setEnd(node, at + 1);
    const box = range.getBoundingClientRect();
    if (!node.data[at].trim() || box.y + box.height / 2 < bottom) continue;
    starts.push(at);
    bottom = box.bottom;
  }
  return starts.map((start, i) => {
    const line = node.data.slice(start, starts[i + 1]).trimEnd();
    range.setStart(node, start);
    range.setEnd(node, start + line.length);
    return [line, range.getBoundingClientRect()];
  });
}

export function paintText(
  context: CanvasRenderingContext2D,
  node: Text,
  parent: Element,
  style: CSSStyleDeclaration,
): void {
  const isSvg = parent instanceof SVGElement;
  const isCut = style.textOverflow === "ellipsis" && parent.scrollWidth > parent.clientWidth;
  context.font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.textAlign = isCut ? "left" : "center";
  context.direction = style.direction as CanvasDirection;
  for (const [line, box] of linesOf(node)) {
    let text = line.trim();
    const letters = [...text].slice(0, 400);
    while (isCut && context.measureText(text).width > parent.clientWidth && letters.pop())
      text = `${letters.join("")}…`;
    const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } =
      context.measureText(text);
    const x = isCut ? parent.getBoundingClientRect().x : box.x + box.width / 2;
    const y = box.y + (box.height + above - below) / 2;
    if (isSvg && style.stroke !== "none") {
      context.strokeStyle = style.stroke;
      context.lineWidth = Number.parseFloat(style.strokeWidth);
      context.lineJoin = "round";
      context.strokeText(text, x, y);
    }
    context.fillStyle = isSvg ? style.fill : style.color;
    context.fillText(text, x, y);
  }
}
