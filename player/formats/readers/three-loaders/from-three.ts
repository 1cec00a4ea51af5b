/**
 * Converts the objects that a three.js loader returns to model nodes, so that they are lit as Present3D lights them.
 */
import * as three from 'three';
import type { Color } from '../../../../schema/show/show.ts';
import type { Run } from '../../model/assemble.ts';
import { plainTexture, TRANSLUCENT } from '../../model/defaults.ts';
import type { ModelNode, PictureSource } from '../../model/description.ts';
import { type Attribute, buildMesh } from '../../model/mesh.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type State, type StateSet, settingsOf, type UnitState } from '../../model/state.ts';

export type Pictures = Map<three.Texture['source'], Pick<PictureSource, 'file' | 'content'>>;

type Drawn = three.Mesh | three.Line | three.Points;

const AT = { line: 1, column: 1 };
const IDENTITY = new three.Matrix4();

function attributeOf(geometry: three.BufferGeometry, name: string): Attribute | null {
  const attribute = geometry.getAttribute(name);
  if (!attribute) return null;
  const { itemSize: size, count, normalized } = attribute;
  if (attribute instanceof three.BufferAttribute && !normalized) return { size, values: attribute.array };
  return {
    size,
    values: new Float32Array(count * size).map((_, at) => attribute.getComponent(Math.floor(at / size), at % size)),
  };
}

function unitOf(map: three.Texture, pictures: Pictures, builder: ModelBuilder): Partial<UnitState> {
  const source = pictures.get(map.source);
  if (!source) return {};
  const wrap = (mode: three.Wrapping): 'REPEAT' | 'CLAMP_TO_EDGE' =>
    mode === three.ClampToEdgeWrapping ? 'CLAMP_TO_EDGE' : 'REPEAT';
  map.updateMatrix();
  const [a = 1, b = 0, , c = 0, d = 1, , x = 0, y = 0] = map.matrix.elements;
  return {
    enabled: true,
    texture: plainTexture(builder.addPicture(source.file, AT, source), wrap(map.wrapS), wrap(map.wrapT)),
    matrix: [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, x, y, 0, 1],
  };
}

function stateOf(material: three.Material, pictures: Pictures, builder: ModelBuilder): StateSet {
  const {
    color,
    specular,
    emissive,
    shininess = 0,
    map,
    vertexColors,
    opacity,
    transparent,
  } = material as Partial<three.MeshPhongMaterial>;
  const colorOf = (given: three.Color | undefined): Color => [
    given?.r ?? 0,
    given?.g ?? 0,
    given?.b ?? 0,
    opacity ?? 1,
  ];
  const face = {
    ambient: colorOf(color),
    diffuse: colorOf(color),
    specular: colorOf(specular),
    emission: colorOf(emissive),
    shininess: Math.min(128, shininess),
  };
  return {
    settings: settingsOf<State>({
      material: { colorMode: vertexColors ? 'AMBIENT_AND_DIFFUSE' : 'OFF', front: face, back: face },
      lighting: emissive !== undefined,
      ...(transparent && TRANSLUCENT),
    }),
    units: map?.isTexture ? [settingsOf(unitOf(map, pictures, builder))] : [],
  };
}

function modeOf(object: Drawn): Run['mode'] {
  if (object instanceof three.Mesh) return 'TRIANGLES';
  if (object instanceof three.Points) return 'POINTS';
  return object instanceof three.LineSegments ? 'LINES' : 'LINE_STRIP';
}

export function nodeOfObject(top: three.Object3D, pictures: Pictures, builder: ModelBuilder): ModelNode {
  const states = new Map<three.Material, StateSet>();

  function drawablesOf(object: Drawn): ModelNode[] {
    const { geometry } = object;
    const materials = [object.material].flat();
    const positions = attributeOf(geometry, 'position');
    if (!positions) return [];
    const mode = modeOf(object);
    if (mode === 'TRIANGLES' && !geometry.hasAttribute('normal')) geometry.computeVertexNormals();
    const [normals, colors, texCoords] = ['normal', 'color', 'uv'].map((name) => attributeOf(geometry, name));
    const elements = geometry.index?.array;
    const whole = { start: 0, count: elements?.length ?? positions.values.length / positions.size, materialIndex: 0 };
    const groups = materials.length > 1 && geometry.groups.length > 0 ? geometry.groups : [whole];
    return [...new Set(groups.map(({ materialIndex }) => materialIndex))].map((index) => {
      const runs = groups
        .filter(({ materialIndex }) => materialIndex === index)
        .map(
          ({ start, count }): Run => ({
            mode,
            set: 0,
            first: start,
            count: Math.min(count, whole.count - start),
            elements,
          }),
        );
      const material = materials[index ?? 0];
      if (material && !states.has(material)) states.set(material, stateOf(material, pictures, builder));
      // A point cloud without normals is drawn unlit, in its own colours.
      const state = material
        ? states.get(material)
        : { settings: settingsOf<State>({ lighting: Boolean(normals) }), units: [] };
      const mesh = buildMesh({ runs, positions, normals, colors, texCoords: [texCoords ?? null] }, builder, AT);
      return builder.createNode(
        { kind: 'drawable', mesh, initialBox: null },
        { type: 'Geometry', name: material?.name, state },
      );
    });
  }

  function nodeOf(object: three.Object3D, depth: number): ModelNode {
    builder.checkNesting(depth);
    const { name, type, visible } = object;
    const drawables = 'geometry' in object ? drawablesOf(object as Drawn) : [];
    const inner = object.children.map((child) => nodeOf(child, depth + 1));
    if (object.matrixAutoUpdate) object.updateMatrix();
    const options = { type, name, mask: visible ? undefined : 0 };
    const moved = !object.matrix.equals(IDENTITY);
    if (!moved && inner.length === 0) return builder.createNode({ kind: 'leaf' }, { ...options, children: drawables });
    const children = [
      ...(drawables.length > 0 ? [builder.createNode({ kind: 'leaf' }, { type: 'Geode', children: drawables })] : []),
      ...inner,
    ];
    return builder.createNode(
      moved ? { kind: 'transform', matrix: object.matrix.toArray(), absolute: false } : { kind: 'group' },
      { ...options, children },
    );
  }
  return nodeOf(top, 0);
}
