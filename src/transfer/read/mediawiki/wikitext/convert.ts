// Converts MediaWiki's wikitext to HTML. Each pass reads the text that the one before it left:
// templates, extension tags, HTML tags, tables, headings, links, quotes, outside links, and last the blocks.
import { convertBlocks } from './blocks.js';
import type { Context } from './context.js';
import { cleanText, Expander, Templates } from './expand.js';
import { Footnotes } from './footnotes.js';
import { convertHeadings } from './headings.js';
import { convertLinks } from './links.js';
import { unwrapLiterate } from './literate.js';
import { withoutSwitches } from './magic-words.js';
import { MARK, Markers, replaceTagMarkers, withoutMarkers } from './markers.js';
import { convertOutsideLinks } from './outside-links.js';
import type { Tag } from './preprocess.js';
import { convertQuotes } from './quotes.js';
import { sanitize } from './sanitize.js';
import type { Site } from './site.js';
import { convertTables } from './tables.js';
import { convertTag, type Surroundings } from './tags.js';
import { fullTitle } from './titles.js';

export { headingsOf } from './headings.js';
export type { Site } from './site.js';
export { fullTitle, redirectOf } from './titles.js';

export interface Page {
  title: string;
  text: string;
  /** When the revision was saved, in milliseconds. `{{CURRENTYEAR}}` and the like give this date. */
  time?: number;
}

export interface Converted {
  /**
   * A link within the wiki is `<a data-page data-section>`, a picture `<img data-file>`,
   * and a link to a file `<a data-file>`.
   */
  html: string;
  /** Their names, without the namespace. */
  categories: string[];
  /** The kind of markup at each place that was not converted. */
  unconverted: string[];
}

const MAX_TAG_DEPTH = 8;
/** Templates can repeat a tag at little cost, so the characters in tags are bounded too. */
const MAX_TAG_CHARACTERS = 4_000_000;
const CHARACTERS_OF_TAG = 40;

export default function makeConverter(site: Site): (page: Page) => Converted {
  const templates = new Templates(site);
  return ({ title, text, time }) => {
    const context: Context = {
      site,
      page: fullTitle(title, site),
      time: time === undefined || Number.isNaN(time) ? undefined : new Date(time),
      markers: new Markers(),
      categories: new Set(),
      unconverted: [],
    };
    const html = new PageConverter(context, templates).convert(unwrapLiterate(cleanText(text)));
    return { html, categories: [...context.categories], unconverted: context.unconverted };
  };
}

class PageConverter implements Surroundings {
  readonly footnotes = new Footnotes();
  private readonly tags: Tag[];
  private readonly expander: Expander;
  private depth = 0;
  private characters = 0;

  constructor(
    readonly context: Context,
    templates: Templates,
  ) {
    this.expander = new Expander(context, templates);
    this.tags = this.expander.tags;
  }

  convert(wikitext: string): string {
    const html = this.toHtml(this.expand(wikitext)) + this.footnotes.rest();
    return html.replaceAll(MARK, '').trim();
  }

  expand(wikitext: string): string {
    return replaceTagMarkers(this.expander.expand(wikitext), (index) => this.tag(this.tags[index]!));
  }

  render(wikitext: string): string {
    // The text goes on from where its tag stands, so its first call starts no line.
    const html = this.toHtml(this.expand(` ${wikitext}`).trim()).trim();
    return html.lastIndexOf('<p>') === 0 && html.endsWith('</p>') ? html.slice(3, -4) : html;
  }

  tagsIn(wikitext: string): Tag[] {
    const tags: Tag[] = [];
    replaceTagMarkers(this.expander.expand(wikitext), (index) => (tags.push(this.tags[index]!), ''));
    return tags;
  }

  asTyped(text: string): string {
    const bodies = replaceTagMarkers(text, (index) =>
      this.admits(this.tags[index]!) ? this.tags[index]!.body : '',
    );
    return withoutMarkers(bodies);
  }

  private admits(tag: Tag): boolean {
    this.characters += tag.body.length + tag.attributes.length + CHARACTERS_OF_TAG;
    if (this.depth < MAX_TAG_DEPTH && this.characters <= MAX_TAG_CHARACTERS) return true;
    this.context.unconverted.push(`<${tag.name}> (too large)`);
    return false;
  }

  private tag(tag: Tag): string {
    if (!this.admits(tag)) return '';
    this.depth++;
    const converted = convertTag(tag, this);
    this.depth--;
    return converted;
  }

  private toHtml(expanded: string): string {
    const { context } = this;
    const lines = convertHeadings(convertTables(sanitize(withoutSwitches(expanded))));
    const inline = convertOutsideLinks(convertQuotes(convertLinks(lines, context)), context);
    return context.markers.restore(convertBlocks(inline, context.markers));
  }
}
