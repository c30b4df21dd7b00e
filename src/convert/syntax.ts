import { grammarOf } from '../colorize/languages.js';
import { escapeArgument } from '../markup/escape.js';
import { normalizeTitle, titleKey } from '../markup/title.js';
import { SHORT_FORM_MARKER } from '../short-form-marker.js';
import { percentEncode } from '../text.js';
import { type Element, elements, padLike, parseBody, setAttribute, textOf, wordsOf } from './tree.js';

/** Matches URLs too, to skip them: short forms are not read there, and an escape would split one. */
const URL_OR_SHORT_FORM = new RegExp(
  String.raw`(?<![a-z\d])https?://[a-z][\w.-]*/(?:[\w./%-]*\([\w.,%-]*\))+|(?<=${SHORT_FORM_MARKER})\(`,
  'gi',
);

/** Text that renders as it stands. It escapes no more than it must, because people edit the result. */
export function writeText(text: string): string {
  return escapeEntities(text)
    .replace(/<(?=[a-z/!?])/gi, '&lt;')
    .replace(URL_OR_SHORT_FORM, (found) => (found === '(' ? '<!-- -->(' : found));
}

export function writeAttribute(name: string, value: string): string {
  return ` ${name}="${oneLine(escapeEntities(value)).replaceAll('"', '&quot;').replaceAll('<', '&lt;')}"`;
}

function oneLine(text: string): string {
  return text.replace(/[ \t\n]+/g, (gap) => (gap.includes('\n') ? ' ' : gap));
}

/** Escapes real entities only: `&not`, even without its semicolon, but not `&key`. */
function escapeEntities(text: string): string {
  return text.replace(/&([#\w]+;?)/g, (whole, name: string) =>
    textOf(parseBody(whole)) === whole ? whole : `&amp;${name}`,
  );
}

export function writeShortForm(marker: '_' | '*' | '/' | '_H' | '_P' | '_Q', ...parts: string[]): string {
  return `${marker}(${parts.map(escapeArgument).join('|')})`;
}

/** A link or a topic marker that shows `label`. */
export function writeLink(marker: '_' | '*', title: string, label: string, section = ''): string {
  const target = section ? `${title}#${section}` : title;
  // A short form cannot hold the opening tag of a literal.
  if (/<(?:pre|code)\b/i.test(`${target} ${label}`))
    return `<a href="${addressOf(title, section)}">${writeText(label)}</a>`;
  if (label === '') return writeShortForm(marker, target);
  return titleKey(normalizeTitle(label)) === titleKey(target)
    ? writeShortForm(marker, label)
    : writeShortForm(marker, target, label);
}

/** The short form for a link to an article. Its label is plain text, so a link with a picture only gets the address. */
export function rewriteArticleLink(
  link: Element,
  marker: '_' | '*',
  title: string,
  section = '',
): string | undefined {
  if (elements(link).some(({ tagName }) => tagName === 'img')) {
    setAttribute(link, 'href', addressOf(title, section));
    return undefined;
  }
  return padLike(link, writeLink(marker, title, wordsOf(link), section));
}

function addressOf(title: string, section: string): string {
  return `/${percentEncode(title)}${section && `#${percentEncode(section)}`}`;
}

export function writeInlineCode(code: string): string {
  return /<\/code\b/i.test(code) ? `<tt>${writeText(code)}</tt>` : `<code>${oneLine(code)}</code>`;
}

/** Writes a code block. A literal cannot hold its own closing tag, so such code gets the other kind. */
export function writeCodeBlock(code: string, language = ''): string {
  const known = grammarOf(language) === undefined ? undefined : language.trim().toLowerCase();
  const [fitsCode, fitsPre] = [!/<\/code\b/i.test(code), !/<\/pre\b/i.test(code)];
  // The first line break after the opening tag is dropped.
  const body = code.includes('\n') ? `\n${code}` : code;
  if (fitsCode && (known || !fitsPre || /<code\b/i.test(code)))
    return `<code lang="${known ?? 'text'}">${body}</code>`;
  if (fitsPre) return `<pre>${body}</pre>`;

  const lines = code.trimEnd().split('\n').map(writeText);
  const spaced = lines.map((line) => line.replaceAll('\t', '    ').replace(/(?<=^| ) /g, '&nbsp;'));
  return `<div><tt>${spaced.join('<br>\n')}</tt></div>`;
}
