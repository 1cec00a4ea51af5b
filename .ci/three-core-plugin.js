// three.js publishes its core as one module, so the page's first script would hold every class that any later script
// uses, such as those for animations and lights. This Vite plugin puts the core's own source files in its place, which
// lets each class go into the script that needs it.

/** The published core also exports what the renderer needs from these files. The build fails if it needs any other. */
const SOURCES = `export * from '../src/Three.Core.js';
export * from '../src/utils.js';
export * from '../src/renderers/shaders/UniformsUtils.js';
export { floorPowerOfTwo, generateUUID, RAD2DEG } from '../src/math/MathUtils.js';
export { getByteLength } from '../src/extras/TextureUtils.js';`;

export const threeCorePlugin = {
  name: 'three-core',
  enforce: 'pre',
  load: (id) => (id.endsWith('/three/build/three.core.js') ? SOURCES : null),
};
