import { pixelRatio } from "./resolution";

/** A canvas's context, cleared, with a size in device pixels and `scale` of them to a unit. */
export function prepare(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  scale = 1,
): CanvasRenderingContext2D {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser gives no 2D canvas");
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.scale(scale, scale);
  return context;
}

/** The same, for a canvas on screen with a size in CSS pixels. */
export function prepareShown(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const ratio = pixelRatio();
  const [wide, tall] = [Math.ceil(width * ratio), Math.ceil(height * ratio)];
  canvas.style.width = `${wide / ratio}px`;
  canvas.style.height = `${tall / ratio}px`;
  return prepare(canvas, wide, tall, ratio);
}

export function putPixels(
  canvas: HTMLCanvasElement,
  pixels: Uint32Array,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const bytes = new Uint8ClampedArray(pixels.buffer as ArrayBuffer, 0, pixels.byteLength);
  const context = prepare(canvas, width, height);
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  return context;
}
