/**
 * This table lists every request that a page can send to its host. A request's type, its validation and the signature
 * of its handlers all come from its row. To add a request, add a row; the compiler then names the missing handlers.
 */

import * as v from 'valibot';
import { finite, type Infer, integer, nothing, shortText, step } from './fields.ts';
import type { FoundFile, Movie, VolumeFileLink, VolumeFiles } from './files.ts';
import { DEVICE_INPUT, PAGE_COMMAND } from './input.ts';
import type { Listing, ShowList } from './interactive.ts';
import type { Typeset } from './media/typeset.ts';
import type { RemoteAddress, RunAnswer, Session } from './session.ts';
import type { Snapshot } from './snapshot.ts';
import { SNAPSHOT } from './snapshot-schema.ts';

interface Row {
  /** The host refuses the request as `bad-request` unless its argument passes this schema. */
  readonly ask: v.GenericSchema;
  /** The page trusts its host, so the answer has a type but no schema. */
  readonly answer: TypeOnly<unknown>;
  /**
   * This says which part of the host has the handler: `Host`, `InteractiveHost` or `kioskHandlers`.
   * A host without an `InteractiveHost` refuses that part's requests as `not-offered`.
   */
  readonly answeredBy: 'host' | 'interactive' | 'kiosk';
  /** An ordinary player's page may send any request. Each restricted kind of player must be allowed here. */
  readonly allowedIn: {
    /** If this is false, a kiosk refuses the request, so that a visitor cannot reach the machine through it. */
    readonly kiosk: boolean;
    /** If this is false, a player that follows another does nothing, and answers from `FOLLOWER_ANSWERS`. */
    readonly follower: boolean;
    /** If this is true, `SiteLink` answers the request in an exported site, which has no host. */
    readonly site: boolean;
  };
}

/** This carries a type into a row, and holds nothing at run time. */
interface TypeOnly<Type> {
  readonly type: Type;
}

const typeOnly = <Type>(): TypeOnly<Type> => ({}) as TypeOnly<Type>;

const pagePosition = v.object({
  revision: integer,
  step,
  /** This is false while the step loads and the previous one is still on the screen. */
  shown: v.boolean(),
  autoRun: v.boolean(),
  paused: v.boolean(),
});

export const REQUESTS = {
  // These requests read the show and its files.

  /** Returns the open show. If there is none yet, the answer waits until there is. */
  session: {
    ask: nothing,
    answer: typeOnly<Session>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Reads the show again and sends it to every page. If it cannot be read, the old version stays. */
  reload: {
    ask: nothing,
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: false, follower: true, site: true },
  },
  /** Finds a file that the show names, or that is named by the file whose `url` is `beside`. */
  find: {
    ask: v.object({ name: shortText, beside: v.optional(shortText) }),
    answer: typeOnly<FoundFile>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Converts the file at `url` if the browser cannot play it. `failed` says that the page has tried and could not. */
  movie: {
    ask: v.object({ url: shortText, failed: v.optional(v.boolean()) }),
    answer: typeOnly<Movie>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Lists the pictures of an `imagesequence`, in natural order. */
  frames: {
    ask: v.object({ name: shortText }),
    answer: typeOnly<FoundFile[]>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Lists the files of a `volume`. */
  findVolume: {
    ask: v.object({ name: shortText, options: shortText }),
    answer: typeOnly<VolumeFiles>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Finds a file that is named by the volume's file whose `url` is `beside`, such as the data of a header. */
  findVolumePart: {
    ask: v.object({ name: shortText, beside: shortText }),
    answer: typeOnly<VolumeFileLink>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Typesets a formula, a graph or a block of code. */
  typeset: {
    ask: v.variant('kind', [
      v.object({ kind: v.literal('math'), source: v.string(), display: v.boolean() }),
      v.object({ kind: v.literal('graph'), source: v.string(), themed: v.boolean() }),
      v.object({ kind: v.literal('code'), source: v.string(), language: v.string() }),
    ]),
    answer: typeOnly<Typeset>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },
  /** Passes a problem that the page has met to the host, which prints it on standard error. */
  report: {
    ask: v.object({
      code: shortText,
      severity: v.picklist(['error', 'warning', 'note']),
      message: v.string(),
      advice: v.string(),
      file: v.string(),
      line: integer,
      column: integer,
    }),
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** The playing page reports each change of position, so that another page can take its place. */
  position: {
    ask: pagePosition,
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: true },
  },

  // These requests carry out a show's actions.

  /**
   * Starts the commands at these places in the show.
   * If the outcome is `ask`, the page asks the user and sends the request again with `agreed`.
   */
  run: {
    ask: v.object({
      revision: integer,
      places: v.array(v.object({ line: integer, column: integer })),
      agreed: v.optional(v.boolean()),
    }),
    answer: typeOnly<RunAnswer>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: false, site: false },
  },
  /** Opens a show that this one names, leaving this one at `from`. If it cannot be read, nothing changes. */
  load: {
    ask: v.object({ revision: integer, name: shortText, from: step }),
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: false, site: true },
  },
  /**
   * Returns to the show that opened this one or, with `toFirst`, to the one that the user opened.
   * The answer is false if there is no such show.
   */
  back: {
    ask: v.object({ toFirst: v.optional(v.boolean()) }),
    answer: typeOnly<boolean>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: false, site: true },
  },

  // These requests act on the player's window, or save a file.

  /**
   * Makes the host's own window enter or leave the full screen.
   * In any other window the answer is false, and the page must do it itself.
   */
  toggleFullScreen: {
    ask: nothing,
    answer: typeOnly<boolean>(),
    answeredBy: 'host',
    allowedIn: { kiosk: false, follower: true, site: true },
  },
  /** Ends the player, or returns to the start screen if the player began there. */
  quit: {
    ask: nothing,
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: false, follower: true, site: true },
  },
  /** Sends the next part of a PNG of the step whose label is `step`. The last part is answered with the new path. */
  screenshot: {
    ask: v.object({ step: shortText, offset: integer, totalBytes: integer, base64: v.string() }),
    answer: typeOnly<string | null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /**
   * Sends the next part of a recorded camera path. Each key is a time, a position and a quaternion.
   * The last part is answered with the path of the new file.
   */
  record: {
    ask: v.object({ offset: integer, keys: v.array(v.pipe(v.array(finite), v.length(8))), last: v.boolean() }),
    answer: typeOnly<string | null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: false, follower: true, site: false },
  },

  // These requests connect the playing page with other windows, machines and devices.

  /** Returns the host's steady clock, in seconds. Times in a snapshot are on that clock while it travels. */
  clock: {
    ask: nothing,
    answer: typeOnly<number>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** The leading page sends what it shows, once somebody follows it. */
  share: {
    ask: v.object({ revision: integer, snapshot: SNAPSHOT }),
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Makes this page a follower. It gets the latest snapshot as the answer, and later ones as events. */
  follow: {
    ask: nothing,
    answer: typeOnly<Snapshot | null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Passes a remote command to the leading page. */
  order: {
    ask: PAGE_COMMAND,
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Passes the page's input to the OSC devices. */
  signal: {
    ask: DEVICE_INPUT,
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Returns the phone page's address, or null without `--remote`. */
  remote: {
    ask: nothing,
    answer: typeOnly<RemoteAddress | null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Answers the event `wants-picture` with a WebP picture of the slide. */
  picture: {
    ask: v.object({ revision: integer, slide: integer, base64: v.string() }),
    answer: typeOnly<null>(),
    answeredBy: 'host',
    allowedIn: { kiosk: true, follower: true, site: false },
  },

  // These requests need somebody at the machine.

  /** Lists the shows for the start screen. */
  shelf: {
    ask: nothing,
    answer: typeOnly<ShowList>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** Lists the folders and playable files in a folder, which by default is the working folder. */
  browse: {
    ask: v.object({ folder: v.optional(shortText) }),
    answer: typeOnly<Listing>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** Lets the user pick a show in the system's own dialog, and opens it. The answer is false if there is no dialog. */
  choose: {
    ask: nothing,
    answer: typeOnly<boolean>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** Opens the show at a path or an address, from the start screen. */
  open: {
    ask: v.object({ location: shortText }),
    answer: typeOnly<null>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** Answers the event `wants-thumbnail` with a JPEG of the first slide, for the list of recent shows. */
  thumbnail: {
    ask: v.object({ revision: integer, base64: v.string() }),
    answer: typeOnly<null>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** The presenter's window has opened, and asks to be moved to a screen of its own. */
  placePresenter: {
    ask: nothing,
    answer: typeOnly<null>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },
  /** Opens the show in the user's editor. */
  edit: {
    ask: v.object({ line: integer }),
    answer: typeOnly<null>(),
    answeredBy: 'interactive',
    allowedIn: { kiosk: false, follower: true, site: false },
  },

  // These requests keep a kiosk running. Outside a kiosk they do nothing.

  /** Answers the event `ping`, to show that the page is alive. */
  heartbeat: {
    ask: nothing,
    answer: typeOnly<null>(),
    answeredBy: 'kiosk',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** The page cannot go on, and asks for a new page in its place. */
  pageFailed: {
    ask: v.object({ cause: v.string() }),
    answer: typeOnly<null>(),
    answeredBy: 'kiosk',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** The page is ready for the show's new version, and will open it at this step. */
  takeUpdate: {
    ask: v.object({ step, autoRun: v.boolean() }),
    answer: typeOnly<null>(),
    answeredBy: 'kiosk',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
  /** Ends the kiosk. The page sends it for Ctrl+Alt+Shift+Q. */
  leaveKiosk: {
    ask: nothing,
    answer: typeOnly<null>(),
    answeredBy: 'kiosk',
    allowedIn: { kiosk: true, follower: true, site: false },
  },
} as const satisfies Record<string, Row>;

type Table = typeof REQUESTS;

export type RequestName = keyof Table;

/** This is the argument of a request. */
export type Ask<Name extends RequestName> = Infer<Table[Name]['ask']>;

export type Answer<Name extends RequestName> = Table[Name]['answer']['type'];

/** This selects the names of the requests whose rows match a pattern, such as `{ allowedIn: { site: true } }`. */
export type RequestsWith<Pattern> = { [Name in RequestName]: Table[Name] extends Pattern ? Name : never }[RequestName];

/** An object of this type has a handler for every one of the named requests. */
export type Handlers<Names extends RequestName> = {
  readonly [Name in Names]: (ask: Ask<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

/** These are all the handlers that one part of the host must have. */
export type HandlersOf<Part extends Row['answeredBy']> = Handlers<RequestsWith<{ answeredBy: Part }>>;

/** This says where a page stands in the show. */
export type PagePosition = Ask<'position'>;
