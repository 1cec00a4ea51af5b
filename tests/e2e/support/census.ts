import type { Page } from 'playwright-core';

/** Gives the page `census()`: what it holds, counted at the browser's own interfaces rather than by the player. */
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
        textures: held.Texture.size,
        buffers: held.Buffer.size,
        geometries: held.VertexArray.size,
        programs: held.Program.size,
        videos: videos.length,
      };
    };
  });
}
