/** Lists the nodes that decide the picture with their fields, and checks a node against that list. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Field, VrmlNode } from './tree.ts';

const GROUP = 'nodes children 3 bboxCenter bboxSize';
const SURFACE = '1 ccw solid creaseAngle';
const LIGHT = '1 ambientIntensity intensity on 3 color';
const BOUND = 'nodes color normal texCoord 1 colorPerVertex normalPerVertex';

/**
 * Each kind of value is followed by the fields that have it. A kind such as `3` is exactly so many numbers, and `3*` is
 * a list of such values. `ColorRGBA` comes from X3D.
 */
const FIELDS = {
  Group: GROUP,
  Transform: `${GROUP} center scale translation 4 rotation scaleOrientation`,
  Anchor: `${GROUP} strings description parameter url`,
  Billboard: `${GROUP} axisOfRotation`,
  Collision: `${GROUP} 1 collide nodes proxy`,
  Switch: 'nodes choice children 1 whichChoice',
  LOD: 'nodes level children 3 center 1* range',
  Inline: 'strings url 3 bboxCenter bboxSize 1 load',
  DirectionalLight: `${LIGHT} direction`,
  PointLight: `${LIGHT} attenuation location 1 radius`,
  SpotLight: `${LIGHT} attenuation location direction 1 radius beamWidth cutOffAngle`,
  Shape: 'nodes appearance geometry 3 bboxCenter bboxSize',
  Appearance: 'nodes material texture textureTransform',
  Material: '1 ambientIntensity shininess transparency 3 diffuseColor emissiveColor specularColor',
  ImageTexture: 'strings url 1 repeatS repeatT',
  PixelTexture: '1* image 1 repeatS repeatT',
  TextureTransform: '2 center scale translation 1 rotation',
  Box: '3 size 1 solid',
  Cone: '1 bottomRadius height side bottom solid',
  Cylinder: '1 radius height side bottom top solid',
  Sphere: '1 radius solid',
  IndexedFaceSet: `${SURFACE} convex ${BOUND} nodes coord 1* colorIndex coordIndex normalIndex texCoordIndex`,
  IndexedLineSet: 'nodes color coord 1 colorPerVertex 1* colorIndex coordIndex',
  PointSet: 'nodes color coord',
  ElevationGrid: `${SURFACE} ${BOUND} xDimension xSpacing zDimension zSpacing 1* height`,
  Extrusion: `${SURFACE} convex beginCap endCap 2* crossSection scale 3* spine 4* orientation`,
  Text: 'strings string nodes fontStyle 1* length 1 maxExtent solid',
  FontStyle: 'strings family justify language style 1 horizontal leftToRight topToBottom size spacing',
  Coordinate: '3* point',
  Normal: '3* vector',
  Color: '3* color',
  ColorRGBA: '4* color',
  TextureCoordinate: '2* point',
};

function kindsOf(description: string): Map<string, string> {
  const kinds = new Map([['metadata', 'nodes']]);
  let kind = '';
  for (const word of description.split(' ')) {
    if (/^(\d\*?|nodes|strings)$/.test(word)) kind = word;
    else kinds.set(word, kind);
  }
  return kinds;
}

const KINDS = new Map(Object.entries(FIELDS).map(([type, description]) => [type, kindsOf(description)]));

export const isVisual = ({ type }: VrmlNode): boolean => KINDS.has(type);

function fits({ numbers, strings, nodes }: Field, kind: string): boolean {
  if (kind === 'nodes') return !numbers && !strings;
  if (kind === 'strings') return !numbers && !nodes?.length;
  if (strings || nodes?.length) return false;
  return !numbers || kind.endsWith('*') || (numbers.length === Number(kind) && numbers.every(Number.isFinite));
}

/** Warns of each field that the node's type lacks or whose value is of the wrong kind, and removes the latter. */
export function checkFields(node: VrmlNode, builder: ModelBuilder): void {
  const kinds = KINDS.get(node.type);
  if (!kinds) return;
  for (const [name, field] of node.fields) {
    const kind = kinds.get(name);
    const where = `The field ${name.slice(0, 80)} of ${node.type}`;
    if (!kind) {
      builder.warnUnsupported(node, `${where} is not part of VRML 97, and is skipped.`);
    } else if (!fits(field, kind)) {
      builder.warnDamaged(node, `${where} has an invalid value, so its default is used.`);
      node.fields.delete(name);
    } else if ((field.numbers?.length ?? 0) % Number(kind[0]) > 0) {
      builder.warnDamaged(node, `${where} ends in the middle of a value.`);
    }
  }
}
