// Fills the slots of stored files: pictures, and links.
import { copyWidthsOf, type FileContent, fileNameOf, isPicture } from '../file-content.js';
import type { Addresses, Facts, Slot } from './document.js';
import { escapeHtml } from './escape.js';

/** The pixels of `--measure` in the stylesheet, which no picture exceeds. */
const COLUMN_WIDTH = 704;
/** A wider picture is shown only through its copies, which fill the column of any screen. */
const MAX_UNCOPIED_WIDTH = 1600;

type Written = Record<string, string | undefined>;

export function renderFileLink(
  [, key, title, path, className]: Extract<Slot, { 0: 'file' }>,
  { files }: Facts,
  addresses: Addresses,
): string {
  return files?.get(key) === null
    ? written({ href: addresses.upload(title), class: `new ${className}`.trim() })
    : written({ href: addresses.local(path), class: className || undefined });
}

export function renderPicture(
  [, key, title, path, attributes, inLink]: Extract<Slot, { 0: 'picture' }>,
  { files }: Facts,
  addresses: Addresses,
): string {
  const [file, name] = [files?.get(key), fileNameOf(title)];
  if (file === null) {
    const href = inLink ? undefined : addresses.upload(title);
    const label = `Missing picture: <bdi>${escapeHtml(name)}</bdi>${href ? '. Upload it' : ''}`;
    return linkOrSpan({ href, class: 'new ui-missing', title: attributes.alt || undefined }, label);
  }
  if (!file || namesOtherVersion(path, file.content))
    return `<img${written({ src: addresses.local(path), ...attributes, loading: 'lazy' })} />`;

  const { content } = file;
  const whole = addresses.file(file.title, content);
  if (!isPicture(content))
    return linkOrSpan({ href: inLink ? undefined : whole }, escapeHtml(attributes.alt || name));

  const shown = { ...attributes, ...dimensionsOf(attributes, content) };
  const choices = copyWidthsOf(content).map(
    (width) => `${addresses.file(file.title, content, width)} ${width}w`,
  );
  const { width = 0 } = content;
  if (choices.length > 0 && width <= MAX_UNCOPIED_WIDTH) choices.push(`${whole} ${width}w`);
  const copies = choices.length > 0 && { srcset: choices.join(', '), sizes: sizesOf(shown.width, width) };
  const picture = `<img${written({ src: whole, ...shown, loading: 'lazy', ...copies })} />`;
  if (inLink) return picture;
  return linkOrSpan({ href: whole, 'aria-label': attributes.alt?.trim() ? undefined : name }, picture);
}

function namesOtherVersion(path: string, { digest }: FileContent): boolean {
  return !digest.startsWith(/^[^?#]*\?(?:[^#]*&)?v=([^&#]*)/.exec(path)?.[1] ?? '');
}

/** Reads a width or a height as HTML does, which passes over one that starts with no number. */
function lengthOf(value = ''): { pixels?: number; percent?: number } | undefined {
  const [, number, percent] = /^\s*(\d{1,9}(?:\.\d+)?)(%?)/.exec(value) ?? [];
  return number === undefined ? undefined : { [percent ? 'percent' : 'pixels']: Number(number) };
}

/** The width and the height that the author left out. Beside a percentage, the browser finds the other. */
function dimensionsOf(typed: Record<string, string>, { width, height }: FileContent): Record<string, string> {
  if (!width || !height) return {};
  const [across, down] = [lengthOf(typed.width), lengthOf(typed.height)];
  const whole = (pixels: number): string => String(Math.max(1, Math.round(pixels)));
  if (!across && !down) return { width: whole(width), height: whole(height) };
  if (across?.pixels && !down) return { height: whole((across.pixels * height) / width) };
  if (down?.pixels && !across) return { width: whole((down.pixels * width) / height) };
  return {};
}

/** How wide the picture is shown, by which a browser chooses a copy before it has laid the page out. */
function sizesOf(shownWidth: string | undefined, ownWidth: number): string {
  const { pixels = ownWidth, percent } = lengthOf(shownWidth) ?? {};
  const most = percent === undefined ? Math.min(pixels, COLUMN_WIDTH) : COLUMN_WIDTH;
  const share = Math.min(percent ?? 100, 100);
  return `(max-width: ${most}px) ${share}vw, ${Math.round((most * share) / 100)}px`;
}

function linkOrSpan(attributes: Written, html: string): string {
  const tag = attributes.href === undefined ? 'span' : 'a';
  return `<${tag}${written(attributes)}>${html}</${tag}>`;
}

function written(attributes: Written): string {
  let html = '';
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) html += ` ${name}="${escapeHtml(value)}"`;
  return html;
}
