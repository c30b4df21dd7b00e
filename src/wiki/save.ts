import type { Merge } from '../diff/merge.js';
import { runJob } from '../jobs/run.js';
import { MAX_NESTING, MAX_SOURCE_BYTES, normalizeSource } from '../markup/source.js';
import { Refusal } from '../refusal.js';
import type { Article, Name } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { findRevision, type Revision } from '../store/revisions.js';
import type { Store } from '../store/store.js';
import { isLongerThan } from '../text.js';
import { nameOf } from './names.js';
import { assertMayChange, type Author, type Plan, prepareRevision, revise } from './revise.js';

export const MAX_SUMMARY_LENGTH = 500;

export interface Edit {
  name: Name;
  source: string;
  summary: string;
  /** The number of the revision that the editor started from: 0 for none, undefined for whichever is the latest. */
  base?: number;
}

export type Saved = { outcome: 'saved' | 'merged' | 'unchanged'; title: string };
export type Conflict = { outcome: 'conflict'; title: string; latest: Revision; merge: Merge };

/** Checks what was typed against every limit that takes no parsing. */
export function editOf(typed: { title: string; content: string; summary: string; base?: number }): Edit {
  return {
    name: nameOf(typed.title),
    source: sourceOf(typed.content),
    summary: summaryOf(typed.summary),
    base: typed.base,
  };
}

export function sourceOf(typed: string): string {
  const trimmed = typed.trim();
  // Normalizing at most halves a text.
  const source = trimmed.length > 2 * MAX_SOURCE_BYTES ? trimmed : normalizeSource(trimmed);
  const bytes = Buffer.byteLength(source);
  if (bytes > MAX_SOURCE_BYTES) {
    const size = `${bytes.toLocaleString('en')} bytes`;
    throw new Refusal(
      'too-large',
      `An article can hold at most 1 MiB (1,048,576 bytes), and this text has ${size}. Split it in two.`,
    );
  }
  return source;
}

export function summaryOf(typed: string): string {
  const summary = typed.trim();
  if (isLongerThan(summary, MAX_SUMMARY_LENGTH)) {
    throw new Refusal('invalid', `A summary can have at most ${MAX_SUMMARY_LENGTH} characters.`);
  }
  return summary.replace(/[\r\n]+/g, ' ');
}

export const TOO_DEEP = `Elements can be nested at most ${MAX_NESTING} deep. Look for tags that are never closed.`;

export function save(store: Store, edit: Edit, author: Author): Promise<Saved | Conflict> {
  return revise(store, edit.name.key, async (db, found): Promise<Plan<Saved | Conflict>> => {
    // Whoever sets out to create an article under an alias gets a new one.
    const article = edit.base === 0 && found?.key !== edit.name.key ? undefined : found;
    assertMayChange(article, author);
    if (!article && edit.source === '') throw new Refusal('invalid', 'A new article needs some text.');

    const name = article ?? edit.name;
    const { title } = name;
    const latest = article && (await findRevision(db, article.id, article.latest));
    const merge = latest && (await mergeOnto(db, article, latest, edit));
    if (latest && merge?.clashes.length) return { result: { outcome: 'conflict', title, latest, merge } };

    const source = merge ? sourceOf(merge.text) : edit.source;
    if (source === latest?.source) return { result: { outcome: 'unchanged', title } };
    const { write, tooDeep } = await prepareRevision(article, {
      name,
      source,
      summary: edit.summary,
      author,
    });
    if (tooDeep) throw new Refusal('invalid', TOO_DEEP);
    return { result: { outcome: source === edit.source ? 'saved' : 'merged', title }, write };
  });
}

/** Undefined if the edit was made from the latest text. */
async function mergeOnto(
  db: Db,
  article: Article,
  latest: Revision,
  { base, source }: Edit,
): Promise<Merge | undefined> {
  if (base === undefined || base === latest.number || source === latest.source) return undefined;
  const original = base === 0 ? '' : (await findRevision(db, article.id, base))?.source;
  if (original === latest.source) return undefined;
  if (original === source) return { text: latest.source, clashes: [] };
  // Creating and deleting concern the whole article, whichever lines the other edit touched.
  if (!original || source === '' || latest.source === '') {
    return { text: source, clashes: [{ line: 1, mine: source, theirs: latest.source }] };
  }
  return runJob('mergeTexts', original, source, latest.source);
}
