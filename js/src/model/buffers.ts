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
