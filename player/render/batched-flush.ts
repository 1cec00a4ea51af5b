/**
 * Mesa's software rasteriser keeps every triangle that it is given until the next flush, in memory that Chromium's
 * allocator then hands back to the system. If it is flushed often, it reuses the same few pages, and its threads fill
 * one batch while the next is set up. That draws a dense model more than twice as fast.
 */

/** The number of triangles between flushes. Half or twice as many is about as fast. */
export const BATCH_TRIANGLES = 2048;

type Drawing = Pick<WebGL2RenderingContext, 'drawElements' | 'flush' | 'TRIANGLES' | 'UNSIGNED_INT' | 'UNSIGNED_SHORT'>;

/** Makes the context flush after each batch of triangles, whether the batch lies within one mesh or spans several. */
export function flushInBatches(context: Drawing): void {
  const draw = context.drawElements.bind(context);
  let room = 3 * BATCH_TRIANGLES;
  context.drawElements = (mode, count, type, offset): void => {
    if (mode !== context.TRIANGLES) {
      draw(mode, count, type, offset);
      return;
    }
    const indexBytes = type === context.UNSIGNED_INT ? 4 : type === context.UNSIGNED_SHORT ? 2 : 1;
    const corners = count - (count % 3);
    for (let done = 0; done < corners; ) {
      const batch = Math.min(room, corners - done);
      draw(mode, batch, type, offset + done * indexBytes);
      done += batch;
      room -= batch;
      if (room > 0) break;
      context.flush();
      room = 3 * BATCH_TRIANGLES;
    }
  };
}
