import type { Page } from 'playwright-core';

/**
 * Gives the page a `census()` function, which counts the textures, buffers, programs and videos that it holds. The
 * counts come from the browser's own interfaces, so they do not rely on the player's bookkeeping.
 */
export function takeCensus(page: Page) {
  return page.addInitScript(() => {
    const gl = WebGL2RenderingContext.prototype;
    const held = { Texture: new Set(), Buffer: new Set(), VertexArray: new Set(), Program: new Set() };
    for (const [kind, all] of Object.entries(held)) {
      const [create, remove] = [gl[`create${kind}`], gl[`delete${kind}`]];
      gl[`create${kind}`] = function () {
        const made = create.call(this);
        all.add(made);
        return made;
      };
      gl[`delete${kind}`] = function (made) {
        all.delete(made);
        remove.call(this, made);
      };
    }
    const pasted = new Set();
    const { drawImage } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.drawImage = function (pixels, ...rest) {
      if (!(pixels instanceof Element)) pasted.add(pixels);
      for (const each of pasted) if (!(each.width || each.displayWidth)) pasted.delete(each);
      drawImage.call(this, pixels, ...rest);
    };
    let videos = [];
    const createElement = document.createElement.bind(document);
    document.createElement = (name) => {
      const element = createElement(name);
      if (name === 'video') videos.push(new WeakRef(element));
      return element;
    };
    globalThis.census = () => {
      videos = videos.filter((video) => video.deref());
      return {
        textures: held.Texture.size + [...pasted].filter((each) => each.width || each.displayWidth).length,
        buffers: held.Buffer.size,
        geometries: held.VertexArray.size,
        programs: held.Program.size,
        videos: videos.length,
      };
    };
  });
}
