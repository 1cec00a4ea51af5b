/** The panel with which a viewer chooses a volume's preset, technique, window and cut. */
import '../styles/volume-controls.css';
import type { Box, Preset, Technique, ValueWindow } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import type { VolumeAdjustment } from '../../protocol/snapshot.ts';
import { element, plainButton } from '../dom/elements.ts';
import type { VolumeObject } from './shown-volumes.ts';
import { createSpanSlider } from './span-slider.ts';
import { TECHNIQUE_NAMES } from './volume-keys.ts';

export interface VolumeControls {
  /** Shows the settings with which a volume was last drawn. Null hides the panel. */
  show(volume: VolumeObject | null): void;
}

const PRESET_NAMES: Readonly<Record<Preset, string>> = {
  bone: 'Bone',
  'soft-tissue': 'Soft tissue',
  lung: 'Lung',
  mri: 'MRI',
};
const TECHNIQUES: readonly Technique[] = ['light', 'isosurface', 'mip', 'slice'];
const CUTS = [
  ['Cut from the sides', 'Cut from the left', 'Cut from the right'],
  ['Cut from front and back', 'Cut from the front', 'Cut from the back'],
  ['Cut from below and above', 'Cut from below', 'Cut from above'],
] as const;

/** Returns the ends of the window's slider. They take in the preset's window, but not a few values that lie far out. */
function windowLimits({ content: { sources, values } }: VolumeObject, preset: Preset | null): ValueWindow {
  const { range, suggestion } = sources.voxels;
  const [low, high] = suggestion.window;
  const ends = [
    Math.max(range[0], low - (high - low)),
    Math.min(range[1], high + (high - low)),
    ...(preset ? sources.shading.windowOf(preset) : values.own.window),
  ];
  return [Math.min(...ends), Math.max(...ends)];
}

export function createControls(player: Player): VolumeControls {
  let volume: VolumeObject | null = null;
  let shownKey = '';
  const adjust = (by: VolumeAdjustment | null): void => {
    if (volume) player.adjustVolume(volume.object.id, (before) => (by ? { ...before, ...by } : {}));
  };
  const choices = <Name extends string>(
    names: readonly (readonly [Name, string])[],
    choose: (name: Name) => void,
  ): Map<Name, HTMLElement> =>
    new Map(names.map(([name, label]) => [name, plainButton(label, label, () => choose(name))]));
  const presets = choices(Object.entries(PRESET_NAMES) as [Preset, string][], (preset) =>
    adjust({ preset, window: undefined, level: undefined }),
  );
  const techniques = choices(
    TECHNIQUES.map((name) => [name, TECHNIQUE_NAMES[name]] as const),
    (technique) => adjust({ technique, techniqueSteps: 0 }),
  );
  const windowSlider = createSpanSlider('Window', ['Low end of the window', 'High end of the window'], (window) =>
    adjust({ window }),
  );
  const cuts = CUTS.map(([title, ...ends], axis) =>
    createSpanSlider(
      title,
      ends,
      ([low, high]) =>
        volume && adjust({ region: volume.content.region.with(axis, low).with(axis + 3, high) as unknown as Box }),
    ),
  );
  const group = (label: string, buttons: Map<string, HTMLElement>): HTMLElement =>
    element('div', { class: 'choices', role: 'group', 'aria-label': label }, ...buttons.values());
  const summary = element('summary', { class: 'eyebrow' }, 'Volume');
  summary.addEventListener('mousedown', (event) => event.preventDefault());
  summary.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation(),
  );
  const panel = element(
    'details',
    { class: 'panel volume-controls', hidden: '' },
    summary,
    group('Preset', presets),
    group('Technique', techniques),
    windowSlider.element,
    ...cuts.map((cut) => cut.element),
    plainButton('Reset', 'Reset the volume', () => adjust(null)),
  );
  // On a narrow screen, the open panel would cover the volume.
  panel.open = innerWidth > innerHeight;
  (document.getElementById('overlay-canvas') ?? player.stage.renderer.webgl.domElement).after(panel);

  return {
    show(next) {
      volume = next;
      const shading = next?.content.drawn?.shading;
      panel.hidden = !shading;
      const key = `${next?.group.id} ${next?.content.drawn?.key}`;
      if (!next || !shading || key === shownKey) return;
      shownKey = key;
      for (const [name, button] of [...presets, ...techniques])
        button.setAttribute('aria-pressed', `${name === shading.preset || name === shading.technique}`);
      const limits = windowLimits(next, shading.preset);
      const decimals = Math.max(0, Math.min(20, 2 - Math.floor(Math.log10(limits[1] - limits[0]))));
      windowSlider.show(shading.window, limits, (value) => `${Number(value.toFixed(decimals))}`.replace('-', '−'));
      const { region } = next.content;
      for (const [axis, cut] of cuts.entries())
        cut.show([region[axis] ?? 0, region[axis + 3] ?? 1], [0, 1], (share) => `${Math.round(100 * share)}%`);
    },
  };
}
