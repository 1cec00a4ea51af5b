/** Returns the buffers and bitmaps within a message, which can be transferred to another thread without a copy. */
export function transferablesOf(message: unknown): Transferable[] {
  const found = new Set<Transferable>();
  const reached = new Set<unknown>([message]);
  for (const value of reached) {
    if (value instanceof ArrayBuffer || value instanceof ImageBitmap) found.add(value);
    else if (ArrayBuffer.isView(value)) reached.add(value.buffer);
    else if (typeof value === 'object' && value !== null) {
      for (const part of Object.values(value)) if (typeof part === 'object') reached.add(part);
    }
  }
  return [...found];
}
