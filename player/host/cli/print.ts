/** Implements Present3D's `--print` and `--html` flags by means of the exports. */

import type { Size } from '../../../schema/show/size.ts';
import { defaultSize, withHeadlessPlayer } from '../export/headless-player.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { replaceFile } from '../util/write.ts';
import { exportShow } from './export.ts';

export interface PrintOptions {
  readonly name: string;
  /** Whether `--html` was given. A name that ends in `.html` also asks for a site. */
  readonly site: boolean;
  readonly size?: Size;
}

/** Writes a picture of each slide, named as Present3D names them: `NAME_0.png`, `NAME_1.png` and so on. */
async function printPictures(location: string, flags: ShowFlags, { name, size }: PrintOptions): Promise<void> {
  const fileOf = (slide: number): string => name.replace(/(?=\.\w+$)/, `_${slide}`);
  await withHeadlessPlayer(location, { flags }, async ({ session, render }) => {
    const { width, height } = size ?? defaultSize(session);
    const { slides } = session.show;
    for (const [slide, { layers }] of slides.entries()) {
      const { picture } = await render('poster', {
        step: { slide, layer: layers.length - 1 },
        width,
        height,
        png: /\.png$/i.test(name),
      });
      await replaceFile(fileOf(slide), Buffer.from(picture, 'base64'));
    }
    console.log(`Wrote ${fileOf(0)} to ${fileOf(slides.length - 1)}`);
  });
}

export function printSlides(location: string, flags: ShowFlags, options: PrintOptions): Promise<void> {
  const { name, site } = options;
  if (site || /\.html?$/i.test(name)) return exportShow(location, flags, { out: `${name.replace(/\.html?$/i, '')}/` });
  if (/\.(png|jpe?g)$/i.test(name)) return printPictures(location, flags, options);
  const size = options.size && { width: options.size.width, height: options.size.height };
  return exportShow(location, flags, { out: `${name.replace(/\.pdf$/i, '')}.pdf`, size });
}
