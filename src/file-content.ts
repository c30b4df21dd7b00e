// What the wiki knows of a file. Its title is its address, and each of its revisions is a line that names its bytes.

/** No article's title can start so. */
export const FILE_PREFIX = 'site/file/';
/** The widths of a picture's smaller copies. */
const COPY_WIDTHS = [240, 480, 800, 1200, 1600, 2400];
/** The part of a digest that names a version in an address. */
export const VERSION_LENGTH = 16;

export interface FileContent {
  /** The media type, as it is served. */
  type: string;
  size: number;
  /** SHA-256, in hexadecimal. */
  digest: string;
  /** Of a picture, as it is shown. An SVG may have none. */
  width?: number;
  height?: number;
}

/** Takes a title or a key. */
export function isFileTitle(title: string): boolean {
  return title.startsWith(FILE_PREFIX);
}

export function fileNameOf(title: string): string {
  return title.slice(FILE_PREFIX.length);
}

/** How a heading or a sentence names an article or a file. */
export function labelOf(title: string): string {
  return isFileTitle(title) ? `the file ${fileNameOf(title)}` : title;
}

export function isPicture({ type }: Pick<FileContent, 'type'>): boolean {
  return type.startsWith('image/');
}

/** The widths in which a picture has smaller copies. A drawing needs none, and a GIF would lose its motion or grow. */
export function copyWidthsOf({ type, width = 0 }: FileContent): number[] {
  return type === 'image/svg+xml' || type === 'image/gif' ? [] : COPY_WIDTHS.filter((each) => each < width);
}

/** The source of a file's revision. It is one line, so that merging and hiding take it whole. */
export function contentLine({ type, size, digest, width, height }: FileContent): string {
  return `${type}, ${width ? `${width}×${height} pixels, ` : ''}${size} bytes, SHA-256 ${digest}`;
}

/** Undefined for a deletion's empty source, and for any other text that `contentLine` did not write. */
export function parseContentLine(source: string): FileContent | undefined {
  const [, type, width, height, size, digest] =
    /^([\w/.+;= -]+), (?:(\d+)×(\d+) pixels, )?(\d+) bytes, SHA-256 ([\da-f]{64})$/.exec(source) ?? [];
  if (!type || !digest) return undefined;
  return { type, size: Number(size), digest, ...(width && { width: Number(width), height: Number(height) }) };
}
