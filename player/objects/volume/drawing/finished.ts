import type { WebGLRenderer } from 'three';

const POLL_MILLISECONDS = 3;

/** Waits until the graphics card has done all the work that it has been given, and returns how many milliseconds that took. */
export async function finished(renderer: WebGLRenderer): Promise<number> {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const [start, fence] = [performance.now(), gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)];
  gl.flush();
  // A context that has been lost gives no fence, and has no status for one.
  while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED)
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  gl.deleteSync(fence);
  return performance.now() - start;
}
