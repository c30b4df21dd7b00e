import { grammarOf } from '../../../colorize/languages.js';
import { escapeArgument } from '../../../markup/escape.js';
import { normalizeTitle, titleKey } from '../../../markup/title.js';
import { percentEncode } from '../../../text.js';
import { parseBody, textOf } from './tree.js';

/** Forms are not read in a bare URL, and an escape would cut it in two. */
const URL_OR_FORM = /(?<![a-z\d])https?:\/\/[a-z][\w.-]*\/(?:[\w./%-]*\([\w.,%-]*\))+|(?<=[_*/]|_[HP])\(/gi;

/** Text that renders as it stands. It escapes no more than it must, because people edit the result. */
export function spellText(text: string): string {
  return escapeEntities(text)
    .replace(/<(?=[a-z/!?])/gi, '&lt;')
    .replace(URL_OR_FORM, (found) => (found === '(' ? '<!-- -->(' : found));
}

export function spellAttribute(name: string, value: string): string {
  return ` ${name}="${oneLine(escapeEntities(value)).replaceAll('"', '&quot;').replaceAll('<', '&lt;')}"`;
}

function oneLine(text: string): string {
  return text.replace(/[ \t\n]+/g, (gap) => (gap.includes('\n') ? ' ' : gap));
}

/** `&key` is no entity and stays. `&not` is one, even without its semicolon. */
function escapeEntities(text: string): string {
  return text.replace(/&([#\w]+;?)/g, (whole, name: string) =>
    textOf(parseBody(whole)) === whole ? whole : `&amp;${name}`,
  );
}

export function spellForm(marker: '_' | '*' | '/' | '_H' | '_P', ...parts: string[]): string {
  const argument = parts.map(escapeArgument).join('|');
  return `${marker}(${argument})`;
}

/** A link or a topic marker that shows `label`. */
export function spellLink(marker: '_' | '*', title: string, label: string): string {
  // A form cannot hold the opening tag of a literal.
  if (/<(?:pre|code)\b/i.test(`${title} ${label}`))
    return `<a href="/${percentEncode(title)}">${spellText(label)}</a>`;
  if (label === '') return spellForm(marker, title);
  return titleKey(normalizeTitle(label)) === titleKey(title)
    ? spellForm(marker, label)
    : spellForm(marker, title, label);
}

export function spellInlineCode(code: string): string {
  return /<\/code\b/i.test(code) ? `<tt>${spellText(code)}</tt>` : `<code>${oneLine(code)}</code>`;
}

/** A literal cannot hold its own closing tag, so code that has one goes into the other kind of literal. */
export function spellCodeBlock(code: string, language = ''): string {
  const known = grammarOf(language) === undefined ? undefined : language.trim().toLowerCase();
  const [fitsCode, fitsPre] = [!/<\/code\b/i.test(code), !/<\/pre\b/i.test(code)];
  // The first line break after the opening tag is dropped.
  const body = code.includes('\n') ? `\n${code}` : code;
  if (fitsCode && (known || !fitsPre || /<code\b/i.test(code)))
    return `<code lang="${known ?? 'text'}">${body}</code>`;
  if (fitsPre) return `<pre>${body}</pre>`;

  const lines = code.trimEnd().split('\n').map(spellText);
  const spaced = lines.map((line) => line.replaceAll('\t', '    ').replace(/(?<=^| ) /g, '&nbsp;'));
  return `<div><tt>${spaced.join('<br>\n')}</tt></div>`;
}
