const PAGE_BYTES = 65_536;

interface WasmMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** Node has this global, but its types declare it only together with the DOM. */
declare const WebAssembly: { readonly Memory: { readonly prototype: WasmMemory } };

/**
 * Bounds each WebAssembly memory of this thread, which a worker's `resourceLimits` do not. Graphviz and Oniguruma both
 * grow theirs from JavaScript. The function that it returns throws what Node reports for a worker whose heap is full,
 * if a memory has met the bound.
 */
export function limitWasmMemory(megabytes: number): () => void {
  const { prototype } = WebAssembly.Memory;
  const { grow } = prototype;
  let refusal: Error | undefined;
  prototype.grow = function (this: WasmMemory, pages: number): number {
    if (this.buffer.byteLength + pages * PAGE_BYTES <= megabytes * 2 ** 20) return grow.call(this, pages);
    refusal = Object.assign(new Error('WebAssembly is out of memory'), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
    throw refusal;
  };
  return (): void => {
    if (refusal) throw refusal;
  };
}
