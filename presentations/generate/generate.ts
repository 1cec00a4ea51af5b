/** Makes every picture, movie, model, volume and path of the example shows. The movie needs ffmpeg. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { backdrops } from './backdrops.ts';
import { drawings } from './drawings.ts';
import { engine } from './engine.ts';
import { fossil } from './fossil.ts';
import { island } from './island.ts';
import { marbles } from './marbles.ts';
import { paths } from './paths.ts';
import { planet } from './planet.ts';
import { sculptures } from './sculptures.ts';

export function generate(folder: string): void {
  for (const make of [backdrops, drawings, engine, fossil, island, marbles, paths, planet, sculptures]) {
    for (const [name, content] of Object.entries(make())) {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
  }
}
