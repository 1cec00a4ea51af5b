/**
 * Mesa's rasteriser keeps every triangle that it is given until the next flush, in memory that Chromium's allocator
 * then hands back to the system. Flushed often, it uses the same few pages again, and its threads fill in one portion
 * while the next is set up. A dense model is so drawn more than twice as fast.
 */

/** Half or twice as many is about as good. */
export const BATCH_TRIANGLES = 2048;

type Drawing = Pick<WebGL2RenderingContext, 'drawElements' | 'flush' | 'TRIANGLES' | 'UNSIGNED_INT' | 'UNSIGNED_SHORT'>;

/** From now on the context flushes after each portion of triangles, within one mesh or over several. */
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
