// What `cliki-server/markup` exports, all of which is kept for good. Only this file's declarations are in the
// package, so an exported type must name nothing from another file.
import { compile } from '../markup/compile.js';
import { render as fillSlots } from '../markup/render.js';
import { normalizeSource, sizeFault, tooDeepFault, trimmedLines } from '../markup/source.js';
import { addressesFrom } from './addresses.js';
import { checkOptions, wrongType } from './checks.js';
import { factsFrom, linkedTitles, warningsFrom } from './facts.js';

/** Another article, as an option describes it. */
export interface Article {
  title: string;
  /** Its markup. With it, links find its sections, and topic lists show its first sentence. */
  content?: string | undefined;
}

export interface RenderOptions {
  /**
   * Finds the article that a title means, if it exists. The title comes as the source spells it, and the link
   * leads to the title that is returned. By default every title exists.
   */
  article?: ((title: string) => Article | null | undefined) | undefined;
  /** The articles that `/(topic)` lists, in their order. By default there are none. */
  members?: ((topic: string) => Iterable<Article> | null | undefined) | undefined;
  /**
   * Where a title leads: by default to `root` and the percent-encoded title. The title is shown unlinked if there is
   * no address, or if the address has a scheme that the markup forbids, such as `javascript:`.
   */
  href?: ((title: string, exists: boolean) => string | null | undefined) | undefined;
  /** The wiki's address, below which are its titles, its stored files and other local paths. By default `/`. */
  root?: string | undefined;
  /** The address of the copy of the HyperSpec to link to. By default LispWorks'. */
  hyperspecRoot?: string | undefined;
}

export interface Heading {
  /** From 1 to 6. */
  level: number;
  /** Its `id` in the HTML. */
  id: string;
  text: string;
}

export interface Warning {
  /** The line of the source, from 1. */
  line: number;
  message: string;
}

export interface Rendered {
  /** Sanitized. Every other string here is plain text, to be escaped before it goes into HTML. */
  html: string;
  /** The titles that it links to, each once, as first spelled. A link to a section gives its article's title. */
  links: string[];
  /** The topics that it is in, each once, as first spelled. */
  topics: string[];
  headings: Heading[];
  /** Its first sentence, without the full stop. */
  summary: string;
  /** In line order. */
  warnings: Warning[];
}

/**
 * Renders CLiki markup as the wiki does. Faults in the markup give warnings, never errors.
 *
 * @throws TypeError if the source is no string, or if an option is unknown or wrong.
 * @throws RangeError if the source is larger than 1 MiB.
 */
export function render(source: string, options: RenderOptions = {}): Rendered {
  if (typeof source !== 'string') throw wrongType('The source', 'a string', source);
  checkOptions(options);
  const addresses = addressesFrom(options);
  const normalized = normalizeSource(source);
  const fault = sizeFault(normalized);
  if (fault) throw new RangeError(fault);

  const document = compile(normalized);
  const facts = factsFrom(document, options);
  const skipped = trimmedLines(source);
  const warnings = warningsFrom(document, facts).map(({ line, message }) => ({
    line: line + skipped,
    message,
  }));
  if (document.tooDeepLine) {
    const line = document.tooDeepLine + skipped;
    warnings.push({ line, message: tooDeepFault(line) });
  }
  return {
    html: fillSlots(document.parts, facts, addresses),
    links: linkedTitles(document, facts),
    topics: document.topics.map(({ title }) => title),
    headings: document.headings.map(({ level, id, text }) => ({ level, id, text })),
    summary: document.summaryText,
    warnings: warnings.sort((a, b) => a.line - b.line),
  };
}
