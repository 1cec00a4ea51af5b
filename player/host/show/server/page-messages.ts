import type { RequestName } from '../../../protocol/requests.ts';
import type { PageMessage } from '../../../protocol/socket.ts';
import {
  type Check,
  isBoolean,
  isName,
  isNothing,
  isStep,
  isText,
  listOf,
  numbers,
  oneOf,
  optional,
  shaped,
} from '../../util/shapes.ts';
import { isDeviceInput, isRemoteCommand, isSnapshot } from './snapshot-shape.ts';

const ASKS: Record<RequestName, Check> = {
  session: isNothing,
  reload: isNothing,
  find: shaped({ name: isName, beside: optional(isName) }),
  movie: shaped({ url: isName, failed: optional(oneOf(true, false)) }),
  frames: shaped({ name: isName }),
  run: shaped({
    revision: Number.isInteger,
    places: listOf(shaped({ line: Number.isInteger, column: Number.isInteger })),
    agreed: optional(oneOf(true, false)),
  }),
  load: shaped({
    revision: Number.isInteger,
    name: isName,
    from: isStep,
  }),
  back: shaped({ toFirst: optional(oneOf(true, false)) }),
  report: shaped({
    code: isName,
    severity: oneOf('error', 'warning', 'note'),
    message: isText,
    advice: isText,
    file: isText,
    line: Number.isInteger,
    column: Number.isInteger,
  }),
  toggleFullScreen: isNothing,
  quit: isNothing,
  screenshot: shaped({ step: isName, offset: Number.isInteger, totalBytes: Number.isInteger, base64: isText }),
  position: shaped({
    revision: Number.isInteger,
    step: isStep,
    shown: isBoolean,
    autoRun: isBoolean,
    paused: isBoolean,
  }),
  record: shaped({ offset: Number.isInteger, keys: listOf(numbers(8)), last: isBoolean }),
  clock: isNothing,
  share: shaped({ revision: Number.isInteger, snapshot: isSnapshot }),
  follow: isNothing,
  order: isRemoteCommand,
  signal: isDeviceInput,
  remote: isNothing,
  picture: shaped({ revision: Number.isInteger, slide: Number.isInteger, base64: isText }),
  shelf: isNothing,
  browse: shaped({ folder: optional(isName) }),
  choose: isNothing,
  open: shaped({ location: isName }),
  thumbnail: shaped({ revision: Number.isInteger, base64: isText }),
  placePresenter: isNothing,
  edit: shaped({ line: Number.isInteger }),
  heartbeat: isNothing,
  pageFailed: shaped({ cause: isText }),
  takeUpdate: shaped({ step: isStep, autoRun: isBoolean }),
  leaveKiosk: isNothing,
};

/** A well-formed request; else only its id, so that it can be refused; else null. */
export function parsePageMessage(text: string): PageMessage | { readonly id: number } | null {
  let message: { id: number; request?: unknown; ask?: unknown };
  try {
    message = JSON.parse(text);
  } catch {
    return null;
  }
  if (!shaped({ id: Number.isSafeInteger })(message)) return null;
  const { id, request, ask } = message;
  const valid = typeof request === 'string' && Object.hasOwn(ASKS, request) && ASKS[request as RequestName](ask);
  return valid ? (message as PageMessage) : { id };
}
