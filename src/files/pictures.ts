// All work on pixels. It runs in the threads of sharp, which is loaded on first use.
import { mkdtemp, open as openFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Metadata, ResizeOptions, Sharp, SharpOptions } from 'sharp';
import { Refusal } from '../refusal.js';
import { withoutPngMetadata } from './png-metadata.js';
import { noTemporaryRoom, readWhole } from './scratch.js';

const MAX_PIXELS = 100_000_000;
/** Past this, a JPEG is written without the second pass that would hold all of it in memory. */
const MANY_PIXELS = 16_000_000;
const JPEG_METADATA = ['Exif\0\0', 'http://ns.adobe.com/xap/1.0/\0'];
const LOADERS = ['Png', 'Jpeg', 'Nsgif', 'Webp', 'Heif'].map((format) => `VipsForeignLoad${format}Buffer`);

export interface Picture {
  bytes: Buffer;
  width: number;
  height: number;
}

let loading: Promise<(bytes: Buffer, options?: SharpOptions) => Sharp> | undefined;

async function load(): NonNullable<typeof loading> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  sharp.concurrency(1);
  sharp.block({ operation: ['VipsForeignLoad'] });
  sharp.unblock({ operation: LOADERS });
  return (bytes, options) => sharp(bytes, { failOn: 'truncated', limitInputPixels: MAX_PIXELS, ...options });
}

function damaged(): never {
  throw new Refusal('invalid', 'This picture is damaged or cut short. Save it again, and upload that.');
}

/** Checks that a picture is whole. It comes back upright, and of its metadata keeps the colour profile. */
export async function cleanPicture(bytes: Buffer): Promise<Picture> {
  const open = await (loading ??= load());
  const header = await open(bytes, { limitInputPixels: false }).metadata().catch(damaged);
  const { width, height } = header.autoOrient;
  const isRewritten = needsRewriting(header, bytes);
  // Only a rewriting decodes all the frames of an animation.
  const frames = isRewritten && header.format === 'webp' ? (header.pages ?? 1) : 1;
  if (width * height * frames > MAX_PIXELS)
    throw new Refusal(
      'too-large',
      `A picture can have at most 100 megapixels, and this one has ${width}×${height}${frames > 1 ? ` in ${frames} frames` : ''}.`,
    );
  if (!isRewritten) {
    const kept = header.format === 'png' ? await withoutPngMetadata(bytes) : bytes;
    await open(kept).resize(8, 8, { fit: 'fill' }).raw().toBuffer().catch(damaged);
    return { bytes: kept, width, height };
  }
  const upright = open(bytes, { animated: frames > 1, autoOrient: true }).keepIccProfile();
  return { bytes: await encode(inFormatOf(header, upright)), width, height };
}

/** Goes by way of a file. A buffer that grows in each of sharp's threads would keep 150 MB that malloc never returns. */
async function encode(picture: Sharp): Promise<Buffer> {
  const folder = await mkdtemp(join(tmpdir(), 'cliki-picture-')).catch(noTemporaryRoom);
  try {
    await picture
      .toFile(join(folder, 'picture'))
      .catch((error: Error) => (/write|no space/i.test(error.message) ? noTemporaryRoom(error) : damaged()));
    const file = await openFile(join(folder, 'picture'));
    return await readWhole(file).finally(() => file.close());
  } finally {
    await rm(folder, { recursive: true });
  }
}

function needsRewriting({ format, exif, xmp, iptc, orientation = 1 }: Metadata, bytes: Buffer): boolean {
  if (format === 'gif') return false;
  if (format === 'png') return orientation !== 1;
  // Cameras append previews and depth maps to a JPEG, each with metadata that its header does not show.
  const isAppended = format === 'jpeg' && JPEG_METADATA.some((mark) => bytes.includes(mark));
  return !!(exif ?? xmp ?? iptc) || orientation !== 1 || isAppended;
}

function inFormatOf(
  { format, width, height, chromaSubsampling, isPalette }: Metadata,
  picture: Sharp,
): Sharp {
  if (format === 'png') return picture.png({ palette: isPalette, adaptiveFiltering: !isPalette });
  if (format === 'webp') return picture.webp({ quality: 92, effort: 2 });
  if (format === 'heif') return picture.avif({ quality: 70, effort: 0 });
  return picture.jpeg({
    quality: 90,
    chromaSubsampling: chromaSubsampling === '4:4:4' ? '4:4:4' : '4:2:0',
    optimiseCoding: width * height <= MANY_PIXELS,
  });
}

/** A smaller copy, as WebP. Undefined where none can stand for the picture, which is then sent itself. */
export async function smallerCopy(bytes: Buffer, width: number): Promise<Buffer | undefined> {
  const open = await (loading ??= load());
  try {
    const { format, pages = 1 } = await open(bytes).metadata();
    const isAnimated =
      pages > 1 || (format === 'png' && bytes.subarray(0, bytes.indexOf('IDAT')).includes('acTL'));
    if (isAnimated) return undefined;
    // A PNG is mostly a screenshot, whose letters need the higher quality.
    const options = { quality: format === 'png' ? 90 : 80, smartSubsample: format === 'png', effort: 3 };
    const copy = await open(bytes, { autoOrient: true }).resize({ width }).webp(options).toBuffer();
    return copy.length < bytes.length ? copy : undefined;
  } catch {
    // WebP has no more than 16,383 rows.
    return undefined;
  }
}

/** The picture as a PNG within a box, which `contain` fills with transparency. */
export async function fitPicture(
  bytes: Buffer,
  box: Pick<ResizeOptions, 'width' | 'height' | 'fit'>,
): Promise<Buffer> {
  const open = await (loading ??= load());
  const options = { ...box, background: 'transparent', withoutEnlargement: box.fit === 'inside' };
  return open(bytes).ensureAlpha().resize(options).png({ palette: true }).toBuffer().catch(damaged);
}
