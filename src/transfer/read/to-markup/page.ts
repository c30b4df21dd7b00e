import { percentEncode } from '../../../text.js';
import type { Item } from '../../items.js';
import type { File } from '../folder.js';
import { note, skipped, someOf } from '../remarks.js';
import type { Claim } from '../titles.js';
import { anchorFragments } from './fragments.js';
import type { Pictures } from './pictures.js';
import { writeSource } from './source.js';
import { spellLink } from './spelling.js';
import { type Element, elements, type Parent, setAttribute, textOf, wordsOf } from './tree.js';

/** The items of a page that Markdown or DokuWiki turned into HTML. `links` has the title that each wiki link names. */
export function pageItems(
  page: Claim,
  root: Parent,
  links: Map<Element, string>,
  pictures: Pictures,
): Item[] {
  const items = pictures.adopt(root, page.subject);
  anchorFragments(root);

  function rewrite(element: Element): string | undefined {
    const title = links.get(element);
    if (title === undefined) return undefined;
    // The label of a short form is plain text.
    if (elements(element).some(({ tagName }) => tagName === 'img')) {
      setAttribute(element, 'href', `/${percentEncode(title)}`);
      return undefined;
    }
    const text = textOf(element);
    return `${/^\s/.test(text) ? ' ' : ''}${spellLink('_', title, wordsOf(element))}${/\s$/.test(text) ? ' ' : ''}`;
  }

  const content = writeSource(root, { rewrite, note: (reason) => items.push(note(page.subject, reason)) });
  if (content === '') return [skipped(page.subject, 'It has no text.')];
  return [{ type: 'revision', title: page.title, content }, ...items];
}

/** One line for all the files that were neither pages nor pictures on them. */
export function noteLeftovers(others: File[], pictures: Pictures): Item[] {
  const names = others.filter((file) => !pictures.isUsed(file)).map(({ name }) => name);
  return names.length === 0
    ? []
    : [note(someOf(names), 'Left out: neither a page nor a picture that a page shows.')];
}
