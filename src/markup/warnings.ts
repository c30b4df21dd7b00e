import { fileNameOf, isPicture } from '../file-content.js';
import { MAX_LISTED, type Document, type Facts, type Warning } from './document.js';
import { findAnchor } from './section-links.js';

export const MAX_WARNINGS = 100;
const MAX_QUOTED = 60;

/** Records a warning at an offset into the source. */
export type Warn = (offset: number, message: string) => void;

export interface Notice {
  offset: number;
  message: string;
}

/** Quotes source text for a one-line message that may go to a terminal. */
export function quote(text: string): string {
  const start = text
    .slice(0, MAX_QUOTED)
    .toWellFormed()
    .replace(/[\s\p{Cc}]+/gu, ' ');
  return `"${start}${text.length > MAX_QUOTED ? '…' : ''}"`;
}

/** Makes a function that gives the line of an offset. Its offsets must never decrease. */
export function createLineCounter(source: string): (offset: number) => number {
  let line = 1;
  let lineEnd = source.indexOf('\n');
  return (offset) => {
    for (; lineEnd !== -1 && lineEnd < offset; lineEnd = source.indexOf('\n', lineEnd + 1)) line++;
    return line;
  };
}

/** Turns notices into warnings in line order, without repeats on a line. */
export function listWarnings(notices: Notice[], source: string): Warning[] {
  const warnings: Warning[] = [];
  const said = new Set<string>();
  const lineAt = createLineCounter(source);
  for (const { offset, message } of notices.toSorted((a, b) => a.offset - b.offset)) {
    const line = lineAt(offset);
    if (line !== warnings.at(-1)?.line) said.clear();
    if (!said.has(message)) warnings.push({ line, message });
    said.add(message);
  }
  const firstUnlisted = warnings[MAX_WARNINGS];
  if (!firstUnlisted) return warnings;
  const more = warnings.length - MAX_WARNINGS;
  const message = more === 1 ? 'There is 1 more warning.' : `There are ${more} more warnings.`;
  return [...warnings.slice(0, MAX_WARNINGS), { line: firstUnlisted.line, message }];
}

/** Warns of each of these lists that shows nothing. */
export function emptyListWarnings(listLines: Document['listLines'], { members }: Facts): Warning[] {
  // Past the limit, a topic's members may just not have been read.
  if ([...members.values()].reduce((sum, list) => sum + list.length, 0) > MAX_LISTED) return [];
  return listLines
    .filter(({ key }) => !members.get(key)?.length)
    .map(({ title, line }) => ({
      line,
      message: `The topic ${quote(title)} has no articles, so its list shows nothing. To show it as text, write /<!-- -->( instead.`,
    }));
}

/** Warns of each of these files that is missing, or is shown and is no picture. */
export function fileWarnings(fileLines: Document['fileLines'], { files }: Facts): Warning[] {
  const warnings = new Map<string, Warning>();
  for (const { key, title, line, isShown } of fileLines) {
    const file = files?.get(key);
    if (file === undefined || (file && (!isShown || isPicture(file.content)))) continue;
    const fault = file
      ? 'is no picture, so it is shown as a link. Write <a href="…"> for it.'
      : 'is missing. Upload it, or correct its name.';
    warnings.set(`${line} ${key}`, { line, message: `The file ${quote(fileNameOf(title))} ${fault}` });
    if (warnings.size === MAX_WARNINGS) break;
  }
  return [...warnings.values()];
}

/** Warns of each of these names that the loaded dist does not know. */
export function libraryWarnings(libraryLines: Document['libraryLines'], { systems }: Facts): Warning[] {
  const warnings = new Map<string, Warning>();
  for (const { name, line } of libraryLines) {
    if (!systems || systems.has(name)) continue;
    warnings.set(`${line} ${name}`, { line, message: `Quicklisp has no project or system ${quote(name)}.` });
    if (warnings.size === MAX_WARNINGS) break;
  }
  return [...warnings.values()];
}

/**
 * Warns of each of these links whose article lacks the section. A missing article shows in the link's colour.
 * `restKey` names the article that has the rest of a text which is only one of its sections.
 */
export function sectionWarnings(
  sectionLines: Document['sectionLines'],
  { titles, anchors }: Facts,
  restKey = '',
): Warning[] {
  const warnings = new Map<string, Warning>();
  for (const { key: wholeKey, section, line } of sectionLines) {
    const { key, title, name } = section;
    if (titles.has(wholeKey) || (key !== '' && !titles.has(key))) continue;
    if (findAnchor(anchors?.get(key || restKey), name) !== undefined) continue;
    const article = key === '' ? 'This article' : `The article ${quote(title)}`;
    warnings.set(`${line} ${wholeKey}`, { line, message: `${article} has no section ${quote(name)}.` });
    if (warnings.size === MAX_WARNINGS) break;
  }
  return [...warnings.values()];
}
