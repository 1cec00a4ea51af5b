// This Vite plugin makes Cornerstone's DICOM codecs run in the page's worker. Each script looks for its WebAssembly
// under a name that the build changes, and has a branch for Node. Node loads the packages as they are published.

const SCRIPT = /\/@cornerstonejs\/codec-[^/]+\/dist\/(\w+)\.js$/;

export const dicomCodecsPlugin = {
  name: 'dicom-codecs',
  enforce: 'pre',
  transform(source, id) {
    const name = SCRIPT.exec(id)?.[1];
    if (!name) return null;
    const factory = /module\.exports = (\w+);/.exec(source)?.[1];
    const end = source.lastIndexOf("if (typeof exports === 'object'");
    if (!factory || end < 0) this.error(`${name}.js no longer ends as it did. Update .ci/dicom-codecs-plugin.js.`);
    return {
      code: `import wasmUrl from './${name}.wasm?url';
${source.slice(0, end).replaceAll(/require\("\w+"\)/g, 'null')}
export default (options) => ${factory}({ ...options, locateFile: () => wasmUrl });`,
      map: null,
    };
  },
};
