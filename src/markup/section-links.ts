// How `_(Title#Section)` is split, and how its section is found. `render` uses this, so it imports no parser.
import { isLongerThan } from '../text.js';
import type { Anchors, Heading, Part, SectionName, SectionReference } from './document.js';
import { MAX_TITLE_LENGTH, normalizeTitle, titleFault, titleKey } from './title.js';

/** Whether a link can have this after its `#`. */
function isSectionName(name: string): boolean {
  return /^[\p{L}\p{N}]/u.test(name) && !/#[\p{L}\p{N}]/u.test(name) && isStorable(name);
}

const isStorable = (name: string): boolean => !isLongerThan(name, MAX_TITLE_LENGTH) && !/\p{Cc}/u.test(name);

/** Splits a normalized title at the last `#` that a letter or digit follows, if both halves are usable. */
export function splitSection(whole: string): SectionReference | undefined {
  if (!whole.includes('#')) return undefined;
  const [, before, name = ''] = /^(.*)#([\p{L}\p{N}].*)$/su.exec(whole) ?? [];
  if (before === undefined || !isSectionName(name)) return undefined;
  const title = before.trimEnd();
  return title !== '' && titleFault(title) ? undefined : { key: titleKey(title), title, name };
}

/** Indexes an article's headings and its author's anchors. Of two with the same words, the first has them. */
export function indexAnchors(headings: Heading[], authored: Set<string>): Anchors {
  const anchors: Anchors = new Map();
  const add = (id: string, text: string): void => {
    if (!isStorable(id)) return;
    anchors.set(`#${id}`, id);
    const words = normalizeTitle(text);
    const key = titleKey(words);
    if (!anchors.has(key) && isSectionName(words)) anchors.set(key, id);
  };
  for (const { id, text } of headings) add(id, text);
  for (const name of authored) add(name, name);
  return anchors;
}

/** The entries of `Anchors` that a link's name may mean, the best first: an id, a text, an id in another case. */
export function anchorKeys(name: string): string[] {
  const key = titleKey(name);
  return [`#${name}`, key, `#${key}`];
}

export function findAnchor(anchors: Anchors | undefined, name: string): string | undefined {
  return anchorKeys(name)
    .map((key) => anchors?.get(key))
    .find((id) => id !== undefined);
}

/** What to write after `#` for each heading and anchor: a heading's text if that leads to it, or else its id. */
export function sectionNames(headings: Heading[], anchors: Anchors): string[] {
  const texts = new Map(headings.map(({ id, text }) => [id, normalizeTitle(text)]));
  // No short form can hold the opening tag of a literal.
  const leadsTo = (id: string, name: string): boolean =>
    isSectionName(name) && !/<(?:pre|code)\b/i.test(name) && findAnchor(anchors, name) === id;
  return [...new Set(anchors.values())].flatMap(
    (id) => [texts.get(id) ?? id, id].find((name) => leadsTo(id, name)) ?? [],
  );
}

/** The distinct sections of other articles that these parts link to. */
export function linkedSections(parts: Part[]): SectionName[] {
  const found = new Map<string, SectionName>();
  for (const part of parts) {
    if (typeof part === 'string' || part[0] !== 'section') continue;
    const { key, name } = part[3];
    if (key !== '') found.set(`${key}\n${name}`, { key, name });
  }
  return [...found.values()];
}
