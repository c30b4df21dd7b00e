// The types that the wiki takes, told from a file's bytes. Its name must not claim another.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../refusal.js';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';
const ZIP = 'application/zip';
const SVG = 'image/svg+xml';

/** By media type: the words for it, and the extensions that its name may have. */
const TYPES: Record<string, [words: string, ...extensions: string[]]> = {
  'image/png': ['a PNG picture', 'png', 'apng'],
  'image/jpeg': ['a JPEG picture', 'jpg', 'jpeg', 'jpe', 'jfif'],
  'image/gif': ['a GIF picture', 'gif'],
  'image/webp': ['a WebP picture', 'webp'],
  'image/avif': ['an AVIF picture', 'avif'],
  [SVG]: ['an SVG drawing', 'svg'],
  'application/pdf': ['a PDF document', 'pdf'],
  'application/rtf': ['an RTF document', 'rtf', 'doc'],
  [ZIP]: ['a ZIP archive', 'zip'],
  'application/gzip': ['a gzip archive', 'gz', 'tgz'],
  'application/x-tar': ['a tar archive', 'tar'],
  'application/x-bzip2': ['a bzip2 archive', 'bz2', 'tbz', 'tbz2'],
  'application/x-xz': ['an xz archive', 'xz', 'txz'],
  'application/zstd': ['a Zstandard archive', 'zst'],
  'application/x-7z-compressed': ['a 7-Zip archive', '7z'],
  'application/x-rar-compressed': ['a RAR archive', 'rar'],
  'application/x-cfb': ['an older office document', 'doc', 'xls', 'ppt'],
  'application/epub+zip': ['an EPUB book', 'epub', 'zip'],
  [`${OFFICE}.wordprocessingml.document`]: ['a Word document', 'docx', 'zip'],
  [`${OFFICE}.spreadsheetml.sheet`]: ['an Excel workbook', 'xlsx', 'zip'],
  [`${OFFICE}.presentationml.presentation`]: ['a PowerPoint presentation', 'pptx', 'zip'],
  [`${OPEN_DOCUMENT}.text`]: ['an OpenDocument text', 'odt', 'zip'],
  [`${OPEN_DOCUMENT}.spreadsheet`]: ['an OpenDocument spreadsheet', 'ods', 'zip'],
  [`${OPEN_DOCUMENT}.presentation`]: ['an OpenDocument presentation', 'odp', 'zip'],
  [`${OPEN_DOCUMENT}.graphics`]: ['an OpenDocument drawing', 'odg', 'zip'],
};
/** What `file-type` tells apart, and the wiki does not. */
const SAME_TYPES: Record<string, string> = {
  'image/apng': 'image/png',
  'application/java-archive': ZIP,
};
const OFFICE_FOLDERS = {
  'word/document': `${OFFICE}.wordprocessingml.document`,
  'ppt/slides/': `${OFFICE}.presentationml.presentation`,
  'xl/worksheets/': `${OFFICE}.spreadsheetml.sheet`,
};
/** No text has one of these extensions. */
const BINARY_EXTENSIONS = new Set([
  ...Object.values(TYPES).flatMap(([, ...extensions]) => extensions),
  ...'bmp heic ico tif tiff mov mp3 mp4 ogg wav webm apk dll dmg exe jar msi'.split(' '),
]);
const CHARSETS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'];
const HEAD_BYTES = 64 * 1024;

/** Whether `typeOf` can give this type. Nothing else may ever be served. */
export function isAcceptedType(type: string): boolean {
  return Object.hasOwn(TYPES, type) || CHARSETS.some((charset) => type === `text/plain; charset=${charset}`);
}

/** The usual extension of a type that `typeOf` gave. */
export function extensionOf(type: string): string {
  return TYPES[type]?.[1] ?? 'txt';
}

/** The media type to serve these bytes with. Refuses a type that the wiki does not take. */
export async function typeOf(bytes: Buffer): Promise<string> {
  const text = textIn(bytes);
  // Text goes first, since it may well start with the two or three letters that mark a binary type.
  if (text && !/^(?:%PDF-|\{\\rtf)/.test(text.head))
    return svgTagIn(text.head) ? SVG : `text/plain; charset=${text.charset}`;
  const { fileTypeFromBuffer } = await import('file-type');
  // Given all of an archive, it would unpack it on the event loop.
  const found = await fileTypeFromBuffer(bytes.subarray(0, HEAD_BYTES)).catch(() => undefined);
  const type = found && (SAME_TYPES[found.mime] ?? found.mime);
  if (type === ZIP || (!type && bytes.toString('latin1', 0, 4) === 'PK\x03\x04')) return typeOfZip(bytes);
  if (type && Object.hasOwn(TYPES, type)) return type;
  throw new Refusal(
    'wrong-type',
    `This file is of ${found ? `the type ${found.ext.toUpperCase()}` : 'no known type'}. The wiki takes pictures ` +
      '(PNG, JPEG, GIF, WebP, AVIF, SVG), PDFs, archives, office files and plain text.',
  );
}

/** An office file may tell its type only in its last entry. The directory at its end names them all. */
function typeOfZip(bytes: Buffer): string {
  const directory = bytes.subarray(-HEAD_BYTES);
  if (!directory.includes('[Content_Types].xml')) return ZIP;
  return Object.entries(OFFICE_FOLDERS).find(([folder]) => directory.includes(folder))?.[1] ?? ZIP;
}

/** Refuses a name whose extension claims another type. A name may have none, as "Figure 1.2" has. */
export function assertNameFits(name: string, type: string): void {
  const extension = /\.([a-z][a-z\d]{0,7}|7z)$/i.exec(name)?.[1]?.toLowerCase();
  const [words = 'plain text', ...extensions] = TYPES[type] ?? [];
  if (
    !extension ||
    (extensions.length > 0 ? extensions.includes(extension) : !BINARY_EXTENSIONS.has(extension))
  )
    return;
  throw new Refusal(
    'wrong-type',
    `The name "${name}" ends in .${extension}, but the file is ${words}. Give it a name that ends in .${extensionOf(type)}.`,
  );
}

/** The encoding and the start of a text, or undefined if the bytes are none. */
export function textIn(bytes: Buffer): { charset: string; head: string } | undefined {
  const wide = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  if (!wide && bytes.includes(0)) return undefined;
  const charset = wide ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  const head = new TextDecoder(charset).decode(bytes.subarray(0, HEAD_BYTES));
  // Backspace, form feed, escape and the end-of-file mark of DOS occur in logs and old sources.
  return /[\0-\x06\x0e-\x19\x1c-\x1e]/.test(head) ? undefined : { charset, head };
}

/** The start tag of a text whose root element is `svg`. */
export function svgTagIn(head: string): string | undefined {
  const prolog = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE\s+svg[^[>]*(?:\[.*?\]\s*)?>/isy;
  let root = 0;
  while (prolog.test(head)) root = prolog.lastIndex;
  return /^<(?:\w+:)?svg\s[^>]*>|^<svg>/.exec(head.slice(root))?.[0];
}
