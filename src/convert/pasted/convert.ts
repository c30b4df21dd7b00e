// Converts what people paste. Unlike an imported page, it is first rebuilt without its producer's layout and styles.
import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { someOf } from '../../text.js';
import { anchorFragments } from '../fragments.js';
import { splitFrontMatter } from '../front-matter.js';
import { markdownToHtml } from '../markdown.js';
import { refuseOversized, writeSource } from '../source.js';
import { createElement } from '../tree.js';
import { Cleaner } from './clean.js';
import { Links, type PasteRoots } from './links.js';
import { parsePasted } from './parse.js';

export type Format = 'html' | 'markdown';

export interface Converted {
  content: string;
  warnings: string[];
}

const MAX_WARNINGS = 20;
const MAX_WARNING_LENGTH = 300;

/** A refusal comes back as `fault`, since its class would not survive the way from a worker thread. */
export function convertPasted(text: string, from: Format, roots: PasteRoots): Converted | { fault: string } {
  const warnings = new Set<string>();
  const note = (warning: string): void => {
    if (warnings.size === MAX_WARNINGS) return;
    const isLong = warning.length > MAX_WARNING_LENGTH;
    warnings.add(isLong ? `${warning.slice(0, MAX_WARNING_LENGTH).toWellFormed()}…` : warning);
  };
  try {
    const typed = text.replace(/^\ufeff|\0/g, '').replace(/\r\n?/g, '\n');
    const root = parsePasted(from === 'html' ? typed : htmlOfMarkdown(typed, note));
    anchorFragments(root);
    const links = new Links(root, roots, note);
    const blocks = new Cleaner(links, note, from === 'markdown').blocks(root);
    const written: string[] = [];
    let length = 0;
    for (const block of blocks) {
      const source = writeSource(createElement('div', [block]), {
        rewrite: (each) => links.rewrite(each),
        note,
      });
      if (source !== '') written.push(source);
      if ((length += source.length) > MAX_SOURCE_BYTES) break;
    }
    const content = written.join('\n\n');
    refuseOversized(content);
    return { content, warnings: [...warnings] };
  } catch (error) {
    if (error instanceof Refusal) return { fault: error.message };
    throw error;
  }
}

function htmlOfMarkdown(text: string, note: (warning: string) => void): string {
  const { title, others, body } = splitFrontMatter(text);
  const fields = title === undefined ? others : ['title', ...others];
  if (fields.length > 0) note(`The front matter was left out: ${someOf(fields)}.`);
  return markdownToHtml(body);
}
