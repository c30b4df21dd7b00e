import { normalizeTitle, titleKey } from '../../../markup/title.js';

export const MAIN_PAGE = 'start';

/** DokuWiki's `cleanID` with its default settings, but for accents, which a wiki may keep or drop. */
export function cleanId(typed: string): string {
  return typed
    .normalize('NFC')
    .toLowerCase()
    .replaceAll(';', ':')
    .replace(/[^\p{L}\p{M}\p{N}:.-]+/gu, '_')
    .split(':')
    .map((part) => /[^._-](?:.*[^._-])?/su.exec(part)?.[0])
    .filter(Boolean)
    .join(':');
}

const SPELLED_OUT: Record<string, string> = {
  ä: 'ae',
  ö: 'oe',
  ü: 'ue',
  ß: 'ss',
  æ: 'ae',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  þ: 'th',
  ð: 'dh',
};

export function withoutAccents(id: string): string {
  return id
    .replace(/[äöüßæøłđþð]/g, (letter) => SPELLED_OUT[letter]!)
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/gu, '')
    .normalize('NFC');
}

/** An id as typed on the page `from`, made absolute but not yet cleaned. */
export function absoluteId(typed: string, from: string): string {
  const namespace = from.split(':').slice(0, -1);
  const id = typed.trim().replaceAll(';', ':');
  if (id.startsWith('~')) return `${from}:${id.slice(1)}`;
  if (!id.startsWith('.') && id.includes(':')) return id;

  const steps: string[] = [...namespace];
  for (const step of id.replace(/^((?:\.+:)*\.+)(?=[^:.])/, '$1:').split(':')) {
    if (step === '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join(':') + (/^[.:]+$/.test(id) && !id.endsWith(':') ? ':' : '');
}

/** The titles of the imported pages, by their ids. */
export class PageIds {
  private readonly titles = new Map<string, string>();

  constructor(pages: { id: string; title: string }[]) {
    // Files that were put there by hand have names that DokuWiki would have cleaned.
    for (const { id, title } of pages) this.titles.set(cleanId(id), title);
    for (const { id, title } of pages) this.titles.set(titleKey(normalizeTitle(id)), title);
  }

  /** The title that a link on the page `from` leads to, whether or not there is such a page. */
  resolve(typed: string, from: string): string {
    // A slash parts namespaces where the wiki has `useslash` set, and is an underscore elsewhere.
    const candidates = [...new Set([typed.replaceAll('/', ':'), typed])].flatMap((each) =>
      idsMeant(absoluteId(each, from)),
    );
    const found = candidates
      .map((each) => this.titles.get(each) ?? this.titles.get(withoutAccents(each)))
      .find(Boolean);
    return found ?? withoutAccents(candidates[0]!);
  }
}

function idsMeant(absolute: string): string[] {
  const id = cleanId(absolute);
  if (id === '') return [MAIN_PAGE];
  return absolute.endsWith(':')
    ? [`${id}:${MAIN_PAGE}`, `${id}:${id.split(':').at(-1)}`, id]
    : [id, titleKey(absolute.replace(/^:/, '').replaceAll(' ', '_'))];
}

/** The id that DokuWiki gives a heading, and looks for after a link's `#`. */
export function sectionId(heading: string): string {
  const id = withoutAccents(cleanId(heading)).replace(/[:.]/g, '');
  return id.replace(/^[\d_-]+/, '') || `section${id.replace(/\D/g, '')}`;
}
