import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** This module runs from `dist/player/host`, or under test from `player/host`. */
const PACKAGE = new URL(import.meta.url.endsWith('.ts') ? '../../' : '../../../', import.meta.url);

export const PAGE_FOLDER = fileURLToPath(new URL('dist/page', PACKAGE));
export const CLI_FILE = fileURLToPath(new URL('dist/player/host/cli.js', PACKAGE));

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL('package.json', PACKAGE), 'utf8')) as { version: string }).version;
}
