import type { Vec3 } from '../../../../../schema/show/show.ts';
import { stateOfMaterial, type TextureMap } from '../../../common/material.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { StateSet } from '../../../model/state.ts';
import type { FbxDocument, FbxObject } from '../document/document.ts';
import type { GeometryMeshes } from '../geometry/meshes.ts';
import { DEFAULT_SHADING, GLASS_OPACITY, plainName, type Shading, shadingOf } from './shading.ts';
import { isTexture, Textures } from './textures.ts';

type Connection = FbxObject['sources'][number];
type MeshTraits = Pick<GeometryMeshes, 'uvSets' | 'vertexColors'>;

/** These are the plain names of the properties whose textures are drawn, with the best first. */
const MAPS = {
  color: [
    'basecolormap',
    'texcolormap',
    'basecolor',
    'diffusecolor',
    'diffuse',
    'texmapdiffuse',
    'diffusemap',
    'diffusetexture',
    '',
  ],
  opacity: [
    'opacitymap',
    'alphamap',
    'cutoutmap',
    'geometryopacitymap',
    'opacity',
    'texmapopacity',
    'transparentcolor',
    'transparencyfactor',
  ],
  emission: ['emitcolormap', 'emissioncolormap', 'emissionmap', 'texemissivemap', 'emissioncolor', 'emissivecolor'],
};
/** Maya attaches its viewport's lighting to each Stingray material as textures. */
const VIEWPORT_MAPS = /^tex(global|brdf)/;
const MAX_COLOR_LAYERS = 4;
const WHITE: Vec3 = [1, 1, 1];

const isGrey = (color: Vec3): boolean => Math.max(...color) - Math.min(...color) < 0.01;

/** Returns the textures of a material, without those that its `…_on` or `use_…` properties turn off. */
function texturesOf({ sources, properties }: FbxObject): Connection[] {
  const isOn = (property: string): boolean =>
    properties.number(`${property}_on`, 1) !== 0 &&
    (!property.includes('|TEX_') || properties.number(property.replace('|TEX_', '|use_'), 1) !== 0);
  return sources.filter(
    ({ object, property }) => isTexture(object) && isOn(property) && !VIEWPORT_MAPS.test(plainName(property)),
  );
}

/** Makes the state for each material, as it looks on a given mesh. */
export class Materials {
  readonly textures: Textures;
  readonly #builder: ModelBuilder;
  readonly #isFromBlender: boolean;
  /** In the programs that use Autodesk's library, and in Blender, a texture takes the place of the colour. */
  readonly #texturesReplaceColors: boolean;
  readonly #states = new Map<FbxObject | undefined, Map<string, StateSet>>();

  constructor(document: FbxDocument, builder: ModelBuilder) {
    this.textures = new Textures(document, builder);
    this.#builder = builder;
    this.#isFromBlender = /Blender/.test(document.creator);
    this.#texturesReplaceColors = /Blender|FBX SDK/.test(document.creator) && !/Unity|assimp/i.test(document.creator);
  }

  /** `ofFaces` has the textures that version 6 gives to faces rather than to their material. */
  stateOf(material: FbxObject | undefined, ofFaces: readonly Connection[], mesh: MeshTraits): StateSet {
    const states = this.#states.get(material) ?? new Map<string, StateSet>();
    const key = JSON.stringify([
      mesh.uvSets,
      mesh.vertexColors,
      ofFaces.map(({ object, property }) => [property, object.record.at]),
    ]);
    const state =
      states.get(key) ?? this.#createState(material, [...(material ? texturesOf(material) : []), ...ofFaces], mesh);
    this.#states.set(material, states.set(key, state));
    return state;
  }

  #shadingOf(material: FbxObject | undefined): Shading {
    const shading = material && shadingOf(material, this.#isFromBlender);
    if (material && !shading) {
      this.#builder.warnUnsupported(
        material.record.at,
        `The material "${material.name}" is for another renderer, so its colours are left out.`,
      );
    }
    return shading ?? DEFAULT_SHADING;
  }

  /** Returns what remains of the material's colour where a texture or the vertices have colours too. */
  #diffuseOf({ diffuse }: Shading, hasMap: boolean, { vertexColors }: MeshTraits): Vec3 {
    if (vertexColors === 'colored' || (vertexColors === 'grey' && isGrey(diffuse))) return WHITE;
    if (!hasMap) return diffuse;
    return Math.max(...diffuse) < 0.5 || (this.#texturesReplaceColors && !isGrey(diffuse)) ? WHITE : diffuse;
  }

  #createState(material: FbxObject | undefined, connections: readonly Connection[], mesh: MeshTraits): StateSet {
    const { textures } = this;
    const shading = this.#shadingOf(material);
    const layersFor = (names: readonly string[], most: number): FbxObject[] => {
      const found = names.map((name) => connections.find(({ property }) => plainName(property) === name)).find(Boolean);
      return found ? textures.layersOf(found.object, most) : [];
    };
    const mapsOf = (layers: FbxObject[]): TextureMap[] =>
      layers.flatMap((layer) => textures.mapOf(layer, mesh.uvSets) ?? []);
    const [colorMap, ...upperMaps] = mapsOf(layersFor(MAPS.color, MAX_COLOR_LAYERS));
    const [opacityMap] = mapsOf(layersFor(MAPS.opacity, 1));
    const [emissionMap] = shading.emits ? mapsOf(layersFor(MAPS.emission, 1)) : [];
    this.#warnOfOtherMaps(connections);

    let opacity = opacityMap && (shading.opacity === 0 || this.#texturesReplaceColors) ? 1 : shading.opacity;
    if (material && opacity <= 0) {
      this.#builder.warnUnsupported(
        material.record.at,
        `The material "${material.name}" is wholly transparent, and is drawn as glass.`,
      );
      opacity = GLASS_OPACITY;
    }
    // A picture that gives both the colour and the opacity does so by its alpha, and never by its brightness.
    const usesOwnAlpha = opacityMap !== undefined && opacityMap.picture === colorMap?.picture;
    const state = stateOfMaterial({
      ...shading,
      diffuse: this.#diffuseOf(shading, colorMap !== undefined, mesh),
      opacity,
      colorMap: colorMap && { ...colorMap, ignoreAlpha: !usesOwnAlpha },
      opacityMap: usesOwnAlpha ? null : opacityMap,
      emissionMap,
    });
    const upperUnits = upperMaps.flatMap(
      (map) => stateOfMaterial({ diffuse: WHITE, colorMap: { ...map, ignoreAlpha: true } }).units,
    );
    return { ...state, units: [...upperUnits, ...state.units] };
  }

  /** Exporters often repeat the colour's picture as the ambient one, which loses nothing when it is left out. */
  #warnOfOtherMaps(connections: readonly Connection[]): void {
    const known = [...Object.values(MAPS).flat(), 'ambientcolor'];
    const other = connections.find(({ property }) => !known.includes(plainName(property)));
    if (!other) return;
    this.#builder.warnUnsupported(
      other.object.record.at,
      'Only colour, opacity and emission textures are drawn. Others, such as bump, normal and specular maps, are left out.',
    );
  }
}
