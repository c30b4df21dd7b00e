import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { EVERYTHING } from '../../cache-tags.js';
import { VERSION_LENGTH } from '../../file-content.js';
import { Semaphore } from '../../semaphore.js';
import { nextBanEnd } from '../../store/bans.js';
import { type Position, readPosition, tagsBetween } from '../../store/cache-log.js';
import { loadedDist } from '../../store/wiki-row.js';
import type { Urls } from '../../urls.js';
import { type Look, lookOf, type Margins, renderMargins } from '../../wiki/settings/look.js';
import { type Wiki, withPresentSettings } from '../../wiki/wiki.js';

/** Past this many, the outdated tags are forgotten, and with them every cached page. */
const MAX_OUTDATED_TAGS = 50_000;
const UNKNOWN: Position = { writes: -1, generation: -1 };

/** What each request reads, to learn whether anything has changed. */
interface Stamp extends Position {
  /** Whether the wiki has a stylesheet of its own. */
  customCss: boolean;
}

/** The state of the site that one request sees. */
export interface SiteVersion extends Stamp {
  /** The number of the last write that named each tag. Versions share this map until everything is outdated. */
  outdated: Map<string, number>;
  /** When the next ban ends, which changes pages and roles without a write. */
  until: number;
  /** With the settings of this version. */
  wiki: Wiki;
  look: Look;
  /** Absent until the database has been read. */
  margins?: Margins;
  marginTags: string[];
}

/** What a cache remembers of an entry, to tell later whether it still holds. */
export class Validity {
  readonly #outdated: SiteVersion['outdated'];
  #writes: number;

  /** `version` must have been read before the entry's data, so that a write in between outdates the entry. */
  constructor(
    version: SiteVersion,
    readonly tags: string[],
  ) {
    this.#outdated = version.outdated;
    this.#writes = version.writes;
  }

  holdsIn({ outdated, writes }: SiteVersion): boolean {
    if (outdated !== this.#outdated) return false;
    if (writes <= this.#writes) return true;
    if (this.tags.some((tag) => (outdated.get(tag) ?? 0) > this.#writes)) return false;
    this.#writes = writes;
    return true;
  }
}

/** Requests that arrive together share one read of the version, which starts after the last of them came. */
export class VersionWatcher {
  #version: SiteVersion;
  #next: Promise<SiteVersion> | undefined;
  /** Each version is made from the one before. */
  readonly #advancing = new Semaphore(1, Infinity);
  readonly #customCss: string;

  constructor(
    wiki: Wiki,
    private readonly urls: Urls,
    dataFolder: string,
  ) {
    const look = this.#look(wiki);
    this.#version = {
      ...UNKNOWN,
      customCss: false,
      outdated: new Map(),
      until: 0,
      wiki,
      look,
      marginTags: [],
    };
    this.#customCss = join(dataFolder, 'static', 'custom.css');
  }

  /** The version for a page that has to be built without the database. */
  get lastKnown(): SiteVersion {
    return this.#version;
  }

  current(): Promise<SiteVersion> {
    return (this.#next ??= this.#read());
  }

  async #read(): Promise<SiteVersion> {
    await yieldToEventLoop();
    this.#next = undefined;
    const stamp = await this.#stamp();
    if (this.#isAt(stamp)) return this.#version;
    return this.#advancing.run(async () => {
      // The stamp is read again, since the version may have passed it during the wait.
      if (!this.#isAt(stamp)) this.#version = await this.#advance(await this.#stamp());
      return this.#version;
    });
  }

  async #stamp(): Promise<Stamp> {
    const { writes, generation } = (await readPosition(this.#version.wiki.store.read)) ?? UNKNOWN;
    return { writes, generation, customCss: existsSync(this.#customCss) };
  }

  #isAt({ generation, customCss }: Stamp): boolean {
    const known = this.#version;
    return generation === known.generation && customCss === known.customCss && Date.now() < known.until;
  }

  async #advance(stamp: Stamp): Promise<SiteVersion> {
    const known = this.#version;
    if (stamp.customCss !== known.customCss || Date.now() >= known.until) return this.#afresh(stamp);
    const tags = await tagsBetween(known.wiki.store.read, known, stamp);
    if (tags.has(EVERYTHING) || known.outdated.size > MAX_OUTDATED_TAGS) return this.#afresh(stamp);
    for (const tag of tags) known.outdated.set(tag, stamp.writes);
    if (!known.marginTags.some((tag) => tags.has(tag))) return { ...known, ...stamp };

    const next = await this.#afresh(stamp);
    const looksTheSame =
      next.look.navigation === known.look.navigation && next.look.footer === known.look.footer;
    return looksTheSame ? { ...next, outdated: known.outdated } : next;
  }

  /** A version in which no cached page holds. */
  async #afresh(stamp: Stamp): Promise<SiteVersion> {
    const known = this.#version.wiki;
    const wiki = await withPresentSettings({ ...known, dist: await loadedDist(known.store.read) });
    const tags = new Set<string>();
    const margins = await renderMargins(wiki, this.urls.roots, tags);
    const until = await nextBanEnd(wiki.store.read);
    return {
      ...stamp,
      outdated: new Map(),
      until,
      wiki,
      look: this.#look(wiki, margins),
      margins,
      marginTags: [...tags],
    };
  }

  #look({ settings }: Wiki, margins?: Margins): Look {
    const html = { navigation: margins?.navigation.html ?? '', footer: margins?.footer.html ?? '' };
    return lookOf(settings, html, {
      picture: (name, { digest }) => this.urls.site(name, { v: digest.slice(0, VERSION_LENGTH) }),
      accent: (colour) => this.urls.site('accent.css', { colour: colour.slice(1) }),
    });
  }
}
