/** Present3D's `--print` and `--html`, with its names for the files: slides count from 0. */
import { basename } from 'node:path';
import { objectsOf } from '../../../schema/items.ts';
import type { Show } from '../../../schema/show.ts';
import { writeWhole } from '../files/write.ts';
import type { ShowFlags } from '../settings.ts';
import { defaultSize, type Size, withStills } from '../stills.ts';

export interface PrintOptions {
  readonly name: string;
  /** Also write linked pages. A name that ends in `.html` asks for them too. */
  readonly pages: boolean;
  readonly size?: Size;
}

/** Each slide at its last layer, once its fades are over. */
export async function printSlides(location: string, flags: ShowFlags, options: PrintOptions): Promise<void> {
  const stem = options.name.replace(/\.(html?|png|jpe?g|pdf)$/i, '');
  const pageExtension = /\.html?$/i.exec(options.name)?.[0] ?? (options.pages ? '.html' : null);
  const pictureFile = (index: number): string => `${stem}_${index}.png`;
  const pageFile = (index: number): string => `${stem}${index > 0 ? `_${index}` : ''}${pageExtension}`;

  await withStills(location, { flags }, async (session, draw) => {
    const { show } = session;
    for (const [index, { layers }] of show.slides.entries()) {
      const objects = objectsOf(show, layers.at(-1)?.top ?? null);
      const seconds = objects.reduce((latest, { placement }) => Math.max(latest, placement.fade.at(-1)?.[0] ?? 0), 0);
      const when = { step: { slide: index, layer: layers.length - 1 }, seconds };
      await writeWhole(pictureFile(index), await draw(when, options.size ?? defaultSize(session)));
      if (pageExtension) await writeWhole(pageFile(index), slidePage(show, index, pictureFile(index), pageFile));
    }
    console.log(
      `Wrote ${pageExtension ? pageFile(0) : pictureFile(0)} to ${(pageExtension ? pageFile : pictureFile)(show.slides.length - 1)}`,
    );
  });
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function slidePage(show: Show, index: number, pictureFile: string, pageFile: (index: number) => string): string {
  const slide = show.slides[index];
  const href = (file: string): string => escaped(encodeURIComponent(basename(file)));
  const link = (label: string, target: number): string =>
    show.slides[target] && target !== index
      ? `<a href="${href(pageFile(target))}">${label}</a>`
      : `<span>${label}</span>`;
  const texts = objectsOf(show, slide?.layers.at(-1)?.top ?? null).flatMap((each) =>
    each.kind === 'text' ? each.text : [],
  );
  return `<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escaped(slide?.title || show.name || `Slide ${index + 1}`)}</title>
<style>
  body { margin: 0; background: #111; color: #888; font: 1rem system-ui, sans-serif; text-align: center }
  nav { display: flex; gap: 2rem; justify-content: center; padding: 1rem }
  a { color: #fff }
  img { max-width: 100%; max-height: calc(100vh - 4rem) }
</style>
<nav>${link('First', 0)} ${link('Previous', index - 1)} <span>${index + 1} / ${show.slides.length}</span> ${link('Next', index + 1)}</nav>
<img src="${href(pictureFile)}" alt="${escaped(texts.join('\n'))}">
`;
}
