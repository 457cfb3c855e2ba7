/** Reads the binary buffers that Python sends. */

interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

/** Return a typed array over a buffer, copying only if the host has misaligned it. */
export function typed<T>(Type: ArrayType<T>, view: DataView): T {
  const { byteOffset, byteLength } = view;
  const buffer = view.buffer as ArrayBuffer;
  const length = byteLength / Type.BYTES_PER_ELEMENT;
  if (byteOffset % Type.BYTES_PER_ELEMENT === 0) return new Type(buffer, byteOffset, length);
  return new Type(buffer.slice(byteOffset, byteOffset + byteLength), 0, length);
}

/** Return a function that tells whether a mask, with a bit for each row, has a row. */
export function inMask(mask: DataView): (row: number) => boolean {
  const bits = typed(Uint8Array, mask);
  return (row) => ((bits[row >> 3] >> (row & 7)) & 1) === 1;
}

/** Return a mask of the rows that pass a test, packed as Python packs them. */
export function maskWhere(total: number, passes: (row: number) => boolean): DataView {
  const bits = new Uint8Array(Math.ceil(total / 8));
  for (let row = 0; row < total; row++) if (passes(row)) bits[row >> 3] |= 1 << (row & 7);
  return new DataView(bits.buffer);
}
