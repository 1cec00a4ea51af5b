/** Implements Present3D's `--print` and `--html` flags by means of the exports. */

import type { Size } from '../../../schema/show/size.ts';
import { defaultSize, type HeadlessPlayer, withHeadlessPlayer } from '../export/headless-player.ts';
import { OutsideFiles } from '../export/outside-files.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { replaceFile } from '../util/write.ts';
import { exportShow } from './export.ts';

export interface PrintOptions {
  readonly name: string;
  /** Whether `--html` was given. A name that ends in `.html` also asks for a site. */
  readonly site: boolean;
  readonly size?: Size;
  readonly allowOutside?: boolean;
}

/** Writes a picture of each slide, named as Present3D names them: `NAME_0.png`, `NAME_1.png` and so on. */
async function printPictures(
  location: string,
  flags: ShowFlags,
  { name, size, allowOutside }: PrintOptions,
): Promise<void> {
  const fileOf = (slide: number): string => name.replace(/(?=\.\w+$)/, `_${slide}`);
  async function draw({ session, render }: HeadlessPlayer): Promise<string[]> {
    const { width, height } = size ?? defaultSize(session);
    const pictures: string[] = [];
    for (const [slide, { layers }] of session.show.slides.entries()) {
      const step = { slide, layer: layers.length - 1 };
      pictures.push((await render('poster', { step, width, height, png: /\.png$/i.test(name) })).picture);
    }
    return pictures;
  }
  const pictures = await withHeadlessPlayer(location, { flags }, (headless) =>
    new OutsideFiles({ allowOutside }).around(headless, () => draw(headless)),
  );
  for (const [slide, picture] of pictures.entries()) await replaceFile(fileOf(slide), Buffer.from(picture, 'base64'));
  console.log(`Wrote ${fileOf(0)} to ${fileOf(pictures.length - 1)}`);
}

export function printSlides(location: string, flags: ShowFlags, options: PrintOptions): Promise<void> {
  const { name, site, allowOutside } = options;
  if (site || /\.html?$/i.test(name))
    return exportShow(location, flags, { out: `${name.replace(/\.html?$/i, '')}/`, allowOutside });
  if (/\.(png|jpe?g)$/i.test(name)) return printPictures(location, flags, options);
  const size = options.size && { width: options.size.width, height: options.size.height };
  return exportShow(location, flags, { out: `${name.replace(/\.pdf$/i, '')}.pdf`, size, allowOutside });
}
