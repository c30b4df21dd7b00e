import { anchorFragments } from '../../../convert/fragments.js';
import { writeSource } from '../../../convert/source.js';
import { rewriteArticleLink } from '../../../convert/syntax.js';
import type * as dom from '../../../convert/tree.js';
import { someOf } from '../../../text.js';
import type { Item, RevisionItem } from '../../items.js';
import type { File } from '../folder.js';
import { note, skipped } from '../remarks.js';
import type { TitleClaim } from '../titles.js';
import type { Attachments } from './attachments.js';

/** Where a link within the wiki leads. `section` comes from `sectionFor`. */
export interface Target {
  title: string;
  section?: string;
  isTopic?: boolean;
}

/** The items of a page that another markup has turned into HTML. `more` adds to its revision. */
export async function* pageItems(
  page: TitleClaim,
  root: dom.Parent,
  links: Map<dom.Element, Target>,
  attachments: Attachments,
  more: Partial<RevisionItem> = {},
): AsyncGenerator<Item, void, void> {
  const formerSource = yield* attachments.adopt(root, page.subject);
  const items: Item[] = [];
  anchorFragments(root);

  function rewrite(element: dom.Element): string | undefined {
    const target = links.get(element);
    return target && rewriteArticleLink(element, target.isTopic ? '*' : '_', target.title, target.section);
  }

  const content = writeSource(root, { rewrite, note: (reason) => items.push(note(page.subject, reason)) });
  if (content === '') return yield skipped(page.subject, 'It has no text.');
  const formerContent = formerSource(() => writeSource(root, { rewrite, note: () => undefined }));
  yield { type: 'revision', title: page.title, content, formerContent, ...more };
  yield* items;
}

/** One line for all the files that were neither pages nor used by one. */
export function noteLeftovers(others: File[], attachments: Attachments): Item[] {
  const names = others.filter((file) => !attachments.isUsed(file)).map(({ name }) => name);
  return names.length === 0
    ? []
    : [note(someOf(names), 'Left out: neither a page nor a file that a page shows or links to.')];
}
