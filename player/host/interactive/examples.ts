import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ListedShow } from '../../protocol/interactive.ts';
import { EXAMPLES_FOLDER } from '../util/package-files.ts';

const EXAMPLES = [
  ['tour', 'The tour', 'What the player can do'],
  ['engine', 'Inside an engine', 'A model, explained step by step'],
  ['kiosk', 'A museum panel', 'Buttons, a loop and a timeout'],
  ['menu', 'A menu', 'One show that opens others'],
] as const;

/** Lists the example shows that the start screen offers. */
export function examples(): Promise<ListedShow[]> {
  return Promise.all(
    EXAMPLES.map(async ([stem, name, caption]) => {
      const picture = await readFile(join(EXAMPLES_FOLDER, 'thumbnails', `${stem}.jpg`), 'base64').catch(() => null);
      const thumbnail = picture && `data:image/jpeg;base64,${picture}`;
      return { location: join(EXAMPLES_FOLDER, `${stem}.p3d`), name, caption, thumbnail };
    }),
  );
}
