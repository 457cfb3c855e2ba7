import type { Ink } from "./ink";
import type { Layer } from "./layers";
import type { Scratch } from "./scratch";
import { shadePixels } from "./tone";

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
  const ratio = devicePixelRatio;
  const [wide, tall] = [Math.ceil(width * ratio), Math.ceil(height * ratio)];
  canvas.style.width = `${wide / ratio}px`;
  canvas.style.height = `${tall / ratio}px`;
  return prepare(canvas, wide, tall, ratio);
}

export function putInk(
  canvas: HTMLCanvasElement,
  ink: Ink,
  layer: Layer,
  tones: Uint8Array,
  scratch: Scratch,
): CanvasRenderingContext2D {
  const pixels = scratch.counts("pixels", ink.width * ink.height);
  shadePixels(ink, layer, tones, pixels);
  const bytes = new Uint8ClampedArray(pixels.buffer as ArrayBuffer, 0, pixels.byteLength);
  const context = prepare(canvas, ink.width, ink.height);
  context.putImageData(new ImageData(bytes, ink.width, ink.height), 0, 0);
  return context;
}
