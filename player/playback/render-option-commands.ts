import { commandOfShowKey, type KeyCommand } from '../keymap.ts';
import type { RenderOptions, SlidePointer, Viewing } from '../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../scene/render-options.ts';
import type { Effect } from '../timeline/state.ts';

export const DEFAULT_VIEWING: Viewing = { look: DEFAULT_RENDER_OPTIONS, pointer: { x: 0, y: 0 } };

const POINT_GROWTH = 1.25;
const NEXT_POLYGONS = { fill: 'lines', lines: 'points', points: 'fill' } as const;

/** Returns the direction to the light, with the pointer taken as a point on a hemisphere that faces the viewer. */
function lightFrom({ x, y }: SlidePointer): RenderOptions['light'] {
  const z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

/** Returns the pointer's height, from 0 at the bottom of the slide to 1 at the top. */
const heightOf = ({ y }: SlidePointer): number => Math.max(0, Math.min(1, (y + 1) / 2));

/** The handlers of the keymap's commands that change how models are drawn. Each returns the options that it changes. */
const RENDER_OPTION_CHANGES = {
  'light-from-pointer': ({ pointer }) => ({ light: lightFrom(pointer) }),
  'alpha-cut-off': ({ pointer }) => ({ alphaCutOff: 1 - heightOf(pointer) }),
  opacity: ({ pointer }) => ({ opacity: heightOf(pointer) }),
  'polygon-mode': ({ look }) => ({ polygons: NEXT_POLYGONS[look.polygons] }),
  lighting: ({ look }) => ({ lighting: !look.lighting }),
  'other-lighting': ({ look }) => ({ otherLighting: !look.otherLighting }),
  textures: ({ look }) => ({ textures: !look.textures }),
  'back-faces': ({ look }) => ({ backFaces: !look.backFaces }),
  'larger-points': ({ look }) => ({ pointScale: look.pointScale * POINT_GROWTH }),
  'smaller-points': ({ look }) => ({ pointScale: look.pointScale / POINT_GROWTH }),
} satisfies Partial<Record<KeyCommand, (viewing: Viewing) => Partial<RenderOptions>>>;

export type RenderOptionCommand = keyof typeof RENDER_OPTION_CHANGES;

export function isRenderOptionCommand(command: KeyCommand): command is RenderOptionCommand {
  return command in RENDER_OPTION_CHANGES;
}

export function viewingAfterCommand(viewing: Viewing, command: RenderOptionCommand): Viewing {
  return { ...viewing, look: { ...viewing.look, ...RENDER_OPTION_CHANGES[command](viewing) } };
}

/** Entering a step puts the light back. A key that the show presses may move the pointer and change an option. */
export function viewingAfterEffect(viewing: Viewing, effect: Effect): Viewing {
  if (effect.type === 'entered')
    return { ...viewing, lookBefore: viewing.look, look: { ...viewing.look, light: DEFAULT_RENDER_OPTIONS.light } };
  if (effect.type !== 'press' || effect.press.forwardToDevices) return viewing;
  const { key, x, y } = effect.press;
  const pointed = { ...viewing, pointer: { x: x ?? viewing.pointer.x, y: y ?? viewing.pointer.y } };
  const command = commandOfShowKey(key);
  return command && isRenderOptionCommand(command) ? viewingAfterCommand(pointed, command) : pointed;
}
