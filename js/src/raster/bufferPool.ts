/** Reusable working memory for drawing. */

import { Heap } from "./heap";

/** Large arrays reused from gap to gap, as asking for fresh memory costs more than drawing. */
export class BufferPool {
  private readonly buffers = new Map<string, ArrayBuffer>();
  private radonHeap: Heap | null = null;

  /** Returns a zeroed array, which is valid until its name is requested again. */
  floats(name: string, length: number): Float32Array {
    return new Float32Array(this.buffer(name, length), 0, length).fill(0);
  }

  counts(name: string, length: number): Uint32Array {
    return new Uint32Array(this.buffer(name, length), 0, length).fill(0);
  }

  doubles(name: string, length: number): Float64Array {
    return new Float64Array(this.buffer(name, 2 * length), 0, length).fill(0);
  }

  /** Returns the emptied heap, which is valid until it is requested again. */
  heap(): Heap {
    this.radonHeap ??= new Heap();
    this.radonHeap.clear();
    return this.radonHeap;
  }

  release(): void {
    this.radonHeap = null;
    this.buffers.clear();
  }

  /** Returns memory for `length` four-byte numbers. It is not zeroed. */
  buffer(name: string, length: number): ArrayBuffer {
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.byteLength < 4 * length) {
      buffer = new ArrayBuffer(4 * Math.ceil(length * (length < 2 ** 20 ? 2 : 1.2)));
      this.buffers.set(name, buffer);
    }
    return buffer;
  }
}
