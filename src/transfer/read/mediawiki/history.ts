// Makes the revisions of articles from those of their pages.
import { refuseOversized } from '../../../convert/source.js';
import { writeLink } from '../../../convert/syntax.js';
import { titleKey } from '../../../markup/title.js';
import { Refusal } from '../../../refusal.js';
import { MAX_SUMMARY_LENGTH } from '../../../wiki/editing/save.js';
import type { Item, RevisionItem } from '../../items.js';
import { cutTo, MAX_IMPORTED_NAME, note, skipped } from '../remarks.js';
import type { Article } from './articles.js';
import type { Page } from './inventory.js';
import { groupOf } from './naming.js';
import type { Source } from './source.js';
import type { Revision } from './xml.js';

/** Stands for an author whose name was deleted. */
const HIDDEN_AUTHOR = '(name hidden)';
/** An empty source would delete the article. */
const BLANK = '<!-- This page was blank. -->';

/** What a revision does to its page: it gives it a text, has a deleted one, or ends it. A refusal leaves it out. */
export type Change = Source | 'hidden' | 'end' | Refusal;

interface Progress {
  /** The latest source of each page. */
  sources: Map<Page, Source>;
  /** It waits for the next one, since the last revision brings the aliases. */
  waiting?: RevisionItem;
  /** The revisions that were left out, by the reason. */
  refused: Map<string, { count: number; first: string }>;
  endsRefused?: boolean;
}

/** Takes revisions in the inventory's order, and holds only the articles of one group. */
export class Histories {
  readonly #open = new Map<Article, Progress>();
  #group = '';

  *add(article: Article, page: Page, revision: Revision, change: Change): Generator<Item> {
    const group = groupOf(page);
    if (group !== this.#group) yield* this.finish();
    this.#group = group;
    const progress: Progress = this.#open.get(article) ?? { sources: new Map(), refused: new Map() };
    this.#open.set(article, progress);

    const content = contentAfter(change, article, page, progress.sources);
    progress.endsRefused = content instanceof Refusal;
    if (content instanceof Refusal) {
      const reason = content.message.replace(/has \d+ bytes/, 'is too long');
      const { count, first } = progress.refused.get(reason) ?? { count: 0, first: dateOf(revision) };
      progress.refused.set(reason, { count: count + 1, first });
      return;
    }
    if (progress.waiting) yield progress.waiting;
    const author = revision.deleted.includes('contributor') ? HIDDEN_AUTHOR : revision.author;
    progress.waiting = {
      type: 'revision',
      title: article.title,
      content,
      time: revision.time,
      author: cutTo(oneLine(author), MAX_IMPORTED_NAME),
      summary: cutTo(oneLine(revision.summary), MAX_SUMMARY_LENGTH),
      ...(change === 'hidden' && { hidden: true }),
    };
  }

  *finish(): Generator<Item> {
    for (const [{ subject, aliases }, { waiting, refused, endsRefused }] of this.#open) {
      if (waiting) yield aliases.length > 0 ? { ...waiting, aliases } : waiting;
      for (const [reason, { count, first }] of refused) {
        const which = count === 1 ? `The revision ${first}` : `${count} revisions, from that ${first} on`;
        yield skipped(subject, `${which}: ${reason}`);
      }
      if (waiting && endsRefused) yield note(subject, 'The article has an earlier text than the page had.');
      else if (waiting?.hidden) yield note(subject, 'Its latest text was deleted, so the article is hidden.');
    }
    this.#open.clear();
  }
}

/** The article's text, with this page's part changed. It records the change in `sources`. */
function contentAfter(
  change: Change,
  article: Article,
  page: Page,
  sources: Map<Page, Source>,
): string | Refusal {
  if (change instanceof Refusal) return change;
  if (typeof change === 'string') return '';
  const parts = article.pages.flatMap((each) => (each === page ? change : (sources.get(each) ?? [])));
  const topics = new Map(parts.flatMap((part) => part.topics).map((topic) => [titleKey(topic), topic]));
  topics.delete(titleKey(article.title));
  const markers = [...topics.values()].map((topic) => writeLink('*', topic, '')).join(' ');
  const content = [...parts.map(({ source }) => source), markers].filter(Boolean).join('\n\n') || BLANK;
  try {
    refuseOversized(content);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  sources.set(page, change);
  return content;
}

function oneLine(text = ''): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function dateOf({ time }: Revision): string {
  return time === undefined ? 'without a date' : `of ${new Date(time).toISOString().replace('.000', '')}`;
}
