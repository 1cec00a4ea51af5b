/** Writes small Collada files. */

export function source(id, stride, values, kind = 'float') {
  const params =
    stride === 16 ? '<param name="M" type="float4x4"/>' : `<param name="P" type="${kind}"/>`.repeat(stride);
  return `<source id="${id}"><${kind}_array id="${id}-array">${values}</${kind}_array>
    <technique_common><accessor source="#${id}-array" stride="${stride}">${params}</accessor></technique_common></source>`;
}

export const inputs = (sources) =>
  Object.entries(sources)
    .map(([semantic, id]) => `<input semantic="${semantic}" source="#${id}"/>`)
    .join('');

export const VERTEX = '<input semantic="VERTEX" source="#vertices" offset="0"/>';
const SQUARE = '-1 0 -1  1 0 -1  1 0 1  -1 0 1';
const FACES = `<polylist material="symbol">${VERTEX}<input semantic="TEXCOORD" source="#uvs" offset="0"/>
  <vcount>4</vcount><p>0 1 2 3</p></polylist>`;

export const geometry = (id, points = SQUARE, faces = FACES) =>
  `<geometry id="${id}"><mesh>${source(`${id}-points`, 3, points)}${source('uvs', 2, '0 0 1 0 1 1 0 1')}
  <vertices id="vertices">${inputs({ POSITION: `${id}-points` })}</vertices>${faces}</mesh></geometry>`;

const BINDING =
  '<bind_material><technique_common><instance_material symbol="symbol" target="#paint"/></technique_common></bind_material>';
export const instance = (kind = 'geometry', url = '#shape') =>
  `<instance_${kind} url="${url}">${BINDING}</instance_${kind}>`;

export const animation = (id, target, stride, times, values, more = '', moreInputs = {}) =>
  `<animation id="${id}">${source(`${id}-in`, 1, times)}${source(`${id}-out`, stride, values)}${more}
  <sampler id="${id}-sampler">${inputs({ INPUT: `${id}-in`, OUTPUT: `${id}-out`, ...moreInputs })}</sampler>
  <channel source="#${id}-sampler" target="${target}"/></animation>`;

/** By default the file has a red square that faces the viewer, from −1 to 1. */
export function collada({
  tool = '',
  up = 'Z_UP',
  shading = '<diffuse><color>1 0 0 1</color></diffuse>',
  geometries = geometry('shape'),
  nodes = `<node id="part">${instance()}</node>`,
  animations = '',
  libraries = '',
} = {}) {
  return `<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><contributor><authoring_tool>${tool}</authoring_tool></contributor><up_axis>${up}</up_axis></asset>
<library_images><image id="wall"><init_from>maps/old%20wall.png</init_from></image></library_images>
<library_effects><effect id="effect"><profile_COMMON><technique><lambert>${shading}</lambert></technique></profile_COMMON></effect></library_effects>
<library_materials><material id="paint"><instance_effect url="#effect"/></material></library_materials>
<library_geometries>${geometries}</library_geometries>
<library_animations>${animations}</library_animations>${libraries}
<library_visual_scenes><visual_scene id="scene">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene>
</COLLADA>`;
}

const IDENTITY = '1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1';

/** A joint holds the square's right edge, and takes it 2 units further right in one second. */
export const SKINNED_COLLADA = collada({
  libraries: `<library_controllers><controller id="skin"><skin source="#shape">
    ${source('joints', 1, 'bone', 'Name')}${source('binds', 16, IDENTITY)}${source('weights', 1, '1')}
    <joints>${inputs({ JOINT: 'joints', INV_BIND_MATRIX: 'binds' })}</joints>
    <vertex_weights>${inputs({ JOINT: 'joints', WEIGHT: 'weights' })}<vcount>0 1 1 0</vcount><v>0 0 0 0</v></vertex_weights>
    </skin></controller></library_controllers>`,
  nodes: `<node id="arm" sid="bone" type="JOINT"><matrix sid="m">${IDENTITY}</matrix></node><node>${instance('controller', '#skin')}</node>`,
  animations: animation('reach', 'arm/m', 16, '0 1', `${IDENTITY} ${IDENTITY.replace('1 0 0 0', '1 0 0 2')}`),
});
