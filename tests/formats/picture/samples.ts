/** Builds small picture files for tests. */

const fromBase64 = (text: string) => Buffer.from(text, 'base64');

export function tga({ type, bits, width = 2, height = 2, descriptor = 0, palette = [], data }) {
  const header = Buffer.alloc(18);
  header.set([0, palette.length > 0 ? 1 : 0, type]);
  header.writeUInt16LE(palette.length / 3, 5);
  header[7] = palette.length > 0 ? 24 : 0;
  header.writeUInt16LE(width, 12);
  header.writeUInt16LE(height, 14);
  header.set([bits, descriptor], 16);
  return Buffer.from([...header, ...palette, ...data]);
}

/** `rows` holds the stored bytes of each row of each channel. */
export function sgi({ channels, rows, compressed = false, sampleBytes = 1, width = 2, height = 2 }) {
  const header = Buffer.alloc(512 + (compressed ? rows.length * 8 : 0));
  header.set([0x01, 0xda, Number(compressed), sampleBytes]);
  for (const [index, value] of [channels > 1 ? 3 : 2, width, height, channels].entries()) {
    header.writeUInt16BE(value, 4 + index * 2);
  }
  let start = header.length;
  for (const [index, row] of compressed ? rows.entries() : []) {
    header.writeUInt32BE(start, 512 + index * 4);
    header.writeUInt32BE(row.length, 512 + (rows.length + index) * 4);
    start += row.length;
  }
  return Buffer.from([...header, ...rows.flat()]);
}

/** Each picture is red on the left and blue on the right. The player leaves these formats to the browser to decode. */
export const RED_AND_BLUE = {
  jpg: fromBase64(`
    /9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAMCAgMCAgMDAwMEAwMEBQgFBQQEBQoHBwYIDAoMDAsKCwsNDhIQDQ4RDgsLEBYQERMUFRUVDA8XGBYU
    GBIUFRT/2wBDAQMEBAUEBQkFBQkUDQsNFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBQUFBT/wAARCAAQABAD
    AREAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAABwj/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAACQf/xAAUEQEA
    AAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCdEMKmAjjB0PoOTFgI4wdH/9k=`),
  gif: fromBase64(`
    R0lGODlhEAAQAPEAAP8AAAAA/////wAAACH5BAAAAAAAIf8LSW1hZ2VNYWdpY2sNZ2FtbWE9MC40NTQ1NQAsAAAAABAAEAAAAh+Eb6GriMzcgUsm
    GizA2XL9eRg4ihR5mhC6qpFbwUoBADs=`),
  webp: fromBase64(`
    UklGRkQAAABXRUJQVlA4IDgAAAAwAgCdASoQABAAAMASJaACdLoB+AH4gARoAAD+/Suf/9+gm/93m/10S8z/60c//rRlcH9aOb+gAA==`),
  avif: fromBase64(`
    AAAAHGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZgAAAOptZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5waXRtAAAA
    AAABAAAAImlsb2MAAAAAREAAAQABAAAAAAEOAAEAAAAAAAAAHgAAACNpaW5mAAAAAAABAAAAFWluZmUCAAAAAAEAAGF2MDEAAAAAamlwcnAAAABL
    aXBjbwAAABNjb2xybmNseAACAAIABoAAAAAMYXYxQ4EADAAAAAAUaXNwZQAAAAAAAAAQAAAAEAAAABBwaXhpAAAAAAMICAgAAAAXaXBtYQAAAAAA
    AAABAAEEgYIDhAAAACZtZGF0EgAKBhgM/9gQgDISRGAAABR/uLib5GnabKKvr+eA`),
  bmp: fromBase64(`
    Qk0+AAAAAAAAADYAAAAoAAAAAgAAAAEAAAABABgAAAAAAAgAAAAAAAAAAAAAAAAAAAAAAAAAAAD//wAAAAA=`),
};

/** Returns the JPEG with an EXIF block at its start that holds only an orientation. */
export function withOrientation(jpeg: Buffer, orientation: number) {
  const exif = `ffe10022 457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`;
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(' ', ''), 'hex'), jpeg.subarray(2)]);
}
