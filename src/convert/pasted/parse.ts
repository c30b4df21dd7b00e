// Parses a visitor's HTML, within bounds that keep the work linear.
import { MAX_NESTING } from '../../markup/source.js';
import { boundedAdapter, TreeLimitError } from '../../markup/tree/parse.js';
import { Refusal } from '../../refusal.js';
import { elements, type Parent, parseBody } from '../tree.js';

const MAX_ATTRIBUTES = 1000;
const FAULTS = {
  deep: `it is nested more than ${MAX_NESTING} elements deep.`,
  many: 'it has more elements than an article can hold. Take it in parts.',
  tangled: 'it leaves too many tags open.',
};
/** Outside a table, a parser drops these tags and runs the cells together. */
const STARTS_IN_TABLE = /^(?:\s|<meta[^<>]*>|<!--\w*-->){0,50}<(?:t[dhr]|tbody|thead)[\s>]/i;

export function parsePasted(html: string): Parent {
  refuseCrowdedTags(html);
  try {
    const whole = STARTS_IN_TABLE.test(html) ? `<table>${html}` : html;
    const root = parseBody(whole, boundedAdapter(html.length / 2 + 10_000));
    // The parser repeats an unclosed tag, with its attributes, in each block that follows.
    let length = 0;
    for (const { attrs } of elements(root)) for (const { value } of attrs) length += value.length + 1;
    if (length > 4 * html.length + 100_000) throw new TreeLimitError('tangled');
    return root;
  } catch (error) {
    throw error instanceof TreeLimitError ? new Refusal('invalid', FAULTS[error.reason]) : error;
  }
}

/** parse5 compares each attribute of a tag with all before it. */
function refuseCrowdedTags(html: string): void {
  const opener = /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1|$)|<\/?[a-z][^\s/>]*/gi;
  const attribute = /[\s/]*(?:[^\s/>][^\s/>=]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?)/y;
  for (let match; (match = opener.exec(html));) {
    if (match[0].startsWith('<!--')) continue;
    attribute.lastIndex = opener.lastIndex;
    for (let count = 1; attribute.test(html); count++) {
      if (count > MAX_ATTRIBUTES)
        throw new Refusal('invalid', `a tag has more than ${MAX_ATTRIBUTES} attributes.`);
      opener.lastIndex = attribute.lastIndex;
    }
  }
}
