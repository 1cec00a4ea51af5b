/** Converts the lights of a model, and of the files that it includes, to OpenGL's lights 1 to 7. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import type { Color, Vec3 } from '../../../../schema/show/show.ts';
import { HEADLIGHT } from '../../model/defaults.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type Lamp, LIGHT_MODES, type Light, type StateSet } from '../../model/state.ts';
import { flagOf, numberOf, type VrmlNode, vec3Of } from './syntax/tree.ts';

type LightMode = (typeof LIGHT_MODES)[number];

/** A file that turns the headlight off keeps this much of it, since a slide may show a side that its lights miss. */
const FILL: Color = [0.25, 0.25, 0.25, 1];
const FILL_LIGHT: Light = { ...HEADLIGHT, diffuse: FILL, specular: FILL };
const BEAM: Vec3 = [0, 0, -1];
/** A cone of this angle, which is more than half a turn, takes in every direction. */
const ALL_ROUND = 4;

function lampOf(node: VrmlNode): Lamp {
  const angle = (field: string, fallback: number): number =>
    node.type === 'SpotLight' ? numberOf(node, field, fallback) : ALL_ROUND;
  return {
    attenuation: vec3Of(node, 'attenuation', [1, 0, 0]),
    radius: numberOf(node, 'radius', 100),
    coneRadians: [angle('beamWidth', Math.PI / 2), angle('cutOffAngle', Math.PI / 4)],
  };
}

function lightOf(node: VrmlNode, number: number): Light {
  const [red, green, blue] = vec3Of(node, 'color', [1, 1, 1]);
  const colorOf = (field: string, fallback: number): Color => {
    const strength = MathUtils.clamp(numberOf(node, field, fallback), 0, 1);
    return [red * strength, green * strength, blue * strength, 1];
  };
  const color = colorOf('intensity', 1);
  const light = { ...HEADLIGHT, number, ambient: colorOf('ambientIntensity', 0), diffuse: color, specular: color };
  return node.type === 'DirectionalLight' ? light : { ...light, lamp: lampOf(node) };
}

/** Returns the matrix that puts a light at its `location`, and turns −Z to its `direction`. */
function placementOf(node: VrmlNode): Matrix4 {
  const direction = new Vector3(...vec3Of(node, 'direction', BEAM)).normalize();
  const turn = new Quaternion().setFromUnitVectors(new Vector3(...BEAM), direction);
  return new Matrix4().makeRotationFromQuaternion(turn).setPosition(...vec3Of(node, 'location'));
}

function stateWith(modes: readonly LightMode[]): StateSet | null {
  if (modes.length === 0) return null;
  return { settings: Object.fromEntries(modes.map((mode) => [mode, { value: true }])), units: [] };
}

/** Numbers the lights of one model. A directional light shines on its own group, and any other on the whole model. */
export class LightBuilder {
  readonly #builder: ModelBuilder;
  readonly #directional = new Map<ModelNode, LightMode>();
  readonly #lamps: LightMode[] = [];
  #headlight: boolean | undefined;

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  get count(): number {
    return this.#directional.size + this.#lamps.length;
  }

  /** Only the first `NavigationInfo` counts. */
  addNavigation(node: VrmlNode): void {
    this.#headlight ??= flagOf(node, 'headlight');
  }

  /** Returns null if the light is off, or if there is no number left for it. */
  nodeOf(node: VrmlNode): ModelNode | null {
    const builder = this.#builder;
    const light = lightOf(node, this.count + 1);
    const shines = [light.ambient, light.diffuse].some(([red, green, blue]) => red + green + blue > 0);
    if (!flagOf(node, 'on') || !shines) return null;
    const mode = LIGHT_MODES[light.number];
    if (!mode) {
      builder.warnUnsupported(node, `Only the first ${this.count} lights shine, and the headlight stays on.`);
      this.#headlight = true;
      return null;
    }
    const { type, name } = node;
    const made = builder.createNode(
      { kind: 'transform', matrix: placementOf(node).toArray(), absolute: false },
      { type, name, children: [builder.createNode({ kind: 'light', light, absolute: false }, { type })] },
    );
    if (light.lamp) this.#lamps.push(mode);
    else this.#directional.set(made, mode);
    return made;
  }

  /** Returns the state for the parent of `children`, which turns on the directional lights among them. */
  stateFor(children: readonly ModelNode[]): StateSet | null {
    return stateWith(children.flatMap((child) => this.#directional.get(child) ?? []));
  }

  /** Returns the model's top-level nodes with the lights turned on that shine on all of them. */
  finish(nodes: ModelNode[]): ModelNode[] {
    if (this.count === 0) return nodes;
    const builder = this.#builder;
    const group = (children: ModelNode[], state: StateSet | null): ModelNode =>
      builder.createNode({ kind: 'group' }, { type: 'Group', children, state });
    const lit = group([group(nodes, this.stateFor(nodes))], stateWith(this.#lamps));
    if (this.#headlight !== false) return [lit];
    const fill = builder.createNode({ kind: 'light', light: FILL_LIGHT, absolute: false }, { type: 'Light' });
    const atEye = { kind: 'transform', matrix: new Matrix4().toArray(), absolute: true } as const;
    return [lit, builder.createNode(atEye, { type: 'Transform', children: [fill] })];
  }
}
