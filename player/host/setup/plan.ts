/** `p3d setup` first plans what to do on one kind of system. A plan is plain data, so it can be tested on any. */
import type { Variables } from '../util/variables.ts';

/** Every text file of a plan says this in a comment, with the version of its layout. */
export const WRITTEN_BY = 'Written by p3d setup, version 1.';
export const [APP_ID, APP_NAME] = ['app.p3d-player', 'p3d-player'];
export const [SHOW_MIME_TYPE, SHOW_TYPE_NAME] = ['application/x-present3d', 'Present3D show'];

interface FileStep {
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly isProgram?: boolean;
}

/** This step changes a file that other programs use too. A missing file counts as empty. */
export interface EditStep {
  readonly path: string;
  edit(text: string): string;
}

export interface CommandStep {
  readonly command: readonly string[];
  /** If this is set, a failure is only a warning, and this says what follows from it. */
  readonly without?: string;
}

export type Step = FileStep | EditStep | CommandStep;

/** To undo a plan, its `undo` steps are run, then its files and folders are deleted, and then `refresh` is run. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly undo?: readonly Step[];
  /** These folders hold nothing but what the plan makes. */
  readonly folders?: readonly string[];
  /** These steps tell the system of a change, and so follow `steps` as well. */
  readonly refresh?: readonly Step[];
}

interface Icons {
  readonly svg: Uint8Array;
  readonly png256: Uint8Array;
  readonly png1024: Uint8Array;
}

interface Kiosk {
  /** This is the whole command line, with the show and its flags. */
  readonly command: readonly string[];
  readonly workingFolder: string;
}

export interface System {
  /** Plans for `.p3d` files to open with `command`, which takes the file as one more argument. */
  association(command: readonly string[], icons: Icons, environment: Variables): Plan;
  kiosk(kiosk: Kiosk, environment: Variables): Plan;
}
