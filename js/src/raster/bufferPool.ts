import { Heap } from "./heap";

/** Large arrays reused from gap to gap, as asking for fresh memory costs more than drawing. */
export class BufferPool {
  private readonly buffers = new Map<string, ArrayBuffer>();
  private halving: Heap | null = null;

  /** Zeroed, and valid until the name is asked for again. */
  floats(name: string, length: number): Float32Array {
    return new Float32Array(this.buffer(name, length), 0, length).fill(0);
  }

  counts(name: string, length: number): Uint32Array {
    return new Uint32Array(this.buffer(name, length), 0, length).fill(0);
  }

  doubles(name: string, length: number): Float64Array {
    return new Float64Array(this.buffer(name, 2 * length), 0, length).fill(0);
  }

  /** Empty, and valid until it is asked for again. */
  heap(): Heap {
    this.halving ??= new Heap();
    this.halving.clear();
    return this.halving;
  }

  release(): void {
    this.halving = null;
    this.buffers.clear();
  }

  /** Room for four-byte numbers. Not zeroed, for what is written before it is read. */
  buffer(name: string, length: number): ArrayBuffer {
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.byteLength < 4 * length) {
      buffer = new ArrayBuffer(4 * Math.ceil(length * (length < 2 ** 20 ? 2 : 1.2)));
      this.buffers.set(name, buffer);
    }
    return buffer;
  }
}
