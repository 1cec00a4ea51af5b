/** Defines the `p3d` commands. Each command's module is loaded only when it runs, so that a show starts quickly. */
import { Command, CommanderError } from 'commander';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { ExportOptions } from '../export/export-context.ts';
import { FROM_DESKTOP_FLAG, type Play } from '../shell/play-request.ts';
import type { BrokerFlags } from '../show/settings/network-flags.ts';
import { withMacFolders } from '../util/find-program.ts';
import { packageVersion } from '../util/package-files.ts';
import { printProblem, UnreadableShowError } from '../util/problems.ts';
import { placementsOf } from '../windows/display-windows.ts';
import { isPlaced, type WindowRectangle } from '../windows/screens.ts';
import type { CheckOptions } from './check.ts';
import {
  addBrokerOptions,
  addDisplayOptions,
  addNetworkOptions,
  type DisplayAndNetworkOptions,
  displayAndNetworkFlagsOf,
  displaysOf,
  parseBroker,
} from './network-options.ts';
import {
  addAppearanceOptions,
  addKioskOptions,
  addSeriesOption,
  addStillRequest,
  addTimingOptions,
  addViewingOptions,
  parseRate,
  parseRectangle,
  parseScreen,
  parseSeconds,
  parseSize,
  type ShowOptions,
  showFlagsOf,
} from './options.ts';
import { rewriteArguments } from './present3d-arguments.ts';
import type { RenderFlags } from './render.ts';
import type { SetupOptions } from './setup.ts';

interface PlayOptions extends ShowOptions, DisplayAndNetworkOptions {
  readonly window?: WindowRectangle;
  readonly screen?: number;
  readonly span?: boolean;
  readonly watch: boolean;
  readonly fromDesktop?: boolean;
  readonly print?: string;
  readonly html?: string;
  readonly allowOutside?: boolean;
}

const USAGE_STATUS = 2;
const ALLOW_OUTSIDE = ['--allow-outside', "export files from outside the show's folder without asking"] as const;

const AFTER_HELP = `
Examples:
  p3d talk.p3d                          play full screen; ? lists the keys, Escape quits
  p3d talk.p3d --window 0 0 1280 720    play in a window
  p3d talk.p3d -a -d 8 --loop           run by itself, eight seconds a step
  p3d talk.md                           play a Markdown file as a show
  p3d --kiosk panel.p3d                 play unattended, for weeks
  p3d render talk.p3d --at 2.1@0.5 --size 1280x720 --out shots

Environment:
  P3D_BROWSER        the Chromium, Chrome or Edge to use
  P3D_BROWSER_FLAGS  more flags for it
  OSG_FILE_PATH      more folders to look for a show's files in

Present3D's tuning flags are accepted, and ignored with a note.`;

function createProgram(play: Play, setStatus: (status: number) => void, appCommand?: readonly string[]): Command {
  const program = new Command('p3d')
    .description('Plays 3D presentations written in the language of Present3D.')
    .usage('[SHOW] [options]\n       p3d COMMAND SHOW [options]')
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError('Run with --help to see what is accepted.')
    .addHelpText('after', AFTER_HELP)
    .argument(
      '[SHOW]',
      "a show, model, picture, movie or scan, as a file or an http(s) address, or a scan's folder; without one, the start screen",
    )
    .option('--window <X Y W H>', 'play in a window of that place and size, not full screen', parseRectangle)
    .option('--allow-run', "run the show's commands without asking")
    .option('--no-watch', 'do not reload when the show or its files are saved')
    .option(FROM_DESKTOP_FLAG, 'open the show as a double click does: in a window, which also shows a failure')
    .option('--span', 'one window across two screens, for split stereo')
    .option('--screen <N>', 'play on that screen, counting from 0', parseScreen);
  addNetworkOptions(addAppearanceOptions(addKioskOptions(addTimingOptions(program))))
    .option('--print <NAME>', 'export NAME.pdf instead of playing; for NAME.png, a picture of each slide')
    .option('--html <NAME>', 'export a web site, in the folder NAME')
    .option(...ALLOW_OUTSIDE)
    .version(packageVersion(), '--version', 'print the version')
    .action(async (show: string | undefined, options: PlayOptions) => {
      const name = options.html ?? options.print;
      if (show === undefined && (name !== undefined || options.kiosk)) program.error('error: name a show');
      if (show !== undefined && name !== undefined) {
        const { printSlides } = await import('./print.ts');
        return printSlides(show, showFlagsOf(options), {
          name,
          site: options.html !== undefined,
          size: options.window,
          allowOutside: options.allowOutside,
        });
      }
      const flags = { ...showFlagsOf(options), ...(await displayAndNetworkFlagsOf(options)) };
      const given = { rectangle: options.window, screen: options.screen, span: options.span };
      const described = flags.displays && !isPlaced(given) && placementsOf(flags.displays)[0];
      const { watch, fromDesktop } = options;
      setStatus(await play({ location: show, flags, placement: described || given, watch, fromDesktop }));
    });

  const command = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<SHOW>', "a file, an http(s) address, or a scan's folder");

  const render = command('render', 'draw moments of a show as PNG pictures')
    .requiredOption('--out <DIR>', 'the folder for the pictures, each named WHEN.png')
    .option(
      '--at <WHEN>',
      'SLIDE.LAYER@SECONDS, from 1, or @SECONDS into auto-run; repeat for more (default: every step)',
      addStillRequest,
    )
    .option('--settled', 'draw each step once its fades have ended')
    .option('--size <WxH>', "in pixels (default: the slide's shape, 1080 high)", parseSize);
  addDisplayOptions(addAppearanceOptions(addTimingOptions(render))).action(
    async (show: string, options: ShowOptions & RenderFlags & DisplayAndNetworkOptions) => {
      const { displays } = await displaysOf(options);
      await (await import('./render.ts')).render(show, { ...showFlagsOf(options), displays }, options);
    },
  );

  const exporting = command('export', 'make a PDF, a video or a web site of a show')
    .requiredOption('--out <TARGET>', 'NAME.pdf, NAME.mp4, or a folder for the site')
    .option('--steps', 'in a PDF, a page for each step rather than each slide')
    .option('--size <WxH>', "of the frames, or the PDF's pictures (default: the slide's shape, 1080 high)", parseSize)
    .option('--fps <RATE>', 'frames a second (default: 30)', parseRate)
    .option('--seconds <SECONDS>', "the video's length (default: once through the show)", parseSeconds)
    .option(...ALLOW_OUTSIDE);
  addAppearanceOptions(addTimingOptions(exporting)).action(async (show: string, options: ShowOptions & ExportOptions) =>
    (await import('./export.ts')).exportShow(show, showFlagsOf(options), options),
  );

  const check = command('check', 'list what is wrong with a show and its files; status 1 on an error')
    .option('--strict', 'status 1 on a warning too')
    .option('--all', 'list every repeat in full')
    .option('--json', 'print the findings as JSON');
  addViewingOptions(check).action(async (show: string, options: ShowOptions & CheckOptions) =>
    setStatus(await (await import('./check.ts')).check(show, showFlagsOf(options), options)),
  );

  const info = command(
    'info',
    "outline a show, or give a model's tree and counts, or a scan's size, spacing and values",
  );
  addSeriesOption(addTimingOptions(info))
    .option('--find <PATTERN>', "list a model's nodes whose name or type holds it; status 1 if there are none")
    .action(async (show: string, options: ShowOptions & { find?: string }) =>
      setStatus(await (await import('./info.ts')).info(show, showFlagsOf(options), options.find)),
    );
  addBrokerOptions(program.command('status'))
    .description('list the players that report to a broker; status 1 if one is lost')
    .argument('<ADDRESS>', 'mqtt://HOST:PORT', parseBroker)
    .option('--json', 'print the list as JSON')
    .action(async (address: string, options: BrokerFlags) =>
      setStatus(await (await import('./status.ts')).status(address, options)),
    );

  program
    .command('new')
    .description('start a new show in a folder')
    .argument('<DIR>', 'a new or empty folder')
    .action(async (folder: string) => (await import('./new.ts')).newShow(folder));

  const setup = program
    .command('setup')
    .description('make .p3d files open on a double click, for this user')
    .usage('[--remove]\n       p3d setup --kiosk SHOW [-- FLAGS]')
    .argument('[FLAGS...]', 'more flags for the kiosk, after --')
    .option('--kiosk [SHOW]', 'instead, start that show as a kiosk at log-in')
    .option('--remove', 'undo both; with --kiosk, only that')
    .action(async (flags: string[], options: Pick<SetupOptions, 'kiosk' | 'remove'>) => {
      const { kiosk, remove } = options;
      if (kiosk === true && !remove) setup.error('error: name a show after --kiosk');
      if (flags.length > 0 && typeof kiosk !== 'string') setup.error('error: only --kiosk SHOW takes more arguments');
      if (typeof kiosk === 'string') await checkKioskFlags(kiosk, flags);
      await (await import('./setup.ts')).setup({ ...options, flags, appCommand });
    });

  program
    .command('lsp')
    .description('serve an editor, by the Language Server Protocol on standard input and output')
    .option('--stdio', 'accepted, as editors pass it')
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async () => (await import('../interactive/lsp/server.ts')).serveEditor());
  return program;
}

/** Parses a kiosk's flags without playing, so that a mistake in them does not wait for the next log-in. */
async function checkKioskFlags(show: string, flags: readonly string[]): Promise<void> {
  const program = createProgram(
    async () => 0,
    () => {},
  );
  program.hook('preAction', () => {
    const { print, html } = program.opts<PlayOptions>();
    if ((print ?? html) !== undefined) program.error('error: a kiosk does not export; leave out --print and --html');
  });
  await program.parseAsync(rewriteArguments([show, ...flags]).words, { from: 'user' });
}

/** Runs a command line and returns its exit status. The desktop app passes the command that starts it. */
export async function runProgram(argv: readonly string[], play: Play, appCommand?: readonly string[]): Promise<number> {
  if (process.platform === 'darwin') process.env.PATH = withMacFolders(process.env.PATH);
  const { words, ignored } = rewriteArguments(argv);
  for (const flag of ignored) {
    printProblem({
      code: 'flag-ignored',
      severity: 'note',
      message: `Present3D's ${flag} has no effect here`,
      advice: '',
    });
  }
  let status = 0;
  try {
    await createProgram(
      play,
      (given) => {
        status = given;
      },
      appCommand,
    ).parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode && USAGE_STATUS;
    // The diagnostics of an unreadable show have already been printed by the code that opened it.
    if (!(error instanceof UnreadableShowError)) printFailure(error);
    return 1;
  }
}

export function printFailure(error: unknown): void {
  const advice = 'If the cause is not plain, please report it. P3D_DEBUG=1 prints where it happened.';
  printProblem(problemOf(error, { code: 'failed', message: 'Cannot go on', advice }));
  if (process.env.P3D_DEBUG) console.error(error);
}
