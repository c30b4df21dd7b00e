import { crc32, gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { contentLine, parseContentLine } from '../../src/file-content.js';
import { prepareFile } from '../../src/files/prepare.js';
import { assertNameFits, isAcceptedType } from '../../src/files/types.js';
import { noise, picture, png, sizeOf } from '../support/files.js';

const SVG = 'xmlns="http://www.w3.org/2000/svg"';
const contentOf = async (bytes) => (await prepareFile(Buffer.from(bytes))).content;

/** The local entries of a ZIP archive, each stored with so many bytes. */
const zipOf = (sizes) =>
  Buffer.concat(
    Object.entries(sizes).flatMap(([name, size]) => {
      const header = Buffer.alloc(30);
      header.write('PK\x03\x04');
      for (const offset of [18, 22]) header.writeUInt32LE(size, offset);
      header.writeUInt16LE(name.length, 26);
      return [header, Buffer.from(name), Buffer.alloc(size)];
    }),
  );

test.each([
  ['a ZIP archive', zipOf({ 'data.bin': 200_000 }), 'application/zip'],
  [
    'a workbook that tells its type last',
    zipOf({ 'xl/media/a.png': 200_000, 'xl/worksheets/sheet1.xml': 9, '[Content_Types].xml': 9 }),
    'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  ],
  ['UTF-8', '(print "déjà")\r\n', 'text/plain; charset=utf-8'],
  ['Latin-1', Buffer.from('déjà vu', 'latin1'), 'text/plain; charset=windows-1252'],
  ['UTF-16', Buffer.from('\ufeffdéjà', 'utf16le'), 'text/plain; charset=utf-16le'],
  ['a text that starts like a bitmap', 'BMW and MZ', 'text/plain; charset=utf-8'],
  ['a page', `<!DOCTYPE html><svg ${SVG}></svg><script>a()</script>`, 'text/plain; charset=utf-8'],
  ['a PDF that is all text', '%PDF-1.4\n1 0 obj\n', 'application/pdf'],
  ['an archive', gzipSync('abc'), 'application/gzip'],
  [
    'a drawing with a prolog',
    `\ufeff<?xml version="1.0"?>\n<!-- a -->\n<!DOCTYPE svg [<!ENTITY a "b">]><svg ${SVG}/>`,
    'image/svg+xml',
  ],
])('the type of %s comes from its bytes, and survives being stored', async (_, bytes, type) => {
  const content = await contentOf(bytes);
  expect([content.type, isAcceptedType(type)]).toEqual([type, true]);
  expect(parseContentLine(contentLine(content))).toEqual(content);
});

test.each([
  ['', 'empty'],
  [Buffer.from('7f454c46020101000000000000000000', 'hex'), 'type ELF'],
  [Buffer.from([1, 2, 0, 3]), 'no known type'],
  ['<svg width="1"></svg>', 'xmlns'],
])('%j is refused as %s', (bytes, reason) => expect(contentOf(bytes)).rejects.toThrow(reason));

test.each([
  ['width="30px" height="20"', [30, 20]],
  ['width="1in" height="72pt"', [96, 96]],
  ['width="100%" height="100%" viewBox="0,0 40 10"', [40, 10]],
  ['stroke-width="3"', [undefined, undefined]],
])('a drawing with %s has its size', async (attributes, size) => {
  const { width, height } = await contentOf(`<svg ${SVG} ${attributes}></svg>`);
  expect([width, height]).toEqual(size);
});

test.each([
  ['photo.JPG', 'image/jpeg', true],
  ['Figure 1.2', 'image/png', true],
  ['page.html', 'text/plain; charset=utf-8', true],
  ['photo.png', 'image/jpeg', false],
  ['page.html', 'image/png', false],
  ['page.png', 'text/plain; charset=utf-8', false],
  ['setup.exe', 'application/zip', false],
])('the name %s fits %s: %s', (name, type, fits) => {
  if (fits) expect(() => assertNameFits(name, type)).not.toThrow();
  else expect(() => assertNameFits(name, type)).toThrow('Give it a name that ends in');
});

describe.each(['jpeg', 'png', 'webp', 'avif'])('a picture in %s', (format) => {
  test('loses its location and camera, and stands upright', async () => {
    const exif = { IFD0: { Make: 'SECRETCAMERA' }, IFD3: { GPSMapDatum: 'SECRETPLACE' } };
    const tagged = picture(64, 32).withMetadata({ orientation: 6 }).withExifMerge(exif);
    const photo = await tagged.toFormat(format).toBuffer();
    expect(photo.includes('SECRETPLACE')).toBe(true);
    const { bytes, content } = await prepareFile(photo);
    expect([bytes.includes('SECRET'), (await sharp(bytes).metadata()).exif]).toEqual([false, undefined]);
    expect([content.type, content.width, content.height]).toEqual([`image/${format}`, 32, 64]);
    expect(await sizeOf(bytes)).toEqual([32, 64]);
  });

  test('without metadata keeps its bytes, and is refused if it is cut short', async () => {
    const plain = await noise(100, 100)[format]({ effort: 1 }).toBuffer();
    expect((await prepareFile(plain)).bytes.equals(plain)).toBe(true);
    await expect(prepareFile(plain.subarray(0, plain.length / 2))).rejects.toThrow('cut short');
  });
});

test('a picture of more than 100 megapixels is refused by its header', async () => {
  const bytes = await png(8, 8);
  for (const offset of [16, 20]) bytes.writeUInt32BE(10_001, offset);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  await expect(prepareFile(bytes)).rejects.toThrow('100 megapixels, and this one has 10001×10001');
});

test('camera data goes from behind the pixels too', async () => {
  const tagged = () => picture(9, 9).withExif({ IFD0: { Make: 'Telltale' } });
  const [plain, early] = [await picture(9, 9).png().toBuffer(), await tagged().png().toBuffer()];
  const start = early.indexOf('eXIf') - 4;
  const chunk = early.subarray(start, start + 12 + early.readUInt32BE(start));
  const late = Buffer.concat([plain.subarray(0, -12), chunk, plain.subarray(-12)]);
  expect((await prepareFile(late)).bytes).toEqual(plain);

  const appended = Buffer.concat([await picture(9, 9).jpeg().toBuffer(), await tagged().jpeg().toBuffer()]);
  expect(appended.includes('Telltale')).toBe(true);
  expect((await prepareFile(appended)).bytes.includes('Telltale')).toBe(false);
});
