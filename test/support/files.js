import { randomBytes } from 'node:crypto';
import sharp from 'sharp';

export const filePath = (name) => `/site/file/${name.split('/').map(encodeURIComponent).join('/')}`;

/** A picture of one colour, as a sharp pipeline: `picture(30, 20).png().toBuffer()`. */
export const picture = (width, height, background = 'teal') =>
  sharp({ create: { width, height, channels: 3, background } });

export const png = (width, height, colour) => picture(width, height, colour).png().toBuffer();

/** A picture that does not compress, as a photo hardly does. */
export const noise = (width, height) =>
  sharp(randomBytes(width * height * 3), { raw: { width, height, channels: 3 } });

export async function sizeOf(bytes) {
  const { width, height } = await sharp(bytes).metadata();
  return [width, height];
}

export const infoPath = (name) => `/site/file-info?name=${encodeURIComponent(name)}`;

/** The address that names the version which a download was. */
export const versionPath = (name, { headers }) => `${filePath(name)}?v=${headers.etag.slice(1, 17)}`;

/** The numbers of a file's versions, newest first, from its page as a moderator gets it. */
export async function versionsOf(moderator, name) {
  const controls = (await moderator.get(infoPath(name))).all('.ui-versions .ui-buttons > :last-child');
  return controls.map(({ attribs, children }) =>
    Number(
      attribs.href?.split('date=')[1] ??
        children.find((child) => child.attribs?.name === 'date').attribs.value,
    ),
  );
}

/** Uploads each of these under one name, in order. */
export async function uploadAll(visitor, name, ...versions) {
  for (const bytes of versions) {
    const page = await visitor.upload(name, bytes, { replace: 't' });
    if (page.status !== 303) throw new Error(`${name} was refused: ${page.text()}`);
  }
}
