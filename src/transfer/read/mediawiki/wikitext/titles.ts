import { percentDecode } from '../../../../text.js';
import { decodeEntities } from './html.js';
import { NAMESPACE, type Site } from './site.js';

export interface Title {
  /** With the local name of its namespace, as the export spells it. */
  title: string;
  namespace: number;
  /** Without the namespace. */
  name: string;
}

type Naming = Omit<Site, 'templates'>;

/** The title that a link or a template call means. A leading colon and a section are dropped. */
export function fullTitle(typed: string, site: Naming, fallback = NAMESPACE.main): Title {
  let name = withSpaces(decodeEntities(percentDecode(typed)).split('#', 1)[0]!).normalize();
  let namespace = name.startsWith(':') ? NAMESPACE.main : fallback;
  name = name.replace(/^: ?/, '');

  const colon = name.indexOf(':');
  const named = colon > 0 ? site.namespaces.get(name.slice(0, colon).trim().toLowerCase()) : undefined;
  if (named !== undefined) [namespace, name] = [named, name.slice(colon + 1).trim()];
  if (site.firstLetter) name = capitalize(name);
  return { title: titleIn(namespace, name, site), namespace, name };
}

export function titleIn(namespace: number, name: string, site: Naming): string {
  const prefix = site.names.get(namespace);
  return prefix ? `${prefix}:${name}` : name;
}

/** Whether MediaWiki would take this as a title, with or without a section. */
export function isValidTitle(typed: string): boolean {
  const title = decodeEntities(typed).split('#', 1)[0]!;
  return /[^\s_:]/.test(typed) && title.length <= 500 && !/[<>[\]{}|\n\x7f]/.test(title);
}

/** Reads "/Child" and "../Sibling" from the page that they stand on. */
export function resolveSubpage(typed: string, page: string): string {
  if (typed.startsWith('/')) return page + typed.replace(/\/(?=#|$)/, '');
  const up = /^(?:\.\.\/)+/.exec(typed)?.[0] ?? '';
  const parent = page.split('/').slice(0, -up.length / 3);
  if (up === '' || parent.length === 0) return typed;
  return `${parent.join('/')}/${typed.slice(up.length)}`.replace(/\/(?=#|$)/, '');
}

function withSpaces(text: string): string {
  return text
    .replace(/[\u200e\u200f\u202a-\u202e]/g, '')
    .replace(/[\s_]+/g, ' ')
    .trim();
}

/** Leaves alone a letter such as "ß", whose capital is two, and Georgian, whose capitals start no words. */
export function capitalize(text: string): string {
  return text.replace(/^(?!\p{Script=Georgian})./u, (letter) =>
    letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter,
  );
}

/** The section that a link names, or "". Older wikis spell bytes as ".C3.A9", and people copy that from addresses. */
export function sectionOf(typed: string): string {
  const decoded = decodeEntities(typed);
  const fragment = decoded.includes('#') ? decoded.slice(decoded.indexOf('#') + 1) : '';
  const undotted = fragment.replace(/(?:\.[2-9A-F][\dA-F])+/g, (run, at: number) => {
    const signs = percentDecode(run.replaceAll('.', '%'));
    const isNumber = /\d/.test(fragment[at - 1] ?? '') && /^(?:\.\d\d)+$/.test(run) && !/\.2[89]/.test(run);
    return isNumber || /[\w.:-]|%[\dA-F]{2}/.test(signs) ? run : signs;
  });
  return withSpaces(percentDecode(undotted));
}

/** Each language has its own word for a redirect. It is usually typed in capitals, or in a script that has none. */
const REDIRECT_WORD =
  /^(?:redire[ck]\p{L}*|weiterleitung|doorverwijzing|rinvi[ao]|patrz|tam|ohjaus|перенапр\p{L}*)$/iu;
const CAPITALS = /^(?:[\p{Lu}_]{7,}|[\p{Lo}\p{M}_]{2,})$/u;

/** Where a page leads, if it is a redirect. */
export function redirectOf(text: string, site: Naming): (Title & { section: string }) | undefined {
  const [, word, target, rest] =
    /^\s*[#＃]([\p{L}\p{M}_]+)\s*(?::\s*)?\[\[([^[\]|\n]+)(?:\|[^[\]\n]*)?\]\](\s*[#＃])?/u.exec(text) ?? [];
  if (!word || !target) return undefined;
  // A second "#" shows that the first began a numbered list.
  if (!REDIRECT_WORD.test(word) && (rest || !CAPITALS.test(word))) return undefined;
  const title = fullTitle(target, site);
  return title.name === '' ? undefined : { ...title, section: sectionOf(target) };
}
