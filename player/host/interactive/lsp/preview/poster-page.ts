import type { Browser } from 'playwright-core';
import type { Size } from '../../../../../schema/show/size.ts';
import type { Step } from '../../../../timeline/steps/when.ts';
import { type Render, rendererOn } from '../../../export/headless-player.ts';
import { launchHeadless } from '../../../windows/headless.ts';

/** This tells one reading of a show and its files from another. */
export interface ShowVersion {
  readonly revision: number;
  readonly fileChanges: number;
}

/** Draws steps in a headless browser, which starts at once and stays open from one reading of the show to the next. */
export class PosterPage {
  readonly #browser: Promise<Browser> = launchHeadless();
  readonly #render: Promise<Render>;
  #opened: ShowVersion;
  #last = { key: '', picture: '' };

  /** The host at `hostUrl` must have `version` of the show open. */
  constructor(hostUrl: string, version: ShowVersion) {
    this.#opened = version;
    this.#render = this.#browser.then(async (browser) => rendererOn(await browser.newPage(), hostUrl));
  }

  /** Returns a PNG in base64. Calls must not overlap. Rejects with a `ProblemError`. */
  async draw(version: ShowVersion, step: Step, size: Size): Promise<string> {
    const key = JSON.stringify([version, step, size]);
    if (key === this.#last.key) return this.#last.picture;
    const render = await this.#render;
    if (version.revision !== this.#opened.revision) {
      await render('reopen', { clearCache: version.fileChanges !== this.#opened.fileChanges });
      this.#opened = version;
    }
    const { picture } = await render('poster', { step, png: true, ...size });
    this.#last = { key, picture };
    return picture;
  }

  async close(): Promise<void> {
    await this.#browser.then((browser) => browser.close()).catch(() => {});
  }
}
