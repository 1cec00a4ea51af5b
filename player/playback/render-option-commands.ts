import type { KeyName, Show } from '../../schema/show/show.ts';
import { commandOfShowKey, type KeyCommand } from '../keymap.ts';
import type { RenderOptions, SlidePointer, Viewing, VolumeAdjustment } from '../protocol/snapshot.ts';
import { DEFAULT_RENDER_OPTIONS } from '../scene/render-options.ts';
import type { Effect } from '../timeline/state.ts';
import { hasStep, objectsAt } from '../timeline/steps/steps.ts';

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

type Change = (viewing: Viewing) => Partial<RenderOptions>;

/** Makes the handler of a key that adjusts every volume of the step, given the pointer's height. */
function adjusting(adjust: (height: number, before: VolumeAdjustment) => VolumeAdjustment): Change {
  return ({ look: { volumes }, pointer }) => {
    const adjusted = Object.entries(volumes ?? {}).map(([id, own]) => [
      id,
      { ...own, ...adjust(heightOf(pointer), own) },
    ]);
    return volumes ? { volumes: Object.fromEntries(adjusted) } : {};
  };
}

const cycling = (by: number): Change =>
  adjusting((_, { techniqueSteps = 0 }) => ({ techniqueSteps: techniqueSteps + by }));

/** A show's `v` and `d` mean what they do in Present3D if the step has a volume. A person's never do. */
const SHOW_KEYS_FOR_VOLUMES: ReadonlyMap<KeyName, Change> = new Map([
  ['v', cycling(1)],
  [
    'd',
    adjusting((height) => {
      const sampleRatio = Math.max(1e-3, (2 - 2 * height) ** 3);
      return { sampleRatio, sampleDensity: 1 / (512 * sampleRatio) };
    }),
  ],
]);

/** The handlers of the keymap's commands that change how models and volumes are drawn. Each returns the options that it changes. */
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
  'volume-technique': cycling(-1),
  'volume-cutoff': adjusting((height) => ({ cutoff: height ** 2, level: height })),
  'volume-alpha': adjusting((height) => ({ alpha: 2 * (1 - height ** 2) })),
  'volume-exterior': adjusting((height) => ({ exteriorTransparencyFactor: 1 - height })),
} satisfies Partial<Record<KeyCommand, Change>>;

export type RenderOptionCommand = keyof typeof RENDER_OPTION_CHANGES;

export function isRenderOptionCommand(command: KeyCommand): command is RenderOptionCommand {
  return command in RENDER_OPTION_CHANGES;
}

function changed(viewing: Viewing, change: Change): Viewing {
  return { ...viewing, look: { ...viewing.look, ...change(viewing) } };
}

export function viewingAfterCommand(viewing: Viewing, command: RenderOptionCommand): Viewing {
  return changed(viewing, RENDER_OPTION_CHANGES[command]);
}

/** Returns what a key does to the render options when the show presses it, or null if it means something else. */
export function changeOfShowKey({ look }: Viewing, key: KeyName): Change | null {
  const command = commandOfShowKey(key);
  const usual = command && isRenderOptionCommand(command) ? RENDER_OPTION_CHANGES[command] : null;
  return (look.volumes && SHOW_KEYS_FOR_VOLUMES.get(key)) ?? usual;
}

/**
 * Entering a step puts the light back, and forgets the adjustments of the volumes that it does not show. A key that the
 * show presses may move the pointer and change an option.
 */
export function viewingAfterEffect(show: Show, viewing: Viewing, effect: Effect): Viewing {
  if (effect.type === 'entered') {
    const { volumes: before, ...look } = { ...viewing.look, light: DEFAULT_RENDER_OPTIONS.light };
    const objects = hasStep(show, effect.step) ? objectsAt(show, effect.step) : [];
    const volumes = objects.flatMap(({ kind, id }) => (kind === 'volume' ? [[id, before?.[id] ?? {}]] : []));
    return {
      ...viewing,
      lookBefore: viewing.look,
      look: volumes.length > 0 ? { ...look, volumes: Object.fromEntries(volumes) } : look,
    };
  }
  if (effect.type !== 'press' || effect.press.forwardToDevices) return viewing;
  const { key, x, y } = effect.press;
  const pointed = { ...viewing, pointer: { x: x ?? viewing.pointer.x, y: y ?? viewing.pointer.y } };
  const change = changeOfShowKey(viewing, key);
  return change ? changed(pointed, change) : pointed;
}
