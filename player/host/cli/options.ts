/** Defines the flags that several commands share, and parses the values of flags. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Color } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { Fit, SlideGeometry } from '../../protocol/session.ts';
import { STEREO_MODES } from '../../protocol/stereo.ts';
import { parseWhen } from '../../timeline/steps/when.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { MAX_SIDE_PIXELS } from '../show/settings/settings.ts';
import { matchName, STEREO_FLAG_VALUES } from '../show/settings/stereo-settings.ts';
import type { WindowRectangle } from '../windows/screens.ts';
import type { StillRequest } from './render.ts';

/** The values that commander parses from the flags defined below. */
export interface ShowOptions {
  readonly a?: boolean;
  readonly d?: number;
  readonly s?: SlideGeometry;
  readonly p?: string;
  readonly loop?: boolean;
  readonly kiosk?: boolean;
  readonly allowRun?: boolean;
  readonly idle?: number;
  readonly fit?: Fit;
  readonly clearColor?: Color;
  readonly stereo?: string;
  readonly suppressEnvTags?: boolean;
  readonly showCursor?: boolean;
  readonly cursor?: string;
  readonly series?: number;
}

function requireValid(condition: unknown, expected: string): asserts condition {
  if (!condition) throw new InvalidArgumentError(`Expected ${expected}.`);
}

/** Splits text into numbers. A word that is not a finite number becomes NaN, so that every comparison with it fails. */
function numbersIn(text: string): number[] {
  return (text.match(/[^\s,]+/g) ?? []).map((word) => (Number.isFinite(Number(word)) ? Number(word) : Number.NaN));
}

export function parseRate(text: string): number {
  const [frames = 0, seconds = 1] = text.replace(',', '.').split('/').map(Number);
  requireValid(
    frames / seconds >= 0.01 && frames / seconds <= 240,
    'frames a second up to 240, such as 25 or 30000/1001',
  );
  return frames / seconds;
}

export function parseSeconds(text: string): number {
  const [seconds = 0, ...rest] = numbersIn(text);
  requireValid(seconds > 0 && rest.length === 0, 'a number of seconds above 0, such as 2.5');
  return seconds;
}

function parseSlide(text: string): SlideGeometry {
  const [width = 0, height = 0, distance = 0, ...rest] = numbersIn(text);
  requireValid(
    width > 0 && height > 0 && distance > 0 && rest.length === 0,
    'three lengths in metres, such as 0.48 0.27 0.5',
  );
  return { width, height, distance };
}

function parseColor(text: string): Color {
  const [red = -1, green = -1, blue = -1, alpha = 1, ...rest] = numbersIn(text);
  const color = [red, green, blue, alpha] as const;
  requireValid(color.every((part) => part >= 0 && part <= 1) && rest.length === 0, 'three or four numbers from 0 to 1');
  return color;
}

function parseStereo(text: string): string {
  const mode = matchName(STEREO_FLAG_VALUES, text);
  requireValid(mode, `one of ${STEREO_FLAG_VALUES.join(', ')}`);
  return mode;
}

export function parseRectangle(text: string): WindowRectangle {
  const numbers = numbersIn(text);
  const [left = 0, top = 0, width = 0, height = 0] = numbers;
  const whole = numbers.length === 4 && numbers.every(Number.isInteger);
  requireValid(whole && width > 0 && height > 0, 'four whole numbers of pixels, such as 0 0 1280 720');
  return { left, top, width, height };
}

export function parseScreen(text: string): number {
  requireValid(/^\d+$/.test(text), "a screen's number, from 0");
  return Number(text);
}

function parseSeries(text: string): number {
  requireValid(/^[1-9]\d*$/.test(text), "a series' rank by size, from 1");
  return Number(text);
}

export function parseSize(text: string): Size {
  const [, width = 0, height = 0] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  const fits = Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE_PIXELS;
  requireValid(fits, `WIDTHxHEIGHT in pixels, such as 1280x720, each at most ${MAX_SIDE_PIXELS}`);
  return { width, height };
}

export function addStillRequest(name: string, earlier: readonly StillRequest[] = []): StillRequest[] {
  const when = parseWhen(name);
  requireValid(when, 'SLIDE.LAYER@SECONDS, counting from 1, such as 2.1@0.5; or @SECONDS into auto-run');
  return [...earlier, { name, when }];
}

export function addTimingOptions(command: Command): Command {
  return command
    .option('-a', 'start auto-run')
    .option('-d <SECONDS>', 'how long auto-run stays on a step that has no duration (default: 1)', parseSeconds)
    .option('--loop', 'go on from the last step to the first');
}

export function addKioskOptions(command: Command): Command {
  return command
    .option('--kiosk', 'play unattended: looping, locked and self-healing; Ctrl+Alt+Shift+Q quits')
    .option(
      '--idle <SECONDS>',
      'reset the view and resume auto-run so long after the last input (default in a kiosk: 60)',
      parseSeconds,
    );
}

export function addSeriesOption(command: Command): Command {
  return command.option(
    '--series <N>',
    'of a DICOM folder that is opened by itself, the Nth largest series',
    parseSeries,
  );
}

/** Adds the flags that affect the position and the stereo depth of objects, which `p3d check` needs too. */
export function addViewingOptions(command: Command): Command {
  return addSeriesOption(command)
    .option('-s <W H D>', "the slide's width, height and distance, in metres (default: 0.325 0.26 0.5)", parseSlide)
    .option('--stereo [MODE]', `stereo, as ${STEREO_MODES.join(', ')}; or OFF`, parseStereo)
    .option('--suppressEnvTags', "ignore the show's <env> tags");
}

export function addAppearanceOptions(command: Command): Command {
  return (
    addViewingOptions(command)
      .addOption(
        new Option('--fit <HOW>', 'how the slide meets a window of another shape').choices([
          'whole',
          'extend',
          'stretch',
        ]),
      )
      .option('--clear-color <R G B A>', 'the colour behind slides that set none, from 0 to 1', parseColor)
      .option('-p <PATHFILE>', 'move the eye along a path file')
      .option('--hide-cursor', 'hide the pointer')
      .option('--show-cursor', 'show the pointer, whatever the show says')
      .option('--cursor <FILE>', 'a picture for the pointer')
      // Of `--hide-cursor` and `--show-cursor`, the later one wins.
      .on('option:hide-cursor', () => command.setOptionValue('showCursor', false))
  );
}

export function showFlagsOf(options: ShowOptions): ShowFlags {
  const { a, d, s, p, loop, fit, clearColor, stereo, suppressEnvTags, showCursor, cursor } = options;
  return {
    autoRun: a,
    stepSeconds: d,
    slide: s,
    eyePath: p,
    loop,
    kiosk: options.kiosk,
    allowRun: options.allowRun,
    idleSeconds: options.idle,
    fit,
    clearColor,
    stereo,
    suppressEnvTags,
    showCursor,
    cursor,
    series: options.series,
  };
}
