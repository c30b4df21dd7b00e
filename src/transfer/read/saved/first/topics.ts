// The first CLiki prints a topic marker as any other link, and a search without its query. Both are worked out from lists.
import type { Link } from './page.js';
import type { SurveyedPage } from './survey.js';
import { keyOf } from './titles.js';

export interface RecoveredSearch {
  /** The titles of the topics that it lists. Empty if they are unknown, or if somebody typed the list. */
  topics: string[];
  isPrinted: boolean;
  /** Whether no list of members confirms the topic. */
  isGuess: boolean;
  /** How many of the listed pages are not saved. */
  absent: number;
}

/** Pages change while a mirror is made, so a list need not be exactly its topic's members. */
const LEAST_OVERLAP = 0.8;

/** Inside this class, pages and topics are named by their keys. */
export class Topics {
  private readonly spellings = new Map<string, string>();
  /** What each saved page links to. */
  private readonly links = new Map<string, Set<string>>();
  private readonly linkCounts = new Map<string, number>();
  private readonly members = new Map<string, Set<string>>();
  private readonly memberships = new Map<string, Set<string>>();
  private readonly searches = new Map<SurveyedPage, RecoveredSearch[]>();

  constructor(
    private readonly pages: Map<string, SurveyedPage>,
    private readonly titleOf: (link: Link, page: SurveyedPage) => string | undefined,
  ) {
    for (const [key, page] of pages) {
      const targets = new Set(this.keysOf(page.links, page));
      this.links.set(key, targets);
      for (const target of targets) this.linkCounts.set(target, (this.linkCounts.get(target) ?? 0) + 1);
      this.add(key, this.keysOf(page.members, page));
    }
    for (const [key, page] of pages)
      this.searches.set(
        page,
        page.searches.map((search) => this.recover(search, key, page)),
      );
  }

  /** The titles of the topics that a page is in. */
  of(key: string): string[] {
    return [...(this.memberships.get(key) ?? [])].map((topic) => this.spell(topic));
  }

  searchesOn(page: SurveyedPage): RecoveredSearch[] {
    return this.searches.get(page)!;
  }

  private recover(
    { isPrinted, entries }: SurveyedPage['searches'][0],
    own: string,
    page: SurveyedPage,
  ): RecoveredSearch {
    const keys = this.keysOf(
      entries.map(({ link }) => link),
      page,
    );
    // A typed list has words of its own after each link, which `/()` would lose.
    const quotes = keys.map((key, at) => this.pages.get(key)?.opening.startsWith(entries[at]!.summary));
    const isGenerated = isPrinted || (quotes.includes(true) && !quotes.includes(false));
    const known = isGenerated ? this.match(keys, own) : [];
    const guess = isPrinted && known.length === 0 ? this.guess(keys, own) : undefined;
    if (guess !== undefined) this.add(guess, keys);
    return {
      topics: (guess === undefined ? known : [guess]).map((topic) => this.spell(topic)),
      isPrinted,
      isGuess: guess !== undefined,
      absent: keys.filter((key) => !this.pages.has(key)).length,
    };
  }

  /** The topic that has these members. A search for part of a name lists several, whose names share a word. */
  private match(keys: string[], own: string): string[] {
    const shared = new Map<string, string[]>();
    for (const key of keys) for (const topic of this.memberships.get(key) ?? []) addTo(shared, topic, key);
    const within = [...shared.keys()]
      .filter((topic) => shared.get(topic)!.length >= LEAST_OVERLAP * this.members.get(topic)!.size)
      .sort((a, b) => Number(b === own) - Number(a === own));
    const byWord = new Map<string, string[]>();
    for (const topic of within) for (const word of new Set(topic.split(' '))) addTo(byWord, word, topic);

    const best = [...within.map((topic) => [topic]), ...byWord.values()]
      .map((topics) => {
        const covered = new Set(topics.flatMap((topic) => shared.get(topic)!)).size;
        const surplus = topics.reduce(
          (sum, topic) => sum + this.members.get(topic)!.size - shared.get(topic)!.length,
          0,
        );
        return { topics, overlap: covered / (keys.length + surplus) };
      })
      .sort((a, b) => b.overlap - a.overlap)[0];
    return best && best.overlap >= LEAST_OVERLAP ? best.topics : [];
  }

  /** The rarest unsaved title that all the saved members link to, or else the page's own if that is no topic yet. */
  private guess(keys: string[], own: string): string | undefined {
    const saved = keys.map((key) => this.links.get(key)).filter((targets) => targets !== undefined);
    const [common] = [...(saved.length > 1 ? saved[0]! : [])]
      .filter((topic) => !this.pages.has(topic) && !this.members.has(topic))
      .filter((topic) => saved.every((targets) => targets.has(topic)))
      .sort((a, b) => this.linkCounts.get(a)! - this.linkCounts.get(b)!);
    return common ?? (this.members.has(own) ? undefined : own);
  }

  private add(topic: string, members: string[]): void {
    for (const member of members) {
      this.members.set(topic, (this.members.get(topic) ?? new Set<string>()).add(member));
      this.memberships.set(member, (this.memberships.get(member) ?? new Set<string>()).add(topic));
    }
  }

  private keysOf(links: Link[], page: SurveyedPage): string[] {
    return links.flatMap((link) => {
      const title = this.titleOf(link, page);
      if (title === undefined) return [];
      this.spellings.set(keyOf(title), title);
      return keyOf(title);
    });
  }

  private spell(key: string): string {
    return this.pages.get(key)?.title ?? this.spellings.get(key)!;
  }
}

function addTo(groups: Map<string, string[]>, name: string, value: string): void {
  const group = groups.get(name);
  if (group) group.push(value);
  else groups.set(name, [value]);
}
