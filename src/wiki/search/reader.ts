import { LRUCache } from 'lru-cache';
import type { TextLayout } from '../../markup/document.js';
import { isFiltered, type Query } from '../../search/query.js';
import { textsOf } from '../../store/search.js';
import type { Store } from '../../store/store.js';
import { type Matches, ranked, REORDERED } from './rank.js';

/** A word is common if this many articles have it. Such words are few, asked for often, and the costliest to rank. */
const COMMON = 50;
const MAX_WORDS = 2_000;
const MAX_CHARACTERS = 2_000_000;

export interface Text {
  id: number;
  title: string;
  text: string;
  layout: TextLayout;
}

const readers = new WeakMap<Store, SearchReader>();

/** Reads matches and texts for searches, and until the next write remembers those that many queries share. */
export class SearchReader {
  readonly #words = new LRUCache<string, Matches>({ maxSize: MAX_WORDS, sizeCalculation: () => 1 });
  readonly #texts = new LRUCache<number, Text>({
    maxSize: MAX_CHARACTERS,
    maxEntrySize: MAX_CHARACTERS / 10,
    sizeCalculation: ({ text, layout }) => 200 + text.length + 50 * layout.headings.length,
  });

  private constructor(
    readonly store: Store,
    private readonly generation: number | undefined,
  ) {}

  /** `generation` is the wiki's, as read before the search began. Without one, nothing is shared with other searches. */
  static at(store: Store, generation: number | undefined): SearchReader {
    const known = readers.get(store);
    if (generation !== undefined && known?.generation === generation) return known;
    const reader = new SearchReader(store, generation);
    readers.set(store, reader);
    return reader;
  }

  /** The best `limit` matches at least, as `ranked` gives them. */
  async matches(query: Query, limit: number): Promise<Matches> {
    const word = limit <= REORDERED ? loneWordOf(query) : undefined;
    const known = word && this.#words.get(word);
    if (known) return known;
    const matches = await ranked(this.store.search, query, limit);
    if (word && matches.total >= COMMON) this.#words.set(word, matches);
    return matches;
  }

  /** In the order of the ids. */
  async texts(ids: number[]): Promise<Text[]> {
    const texts = ids.map((id) => this.#texts.get(id));
    const missing = ids.filter((_, i) => !texts[i]);
    for (const stored of await textsOf(this.store.read, missing)) {
      const text = { ...stored, layout: JSON.parse(stored.layout) as TextLayout };
      texts[ids.indexOf(text.id)] = text;
      this.#texts.set(text.id, text);
    }
    return texts.filter((text) => text !== undefined);
  }
}

function loneWordOf(query: Query): string | undefined {
  const [phrase, other] = query.required;
  const isLone = phrase?.terms.length === 1 && !phrase.prefix && !other;
  return isLone && query.wholeNames.length === 0 && !isFiltered(query) ? phrase.terms[0] : undefined;
}
