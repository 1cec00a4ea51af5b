// This Vite plugin makes occt-import-js run in the page's worker. The library's script and its WebAssembly each stay
// a file of their own, as its licence (the LGPL) asks. Node loads the package as it is published.

/**
 * The script makes the functions that call to and from WebAssembly out of text, which the page's policy forbids.
 * These closures do the same work, with the variables that are in scope where each is put.
 */
const REPLACEMENTS = {
  'newFunc(Function,args)(...closureArgs)': `(...values) => {
    const destructors = [];
    const wired = values.map((value, index) => argTypes[index + 2].toWireType(destructors, value));
    const result = cppInvokerFunc(cppTargetFunc, ...wired);
    runDestructors(destructors);
    return argTypes[0].fromWireType(result);
  }`,
  'newFunc(Function,params)(...args)': `(object, method, destructorsRef, pointer) => {
    const values = kind === 0 ? [object] : [];
    for (const type of types) {
      values.push(type.readValueFromPointer(pointer));
      pointer += type.argPackAdvance;
    }
    const result = kind === 1 ? new method(...values) : method.call(...values);
    return retType.isVoid ? undefined : emval_returnValue(retType, destructorsRef, result);
  }`,
  'require("fs")': 'null',
  'require("path")': 'null',
  'require("crypto")': 'null',
  'module.exports = occtimportjs;': ';',
};

export const occtPlugin = {
  name: 'occt-import-js',
  enforce: 'pre',
  transform(source, id) {
    if (!id.endsWith('/dist/occt-import-js.js')) return null;
    let code = source;
    for (const [from, to] of Object.entries(REPLACEMENTS)) {
      if (!code.includes(from)) this.error(`occt-import-js no longer contains ${from}. Update .ci/occt-plugin.js.`);
      code = code.replace(from, () => to);
    }
    return {
      code: `import wasmUrl from './occt-import-js.wasm?url';
${code}
export default (options) => occtimportjs({ ...options, locateFile: () => wasmUrl });`,
      map: null,
    };
  },
};
