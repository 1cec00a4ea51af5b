/** Works out a show's settings. A command-line flag overrides the show's `<env>`, which overrides the environment. */
import type { Diagnostic, Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Color, Show } from '../../../../schema/show/show.ts';
import type { Displays } from '../../../protocol/displays.ts';
import type { Fit, Settings, SlideGeometry } from '../../../protocol/session.ts';
import type { Variables } from '../../util/variables.ts';
import { autoRunsInKiosk } from './auto-run.ts';
import type { NetworkFlags } from './network-flags.ts';
import { resolveStereo } from './stereo-settings.ts';

/** The options from the command line. They apply to every show that is opened in this run. */
export interface ShowFlags {
  readonly slide?: SlideGeometry;
  readonly fit?: Fit;
  readonly clearColor?: Color;
  readonly autoRun?: boolean;
  readonly loop?: boolean;
  readonly stepSeconds?: number;
  readonly kiosk?: boolean;
  readonly idleSeconds?: number;
  readonly showCursor?: boolean;
  readonly cursor?: string;
  readonly eyePath?: string;
  /** This chooses the series of a scan that is opened by itself. */
  readonly series?: number;
  /** The name of a stereo mode, or `ON` or `OFF`. */
  readonly stereo?: string;
  readonly suppressEnvTags?: boolean;
  readonly allowRun?: boolean;
  readonly displays?: Displays;
  readonly network?: NetworkFlags;
}

export interface ResolvedSettings {
  readonly settings: Omit<Settings, 'cursorPicture' | 'eyePath'>;
  /**
   * The environment, overridden by the show's `<env>`. Use it only to expand `${NAME}`, and never pass it to a process.
   */
  readonly variables: Variables;
  readonly cursorName: string | null;
  readonly problems: readonly (Problem | Diagnostic)[];
}

const DEFAULT_SLIDE: SlideGeometry = { width: 0.325, height: 0.26, distance: 0.5 };
const KIOSK_IDLE_SECONDS = 60;

function parseMetres(text: string): number | null {
  const metres = Number.parseFloat(text.replace(',', '.'));
  return Number.isFinite(metres) && metres > 0 ? metres : null;
}

function parseSwitch(text: string): boolean | null {
  if (/^(on|yes|true|1)$/i.test(text)) return true;
  return /^(off|no|false|0)$/i.test(text) ? false : null;
}

export function resolveSettings(show: Show, flags: ShowFlags, environment: Variables): ResolvedSettings {
  const tags = flags.suppressEnvTags ? [] : show.env;
  const problems: (Problem | Diagnostic)[] = [];

  /** Reads a variable. An invalid value gets a warning, and the value next in precedence is used instead. */
  function variable<Value>(name: string, parse: (text: string) => Value | null, expected: string): Value | null {
    const fromTags = tags.filter((tag) => tag.name.toUpperCase() === name).reverse();
    for (const { value, at } of [...fromTags, { value: environment[name], at: null }]) {
      if (!value?.trim()) continue;
      const parsed = parse(value.trim());
      if (parsed !== null) return parsed;
      problems.push({
        code: 'bad-setting',
        severity: 'warning',
        message: `${name} cannot be "${value}", so it is ignored`,
        advice: `Give it ${expected}.`,
        ...(at && { file: show.file, ...at }),
      });
    }
    return null;
  }
  const metres = (name: string): number | null => variable(name, parseMetres, 'a length in metres, above 0');

  function slide(): SlideGeometry {
    const height = metres('OSG_SCREEN_HEIGHT') ?? DEFAULT_SLIDE.height;
    const width = show.ratio ? show.ratio * height : (metres('OSG_SCREEN_WIDTH') ?? DEFAULT_SLIDE.width);
    return { width, height, distance: metres('OSG_SCREEN_DISTANCE') ?? DEFAULT_SLIDE.distance };
  }

  for (const { value, at } of tags.filter(({ name }) => name.toUpperCase() === 'P3D_DEVICE')) {
    const [message, advice] = [
      'A show may not open a device, so P3D_DEVICE is ignored',
      `Start the player with --device ${value.trim()}`,
    ];
    problems.push({ code: 'device-needs-flag', severity: 'warning', message, advice, file: show.file, ...at });
  }

  const isOn = (name: string): boolean | null => variable(name, parseSwitch, 'ON or OFF');
  const kiosk = flags.kiosk ?? false;
  return {
    settings: {
      slide: flags.slide ?? slide(),
      fit: flags.fit ?? 'whole',
      stereo: resolveStereo(flags.stereo, variable, isOn, (problem) => problems.push(problem)),
      clearColor: flags.clearColor ?? [0, 0, 0, 1],
      autoRun: flags.autoRun || show.autoRun || (kiosk && autoRunsInKiosk(show, flags.stepSeconds)),
      loop: flags.loop || show.loop || kiosk,
      stepSeconds: flags.stepSeconds ?? 1,
      kiosk,
      ...(flags.network?.follow && { follows: true }),
      ...(flags.network?.devices?.some(({ sends }) => sends) && {
        sends: flags.network.forwardMouse ? 'mouse' : 'keys',
      }),
      idleSeconds: flags.idleSeconds ?? (kiosk ? KIOSK_IDLE_SECONDS : null),
      showCursor: flags.showCursor ?? variable('P3D_SHOW_CURSOR', parseSwitch, 'YES or NO') ?? true,
    },
    variables: Object.assign(
      Object.create(null),
      environment,
      Object.fromEntries(tags.map((tag) => [tag.name, tag.value])),
    ),
    cursorName: flags.cursor ?? variable('P3D_CURSOR', (name) => name, 'the name of a picture'),
    problems,
  };
}

/** The largest width or height of a rendered picture, or of a window in a display description. */
export const MAX_SIDE_PIXELS = 8192;
