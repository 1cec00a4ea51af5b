import type { Diagnostic, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Work } from '../../protocol/events.ts';
import type { HandlersOf, PagePosition } from '../../protocol/requests.ts';
import type { KioskHooks } from './kiosk-requests.ts';
import type { OpenOptions, OpenShow } from './open-show.ts';
import type { CommandOptions } from './requests/commands.ts';

export interface HostOptions extends OpenOptions, CommandOptions {
  /** Hears each problem once for each reading of the show. By default they go to standard error. */
  readonly onProblem?: (problem: Problem | Diagnostic) => void;
  /** Hears how conversions get on. By default that goes to standard error. */
  readonly onWork?: (work: Work) => void;
  /** The page asks to quit. */
  readonly onQuit?: () => void;
  /** The page asks for, or to leave, the full screen. False when the owner has no window to do it with. */
  readonly onToggleFullScreen?: () => boolean | Promise<boolean>;
  /** The page has moved, or started or stopped. */
  readonly onPosition?: (position: PagePosition) => void;
  /** Each reading, once it has taken the place of the last. */
  readonly onRead?: (opened: OpenShow, location: string) => void;
  /** A file that a model names has been found at that path or address. */
  readonly onFoundBeside?: (place: string) => void;
  /** Without these, the host refuses the requests that need somebody at the machine. */
  readonly interactiveHandlers?: HandlersOf<'interactive'>;
  readonly kiosk?: KioskHooks;
  /** For screenshots and recorded paths. By default the working folder. */
  readonly screenshotFolder?: string;
  readonly pageFolder?: string;
}
