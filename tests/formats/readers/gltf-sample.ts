/** Returns the JSON of a glTF file that holds a square of side 2, facing +Z, with texture coordinates. */
export function gltfSquare({ normals = null, indices = [0, 1, 2, 0, 2, 3], ...more } = {}) {
  const lists = [
    ['VEC3', new Float32Array([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]), { min: [-1, -1, 0], max: [1, 1, 0] }],
    ['VEC2', new Float32Array([0, 1, 1, 1, 1, 0, 0, 0])],
    ['SCALAR', new Uint16Array(indices), { componentType: 5123, count: indices.length }],
    ['VEC3', new Float32Array(normals ?? 12)],
  ];
  const attributes = { POSITION: 0, TEXCOORD_0: 1, ...(normals && { NORMAL: 3 }) };
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ name: 'square', mesh: 0 }],
    meshes: [{ primitives: [{ attributes, indices: 2, ...(more.materials && { material: 0 }) }] }],
    accessors: lists.map(([type, , own], bufferView) => ({ bufferView, type, componentType: 5126, count: 4, ...own })),
    bufferViews: lists.map(([, { byteLength }], buffer) => ({ buffer, byteLength })),
    buffers: lists.map(([, { buffer, byteLength }]) => ({
      byteLength,
      uri: `data:application/octet-stream;base64,${Buffer.from(buffer).toString('base64')}`,
    })),
    ...more,
  });
}
