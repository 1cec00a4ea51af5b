import type { Diagnostic, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Work } from '../../protocol/events.ts';
import type { HandlersOf, PagePosition } from '../../protocol/requests.ts';
import type { AccessibleFile } from './files/file-access.ts';
import type { KioskHooks } from './kiosk-requests.ts';
import type { OpenOptions, OpenShow } from './open-show.ts';
import type { CommandOptions } from './requests/commands.ts';

/** Whoever starts a host configures it, and hears from it, through these options. */
export interface HostOptions extends OpenOptions, CommandOptions {
  /** This receives each problem once for each reading of the show. By default, problems go to standard error. */
  readonly onProblem?: (problem: Problem | Diagnostic) => void;
  /** This receives the progress of conversions. By default, it goes to standard error. */
  readonly onWork?: (work: Work) => void;
  /** This is called when the page asks to quit. */
  readonly onQuit?: () => void;
  /**
   * This is called when the page asks to enter or leave the full screen. It returns false if it has no window to do
   * that with.
   */
  readonly onToggleFullScreen?: () => boolean | Promise<boolean>;
  /** This is called when the page moves to another step, or starts or stops playing. */
  readonly onPosition?: (position: PagePosition) => void;
  /** This is called after each reading of a show, once it has replaced the previous one. */
  readonly onRead?: (opened: OpenShow, location: string) => void;
  /** This is called with each file that a model or an SVG names, once it has been found. */
  readonly onFoundBeside?: (file: AccessibleFile) => void;
  /** Without these, the host refuses the requests that need somebody at the machine. */
  readonly interactiveHandlers?: HandlersOf<'interactive'>;
  readonly kiosk?: KioskHooks;
  /** Screenshots and recorded paths are saved here. The default is the working folder. */
  readonly screenshotFolder?: string;
  /** The built page is served from here. The default is the package's own page. */
  readonly pageFolder?: string;
}
