import { type Edit, matchAt, replacing, type Selected } from './edit.js';
import { isLiteral, openAt } from './elements.js';

/** The rule for `>`. A start tag gets its end tag, and an end tag replaces a spare one after the caret. */
export function closeTag({ text, from, to }: Selected): Edit | undefined {
  const start = text.lastIndexOf('<', from - 1);
  if (from !== to || start < 0) return undefined;
  const ended = /^<\/([a-z][a-z\d]*)$/i.exec(text.slice(start, from))?.[1]?.toLowerCase();
  if (ended) {
    const twin = matchAt(text, to, new RegExp(`^\\s*</${ended}>`, 'i'));
    if (!twin) return undefined;
    const open = openAt(text, start);
    if (open.at(-1)?.name !== ended) return undefined;
    // In nested elements of one name, the tag after the caret may be the one that an outer element needs.
    const outer = open.at(-2);
    const isNeeded = outer?.name === ended && !endsLater(text, ended, to + twin.length);
    return isNeeded ? undefined : replacing(from, to + twin.length, '>');
  }

  const element = openAt(`${text.slice(0, from)}>`, from + 1).at(-1);
  if (element?.start !== start || element.content !== from + 1 || element.tag.endsWith('/>'))
    return undefined;
  const isInAttribute = element.tag.split('"').length % 2 === 0;
  // Before a word, the tag is being put around text that is there.
  const isBeforeText = to < text.length && !matchAt(text, to, /^(?:[\s.,;:!?)]|<\/)/);
  if (isInAttribute || isBeforeText) return undefined;
  const endTag = `</${element.tag.slice(1, 1 + element.name.length)}>`;
  if (isLiteral(element) && text.startsWith(endTag, to)) return undefined;
  return replacing(from, to, '>', '', endTag);
}

function endsLater(text: string, name: string, at: number): boolean {
  return matchAt(text, at, new RegExp(`</?${name}(?=[\\s>])`, 'i')).startsWith('</');
}
