import { expect, it } from 'vitest';
import { readModel } from '../../../player/formats/read-model.ts';
import { unpackGltf } from '../../../player/formats/readers/gltf/unpack.ts';
import { gltfSquare } from './gltf-sample.ts';

const FILE = { url: 'a.gltf', path: 'a.gltf' };
const unpack = (text) => unpackGltf(new Uint8Array(Buffer.from(text)), FILE);
const messagesOf = ({ notes }) => notes.map(({ problem }) => problem.message);
const TEXTURES = { textures: [{ source: 0 }, { source: 0 }], images: [{ uri: 'a.png' }] };

it('prefers specular-glossiness to its fallback, and keeps the rest of the material', async () => {
  const KHR_materials_pbrSpecularGlossiness = {
    diffuseFactor: [1, 0, 0, 0.5],
    diffuseTexture: { index: 1, texCoord: 1 },
    specularFactor: [0.1, 0.2, 0.3],
    glossinessFactor: 0.75,
  };
  const material = {
    alphaMode: 'BLEND',
    pbrMetallicRoughness: { metallicFactor: 1 },
    extensions: { KHR_materials_pbrSpecularGlossiness },
  };
  const unpacked = await unpack(
    gltfSquare({ ...TEXTURES, materials: [material], extensionsUsed: Object.keys(material.extensions) }),
  );
  expect(unpacked.json.materials[0]).toMatchObject({
    alphaMode: 'BLEND',
    pbrMetallicRoughness: {
      baseColorFactor: [1, 0, 0, 0.5],
      baseColorTexture: { index: 1, texCoord: 1 },
      metallicFactor: 0,
      roughnessFactor: 0.25,
    },
    extensions: { KHR_materials_specular: { specularColorFactor: [0.1, 0.2, 0.3] } },
  });
  expect(unpacked.notes).toEqual([]);
});

it.each([
  [{ values: { diffuse: [1] } }, { baseColorTexture: { index: 1 } }],
  [{ extensions: { KHR_materials_common: { values: { diffuse: [0, 1, 0] } } } }, { baseColorFactor: [0, 1, 0, 1] }],
  [
    { extensions: { KHR_techniques_webgl: { values: { u_diffuse: { index: 0 } } } } },
    { baseColorTexture: { index: 0 } },
  ],
])('takes the diffuse value of a material with its own shaders: %j', async (material, expected) => {
  const unpacked = await unpack(gltfSquare({ ...TEXTURES, materials: [material] }));
  expect(unpacked.json.materials[0].pbrMetallicRoughness).toMatchObject(expected);
  expect(messagesOf(unpacked)).toContainEqual(expect.stringContaining('its own shaders'));
});

it('leaves out a texture that the file lacks, with a warning', async () => {
  const materials = [{ normalTexture: { index: -1 }, emissiveTexture: { index: 1 } }];
  const unpacked = await unpack(gltfSquare({ ...TEXTURES, materials }));
  expect(unpacked.json.materials).toEqual([{ emissiveTexture: { index: 1 } }]);
  expect(messagesOf(unpacked)).toEqual([expect.stringContaining('normalTexture')]);
});

it('names the extensions that would have changed the picture, in the page and in a check alike', async () => {
  const text = gltfSquare({
    // This one is declared, but nothing uses it.
    extensionsUsed: ['KHR_materials_diffuse_transmission'],
    nodes: [{ mesh: 0, extensions: { KHR_xmp_json_ld: {}, KHR_node_visibility: { visible: false } } }],
    materials: [{ extensions: { KHR_materials_sheen: {} } }],
  });
  const expected = [expect.stringContaining('KHR_node_visibility is not supported')];
  expect(messagesOf(await unpack(text))).toEqual(expected);
  expect(messagesOf(await readModel(Buffer.from(text), FILE, '', { open: () => {} }))).toEqual(expected);
});

it('warns of more than four joints for a vertex', async () => {
  const meshes = [{ primitives: [{ attributes: { POSITION: 0, JOINTS_0: 0, JOINTS_1: 0 } }] }];
  expect(messagesOf(await unpack(gltfSquare({ meshes })))).toEqual([expect.stringContaining('first four joints')]);
});

it('shows the nodes of a file that has no scene', async () => {
  const nodes = [{ mesh: 0 }, { children: [0] }];
  expect((await unpack(gltfSquare({ scenes: undefined, nodes }))).json.scenes).toEqual([{ nodes: [1] }]);
});

it.each([
  ['{"asset": {"version": "1.0"}, "nodes": {"a": {}}}', 'it is glTF 1'],
  ['glTF\x01\0\0\0\x20\0\0\0\x02\0\0\0\0\0\0\0{}', 'it is glTF 1'],
  ['{\n"nodes": [\n{} {}]}', 'its JSON is damaged or cut short at line 3'],
  [gltfSquare({ scenes: [{ nodes: [4] }] }), 'a node that it does not contain'],
])('refuses file %# in plain words', async (text, cause) => {
  await expect(unpack(text)).rejects.toMatchObject({
    problem: { code: 'model-unreadable', message: expect.stringContaining(cause) },
  });
});
