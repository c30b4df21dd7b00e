// What the name of a Markdown file says about it.
import { basename } from 'node:path/posix';

const MARKDOWN = /\.(?:mdx?|markdown|mdown|mkdn?)$/i;
/** Docusaurus orders by a number, and shows the name without it. A date or a version is no such number. */
const NUMBER_PREFIX = /(?<=^|\/)\d+ *[-_.]+ *(?=[^-_.\s\d/])/g;

export function isMarkdown(name: string): boolean {
  return MARKDOWN.test(name);
}

export function stemOf(name: string): string {
  return name.replace(MARKDOWN, '');
}

export function withoutNumbers(path: string): string {
  return path.replace(NUMBER_PREFIX, '');
}

/** Whether a generated site shows the file at its folder's address. */
export function isFolderPage(name: string): boolean {
  return /^(?:_?index|readme)$/i.test(stemOf(basename(name)));
}

/** Whether a GitHub wiki shows the file around every page. */
export function isFrame(name: string): boolean {
  return /^_(?:sidebar|footer|header)$/i.test(stemOf(basename(name)));
}

/** Whether the file is in a folder of settings or of deleted notes, such as `.obsidian` or `.trash`. */
export function isInDotFolder(name: string): boolean {
  return /(?:^|\/)\.[^/]*\//.test(name);
}
