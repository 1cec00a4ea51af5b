import { readFile } from 'node:fs/promises';
import * as v from 'valibot';
import { parseJson } from '../json.ts';
import { writeStoredFile } from './write-stored-file.ts';

const Versioned = v.object({ version: v.unknown() });

/**
 * A small JSON file of what the player remembers for convenience, such as the recent shows. The player works without
 * it, so no method rejects.
 */
export class StateFile<Content extends object> {
  readonly #path: string;
  readonly #version: number;
  readonly #schema: v.GenericSchema<Content>;

  constructor(path: string, version: number, schema: v.GenericSchema<Content>) {
    this.#path = path;
    this.#version = version;
    this.#schema = schema;
  }

  /** Returns null if the file is missing, damaged or of another version. */
  async read(): Promise<Content | null> {
    const stored = await this.#readAnyVersion();
    return stored?.version === this.#version && v.is(this.#schema, stored) ? stored : null;
  }

  /** Replaces the file, unless a newer player wrote it. */
  async write(content: Content): Promise<void> {
    if (Number((await this.#readAnyVersion())?.version) > this.#version) return;
    const text = `${JSON.stringify({ version: this.#version, ...content }, null, 2)}\n`;
    // Only the user may read it, because the address of a recent show can hold a password.
    await writeStoredFile(this.#path, text, 0o600).catch(() => {});
  }

  async #readAnyVersion(): Promise<v.InferOutput<typeof Versioned> | null> {
    const stored = parseJson(await readFile(this.#path, 'utf8').catch(() => ''));
    return v.is(Versioned, stored) ? stored : null;
  }
}
