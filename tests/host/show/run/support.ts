import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandsOf } from '../../../../schema/show/commands.ts';
import { writeFolder } from '../../../support/shows.ts';
import { serve } from '../../client.ts';

/** Returns an environment in which the user's folders belong to this test alone. */
export function newUser(more: Record<string, string> = {}) {
  const home = writeFolder();
  const environment = {
    PATH: process.env.PATH,
    HOME: home,
    XDG_CONFIG_HOME: join(home, 'config'),
    XDG_CACHE_HOME: join(home, 'cache'),
    XDG_STATE_HOME: join(home, 'state'),
    ...more,
  };
  return { home, environment, record: join(home, 'config', 'p3d-player', 'trust.json') };
}

export function textIn(folder: string, name: string): string | null {
  return existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : null;
}

export function runsShow(...commands: string[]): string {
  const tags = commands.map((text) => `<run>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</run>`);
  return `<presentation><slide><layer>\n${tags.join('\n')}</layer></slide></presentation>`;
}

/** Starts a host, and a page that can ask it to run all the commands of the open show. */
export async function serveCommands(show: string, options) {
  const served = await serve(show, options);
  async function run(agreed?: boolean) {
    const { revision, show: open } = await served.host.session();
    const places = commandsOf(open).map(({ at }) => at);
    return (await served.ask('run', { revision, places, agreed })).answer;
  }
  async function load(name: string, from = { slide: 0, layer: 0 }) {
    return served.ask('load', { revision: (await served.host.session()).revision, name, from });
  }
  return { ...served, run, load, outcome: async (agreed?: boolean) => (await run(agreed)).outcome };
}
