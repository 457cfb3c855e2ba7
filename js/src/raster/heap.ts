/** Memory for the Radon transform, and its two inner loops: in WebAssembly where that runs. */

import simd from "./simd.json";

const PAGE_FLOATS = 2 ** 14;

/**
 * Operations on ranges of `floats`, given by start index. Ranges must not overlap, and a count
 * below 1 does nothing.
 */
interface Loops {
  /** to = even + (lower + upper) / 2 */
  blend(to: number, even: number, lower: number, upper: number, count: number): void;
  /** to += weight * from */
  add(to: number, from: number, weight: number, count: number): void;
}

type Compiled = Loops & { memory: WebAssembly.Memory };

/** Returns null if `make` throws: without SIMD, or where a security policy forbids WebAssembly. */
function orNull<T>(make: () => T): T | null {
  try {
    return make();
  } catch {
    return null;
  }
}

const program = orNull(
  () => new WebAssembly.Module(Uint8Array.from(atob(simd), (letter) => letter.charCodeAt(0))),
);

/** A bump allocator of floats, which WebAssembly and JavaScript share. */
export class Heap {
  /** The memory. `take` may replace it, so do not hold it across a call. */
  floats = new Float32Array(0);
  readonly loops: Loops;
  private readonly compiled: Compiled | null;
  private used = 0;

  constructor(mayCompile = true) {
    const start = (module: WebAssembly.Module) => new WebAssembly.Instance(module).exports;
    this.compiled =
      program && mayCompile ? (orNull(() => start(program)) as Compiled | null) : null;
    this.loops = this.compiled ?? plainLoops(this);
  }

  get isCompiled(): boolean {
    return this.compiled !== null;
  }

  /** Frees everything that was allocated. */
  clear(): void {
    this.used = 0;
  }

  /** Allocates `length` zeros, and returns the index of the first. */
  take(length: number): number {
    const start = this.used;
    this.used += length;
    if (this.used > this.floats.length) this.grow(Math.ceil((1.25 * this.used) / PAGE_FLOATS));
    this.floats.fill(0, start, this.used);
    return start;
  }

  private grow(pages: number): void {
    const { compiled, floats } = this;
    if (compiled) {
      compiled.memory.grow(pages - floats.length / PAGE_FLOATS);
      this.floats = new Float32Array(compiled.memory.buffer);
    } else {
      this.floats = new Float32Array(pages * PAGE_FLOATS);
      this.floats.set(floats);
    }
  }
}

function plainLoops(heap: Heap): Loops {
  return {
    blend(to, even, lower, upper, count) {
      const { floats } = heap;
      for (let i = 0; i < count; i++)
        floats[to + i] = floats[even + i] + 0.5 * (floats[lower + i] + floats[upper + i]);
    },
    add(to, from, weight, count) {
      const { floats } = heap;
      for (let i = 0; i < count; i++) floats[to + i] += weight * floats[from + i];
    },
  };
}
