/** Reads and validates a display description, which gives the windows and screens of a video wall or a CAVE. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Vector3 } from 'three';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { type Corner, type Displays, type DisplayWindow, SQUARE, type Viewport } from '../../../protocol/displays.ts';
import { DISPLAYS_FOLDER } from '../../util/package-files.ts';
import { causeOf } from '../../util/problems.ts';
import { type DisplayElement, parseElements } from './display-elements.ts';
import { MAX_SIDE_PIXELS } from './settings.ts';

const VERSION = 1;
const MAX_VIEWPORTS = 64;
/**
 * A screen's corner may be two degrees off a right angle, to allow for errors of measurement. This is the sine of that.
 */
const MAX_SKEW = 0.035;
const ORIGIN: Vec3 = [0, 0, 0];

function screenOf(tag: DisplayElement, head: Vec3): Viewport['screen'] {
  const lowerLeft = tag.numbers<Vec3>('lower_left', [-1, 2, -1]);
  const lowerRight = tag.numbers<Vec3>('lower_right', [1, 2, -1]);
  const upperLeft = tag.numbers<Vec3>('upper_left', [-1, 2, 1]);
  const from = (point: Vec3): Vector3 => new Vector3(...point).sub(new Vector3(...lowerLeft));
  const [across, up] = [from(lowerRight), from(upperLeft)];
  if (Math.min(across.length(), up.length()) < 1e-4)
    tag.fail('Two corners of this screen are in one place', 'Give three different corners.');
  if (Math.abs(across.normalize().dot(up.normalize())) > MAX_SKEW) {
    tag.fail(
      'These corners make no right angle at lower_left',
      "Measure again. A projector's slant is mended by <keystone>.",
    );
  }
  if (from(head).dot(across.cross(up)) < 1e-4) {
    tag.fail(
      'The head is behind this screen, or in its plane',
      'Name the corners as the viewer sees them. X is right, Y ahead and Z up.',
    );
  }
  return { lowerLeft, lowerRight, upperLeft };
}

function keystoneOf(tag: DisplayElement): Viewport['keystone'] {
  const names = ['lower_left', 'lower_right', 'upper_right', 'upper_left'];
  const corners = SQUARE.map((fallback, index) => tag.numbers(names[index] ?? '', fallback, fallback));
  const turnsLeft = ([ax, ay]: Corner, index: number): boolean => {
    const [[bx, by], [cx, cy]] = [corners[(index + 1) % 4], corners[(index + 2) % 4]] as [Corner, Corner];
    return (bx - ax) * (cy - by) - (by - ay) * (cx - bx) > 0;
  };
  if (!corners.every(turnsLeft))
    tag.fail('These corners fold the picture', 'Give fractions of the viewport, from its lower left.');
  return corners as unknown as Viewport['keystone'];
}

function viewportOf(tag: DisplayElement, head: Vec3): Viewport {
  const { name = '', eye = 'both' } = tag.attributes;
  const area = tag.numbers<Viewport['area']>('area', [0, 0, 0.5, 1], [0, 0, 1, 1]);
  const [x, y, width, height] = area;
  if (Math.min(x, y) < 0 || Math.min(width, height) <= 0 || Math.max(x + width, y + height) > 1.001) {
    tag.fail(
      'This area does not lie within its window',
      'Give x, y, width and height as fractions, from the lower left.',
    );
  }
  if (eye !== 'left' && eye !== 'right' && eye !== 'both')
    return tag.fail(`eye cannot be "${eye}"`, 'Give left, right or both.');
  const [keystone, blend] = [tag.one('keystone'), tag.one('blend')];
  const fraction = (edge: string): number => blend?.number(edge, [0, 1], 0) ?? 0;
  const gamma = blend?.number('gamma', [0.1, 10], 2.2) ?? 1;
  return {
    name,
    area,
    eye,
    screen: screenOf(
      tag.one('screen') ?? tag.fail('This viewport has no <screen>', 'Add one, with its three corners.'),
      head,
    ),
    keystone: keystone ? keystoneOf(keystone) : SQUARE,
    blend: {
      left: fraction('left'),
      right: fraction('right'),
      bottom: fraction('bottom'),
      top: fraction('top'),
      gamma,
    },
  };
}

function windowOf(tag: DisplayElement, index: number, head: Vec3): DisplayWindow {
  const { name = `${index + 1}`, position, screen } = tag.attributes;
  if (!/^[\p{L}\d_-]+$/u.test(name)) tag.fail(`name cannot be "${name}"`, 'Use letters, digits, - and _.');
  const [width, height] = tag.numbers<Corner>('size', [1920, 1080], [1920, 1080]);
  if (![width, height].every((side) => Number.isInteger(side) && side > 0 && side <= MAX_SIDE_PIXELS)) {
    tag.fail(`size cannot be ${width} ${height}`, `Give whole pixels, up to ${MAX_SIDE_PIXELS}.`);
  }
  const viewports = tag.all('viewport').map((each) => viewportOf(each, head));
  if (viewports.length === 0 || viewports.length > MAX_VIEWPORTS)
    tag.fail(`This window has ${viewports.length} viewports`, `Give it from 1 to ${MAX_VIEWPORTS}.`);
  return {
    name,
    size: { width, height },
    position: position === undefined ? null : tag.numbers<Corner>('position', [1920, 0]),
    screen: screen === undefined ? null : Math.round(tag.number('screen', [0, 63])),
    viewports,
  };
}

function slideOf(tag: DisplayElement, head: Vec3): Displays['slide'] {
  const center = tag.numbers<Vec3>('center', [0, 2, 0]);
  if (center[1] <= head[1])
    tag.fail('The slide is not ahead of the head', "Give its center a larger Y than the head's.");
  const metres = (name: string): number => tag.number(name, [0.001, 1000]);
  return { center, height: metres('height'), width: tag.attributes.width === undefined ? null : metres('width') };
}

/** Throws an `UnreadableShowError` that gives the line of the first mistake. */
export function readDisplays(text: string, file: string): Displays {
  const root = parseElements(text, file);
  const { version = `${VERSION}` } = root.attributes;
  if (version !== `${VERSION}`)
    root.fail(`This player reads version ${VERSION}, not "${version}"`, 'Use a newer player.');
  const head = root.one('head')?.numbers<Vec3>('position', [0, 0, 1.7]) ?? ORIGIN;
  const [slide, tags] = [root.one('slide'), root.all('window')];
  if (tags.length === 0) root.fail('There is no <window>', 'Add one, with a <viewport> in it.');
  for (const kind of [tags, tags.flatMap((tag) => tag.all('viewport'))]) {
    const names = new Set<string | undefined>();
    for (const tag of kind.filter(({ attributes }) => attributes.name)) {
      if (names.has(tag.attributes.name))
        tag.fail(`Another ${tag.name} is named "${tag.attributes.name}"`, 'Rename one.');
      names.add(tag.attributes.name);
    }
  }
  return {
    head,
    slide: slide ? slideOf(slide, head) : null,
    windows: tags.map((tag, index) => windowOf(tag, index, head)),
  };
}

/**
 * Applies `--view`. It keeps only the window of that name, or else puts the viewport of that name in its own window.
 */
export function viewNamed(displays: Displays, name: string | undefined): Displays {
  if (name === undefined) return displays;
  const viewportWindows = displays.windows.flatMap(({ size, viewports }) =>
    viewports.map((viewport) => {
      const [, , width, height] = viewport.area;
      const own = {
        width: Math.max(1, Math.round(size.width * width)),
        height: Math.max(1, Math.round(size.height * height)),
      };
      return {
        name: viewport.name,
        size: own,
        position: null,
        screen: null,
        viewports: [{ ...viewport, area: [0, 0, 1, 1] as const }],
      };
    }),
  );
  const all = [...displays.windows, ...viewportWindows];
  const window = all.find((each) => each.name === name);
  if (window) return { ...displays, windows: [window] };
  const names = [...new Set(all.flatMap((each) => each.name || []))].join(', ');
  throw new ProblemError(
    'no-such-view',
    `The displays have no window or viewport named "${name}"`,
    `--view takes one of: ${names}.`,
  );
}

/** Reads a description from a file or, if there is no such file, the built-in description of that name. */
export async function displaysText(name: string): Promise<string> {
  const shipped = join(DISPLAYS_FOLDER, `${name}.xml`);
  try {
    return decodeText(await readFile(!existsSync(name) && existsSync(shipped) ? shipped : name));
  } catch (error) {
    const advice = 'Name a file, or one of wall-3x1, passive-stereo, cave and six-directions.';
    throw new ProblemError('file-unreadable', `Cannot read the displays ${name}: ${causeOf(error)}`, advice);
  }
}
