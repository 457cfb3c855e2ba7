/** Sizing, clearing and filling canvas elements. */

import { pixelRatio } from "./resolution";

/** Sizes a canvas in device pixels, clears it, and returns its context, scaled by `scale`. */
export function prepareCanvas(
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

/** Prepares a canvas that is on screen, with a size and a context in CSS pixels. */
export function prepareScreenCanvas(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const ratio = pixelRatio();
  const [wide, tall] = [Math.ceil(width * ratio), Math.ceil(height * ratio)];
  canvas.style.width = `${wide / ratio}px`;
  canvas.style.height = `${tall / ratio}px`;
  return prepareCanvas(canvas, wide, tall, ratio);
}

/** Replaces a canvas's size and content with packed RGBA pixels, and returns its context. */
export function putPixels(
  canvas: HTMLCanvasElement,
  pixels: Uint32Array,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const bytes = new Uint8ClampedArray(pixels.buffer as ArrayBuffer, 0, pixels.byteLength);
  const context = prepareCanvas(canvas, width, height);
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  return context;
}
