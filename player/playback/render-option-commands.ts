import type { KeyName } from '../../schema/show/show.ts';
import type { RenderOptions, SlidePointer, Viewing } from '../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../scene/render-options.ts';
import type { Effect } from '../timeline/state.ts';

export const DEFAULT_VIEWING: Viewing = { look: DEFAULT_RENDER_OPTIONS, pointer: { x: 0, y: 0 } };

const POINT_GROWTH = 1.25;
const NEXT_POLYGONS = { fill: 'lines', lines: 'points', points: 'fill' } as const;

function lightFrom({ x, y }: SlidePointer): RenderOptions['light'] {
  const z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

const heightOf = ({ y }: SlidePointer): number => Math.max(0, Math.min(1, (y + 1) / 2));

const LOOK_KEYS = new Map<KeyName, (viewing: Viewing) => Partial<RenderOptions>>([
  ['k', ({ pointer }) => ({ light: lightFrom(pointer) })],
  ['u', ({ pointer }) => ({ alphaCutOff: 1 - heightOf(pointer) })],
  ['i', ({ pointer }) => ({ opacity: heightOf(pointer) })],
  ['w', ({ look }) => ({ polygons: NEXT_POLYGONS[look.polygons] })],
  ['l', ({ look }) => ({ lighting: !look.lighting })],
  ['e', ({ look }) => ({ textures: !look.textures })],
  ['b', ({ look }) => ({ backFaces: !look.backFaces })],
  ['+', ({ look }) => ({ pointScale: look.pointScale * POINT_GROWTH })],
  ['-', ({ look }) => ({ pointScale: look.pointScale / POINT_GROWTH })],
]);

/** Null for a key that does not change the look. */
export function viewingAfterKey(viewing: Viewing, key: KeyName): Viewing | null {
  const change = LOOK_KEYS.get(key);
  return change ? { ...viewing, look: { ...viewing.look, ...change(viewing) } } : null;
}

export function viewingAfterEffect(viewing: Viewing, effect: Effect): Viewing {
  if (effect.type === 'entered')
    return { ...viewing, lookBefore: viewing.look, look: { ...viewing.look, light: DEFAULT_RENDER_OPTIONS.light } };
  if (effect.type !== 'press' || effect.press.forwardToDevices) return viewing;
  const { key, x, y } = effect.press;
  const pointed = { ...viewing, pointer: { x: x ?? viewing.pointer.x, y: y ?? viewing.pointer.y } };
  return viewingAfterKey(pointed, key) ?? pointed;
}
