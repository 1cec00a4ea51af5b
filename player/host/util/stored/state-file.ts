import { readFile } from 'node:fs/promises';
import { parseJson } from '../json.ts';
import type { Check } from '../shapes.ts';
import { writeWhole } from '../write.ts';

/** A small JSON file of what the player remembers for convenience. Losing it stops nothing, so nothing here rejects. */
export class StateFile<Content extends object> {
  readonly #path: string;
  readonly #version: number;
  readonly #isContent: Check;

  constructor(path: string, version: number, isContent: Check) {
    this.#path = path;
    this.#version = version;
    this.#isContent = isContent;
  }

  /** Null for a file that is missing, damaged or of another version. */
  async read(): Promise<Content | null> {
    const stored = await this.#stored();
    return stored?.version === this.#version && this.#isContent(stored) ? (stored as Content) : null;
  }

  /** Leaves alone what a newer player wrote. */
  async write(content: Content): Promise<void> {
    if (Number((await this.#stored())?.version) > this.#version) return;
    await writeWhole(this.#path, `${JSON.stringify({ version: this.#version, ...content }, null, 2)}\n`).catch(
      () => {},
    );
  }

  async #stored(): Promise<{ version?: unknown } | undefined> {
    return parseJson(await readFile(this.#path, 'utf8').catch(() => '')) as { version?: unknown } | undefined;
  }
}
