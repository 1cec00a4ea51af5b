/**
 * This is the HTTP API of `--remote`, which the phone page uses and docs/control.md describes. A request is
 * `api/ACTION?QUERY`. No action presses a key, so a remote control cannot reach an editor, a file, a menu or a command.
 */
import * as v from 'valibot';
import type { Show } from '../../../schema/show/show.ts';
import { hasStep } from '../../timeline/steps/steps.ts';
import type { RemoteCommand } from '../input.ts';

/** This is the answer to `api/state`. Slides and layers count from 1. */
export interface RemoteState {
  readonly version: 1;
  /** The revision changes whenever the show does. */
  readonly revision: number;
  readonly show: string;
  readonly slide: number;
  readonly layer: number;
  readonly slides: number;
  readonly layers: number;
  readonly notes: string;
  readonly paused: boolean;
  readonly autoRun: boolean;
  readonly black: boolean;
}

/** This is the answer to `api/slides`. */
export interface RemoteSlides {
  readonly slides: readonly { readonly title: string; readonly layers: number }[];
}

/** Such a schema checks an action's query, and turns it into the command for the page. */
type Action = v.GenericSchema<unknown, RemoteCommand>;

/** Reads a number from the query. One that is missing or empty is `fallback`, or is refused if there is none. */
function parameter(name: string, min: number, max: number, fallback = Number.NaN): v.GenericSchema<unknown, number> {
  return v.pipe(
    v.optional(v.string(), ''),
    v.transform((text) => (text ? Number(text) : fallback)),
    v.check((value) => value >= min && value <= max, `${name} must be from ${min} to ${max}`),
  );
}

function action<Entries extends v.ObjectEntries>(
  query: Entries,
  toCommand: (values: v.InferOutput<v.ObjectSchema<Entries, undefined>>) => RemoteCommand,
): Action {
  return v.pipe(v.object(query), v.transform(toCommand));
}

const plain = (command: RemoteCommand): Action => action({}, () => command);

const onOrOff = (type: 'pause' | 'auto-run' | 'black'): Action =>
  action({ on: parameter('on', 0, 1, 1) }, ({ on }) => ({ type, on: on > 0 }));

/** This table lists the actions that control a show. The steps that `go` accepts depend on the show. */
function actionsFor(show: Show): Readonly<Record<string, Action>> {
  return {
    next: plain({ type: 'next' }),
    previous: plain({ type: 'previous' }),
    'next-slide': plain({ type: 'next-slide' }),
    'previous-slide': plain({ type: 'previous-slide' }),
    first: plain({ type: 'first' }),
    last: plain({ type: 'last' }),
    restart: plain({ type: 'restart' }),
    home: plain({ type: 'home' }),
    pause: onOrOff('pause'),
    'auto-run': onOrOff('auto-run'),
    black: onOrOff('black'),
    turn: action({ x: parameter('x', -2, 2, 0), y: parameter('y', -2, 2, 0) }, (by) => ({ type: 'turn', by })),
    zoom: action({ factor: parameter('factor', 0.1, 10) }, ({ factor }) => ({ type: 'zoom', factor })),
    go: v.pipe(
      v.object({ slide: parameter('slide', 1, show.slides.length), layer: parameter('layer', 1, 1e6, 1) }),
      v.transform(({ slide, layer }) => ({ type: 'go' as const, step: { slide: slide - 1, layer: layer - 1 } })),
      v.check(({ step }) => hasStep(show, step), 'the show has no such step'),
    ),
  };
}

/** Returns the command that an action asks for, or the HTTP status and the message with which it is refused. */
export function parseAction(
  name: string,
  query: URLSearchParams,
  show: Show,
): { readonly command: RemoteCommand } | { readonly status: 400 | 404; readonly error: string } {
  const actions = actionsFor(show);
  const schema = Object.hasOwn(actions, name) ? actions[name] : undefined;
  if (!schema) return { status: 404, error: 'no such action' };
  // If a parameter is repeated, its first value counts.
  const result = v.safeParse(schema, Object.fromEntries([...query].reverse()), { abortEarly: true });
  return result.success ? { command: result.output } : { status: 400, error: result.issues[0].message };
}
