// Code blocks: `<code>`, `<file>`, indented lines, and the examples of the Common Lisp UltraSpec.
import { escapeHtml } from '../../../../markup/escape.js';
import { splitLink } from './links.js';

const LISP_SIGNS = /<[roe]>|[→≡]|^[ \t]*[(;#'`]/m;
const PROSE = /\p{L},? \p{L}+,? \p{L}/u;
const VERBATIM_OR_LINK =
  /%%(.*?)%%|<nowiki>((?:(?!<nowiki>)[^])*?)<\/nowiki>|\[\[(?!\[)((?:(?!\[\[).)+?)\]\](?!\])/g;
const EMPHASIS = [
  /(?<!\b(?:https?|ftp|file):\/?)\/\/(?![\s)])(.{1,500}?)(?<!\b(?:https?|ftp|file):)\/\//g,
  /\*\*(?![\s)])(.{1,500}?)(?<![\s(])\*\*/g,
  /''(?![\s)])(.{1,500}?)(?<![\s(])''/g,
  /(?<!\w)__(?!\s)(.{1,500}?)(?<!\s)__(?!\w)/g,
];
/** The signs of the language standard for a result and for output. */
const SIGNS: Record<string, string> = { r: '→ ', o: '▷ ', e: '▷ ' };

function codeHtml(code: string, language = ''): string {
  return `<pre><code class="language-${escapeHtml(language)}">${escapeHtml(code)}\n</code></pre>`;
}

/** `head` is what follows the tag's name: a language, a file's name, and options. */
export function fileHtml(head: string, code: string): string {
  const [language, ...name] = head
    .replace(/[[;].*/, '')
    .trim()
    .split(/\s+/);
  const caption = name.length > 0 ? `<tt>${escapeHtml(name.join(' '))}</tt>\n` : '';
  return caption + codeHtml(code.replace(/^[ \t]*\n/, '').trimEnd(), language);
}

export function indentedHtml(lines: string): string {
  const code = lines.replace(/^(?: {2}|\t)/gm, '').trimEnd();
  return codeHtml(hasMarkup(code) ? exampleText(code) : code);
}

export function exampleHtml(quoted: string): string {
  return codeHtml(exampleText(quoted), 'lisp');
}

/** Whether a quotation is a code example, as in the UltraSpec, and not prose. */
export function isExample(quoted: string): boolean {
  return LISP_SIGNS.test(quoted) || !PROSE.test(quoted);
}

/** Whether indented lines were meant to be formatted, as the UltraSpec's lines of syntax are. */
function hasMarkup(code: string): boolean {
  return /\[\[\w+:[^[\]\n]+\]\]|(?<![^\s(])(\/\/|\*\*)[a-z][\w-]*\1(?![^\s)])/i.test(code);
}

/** An example's lines as they are shown, with links and emphasis reduced to text. */
function exampleText(quoted: string): string {
  // What must not be read as emphasis waits outside the text, with a NUL in its place.
  const held: string[] = [];
  let text = quoted
    .replaceAll('\0', '')
    .replace(VERBATIM_OR_LINK, (_, short?: string, long?: string, link?: string) => {
      return `\0${held.push(short ?? long ?? splitLink(link!).label) - 1}\0`;
    });
  for (const emphasis of EMPHASIS) text = text.replace(emphasis, '$1');
  return text
    .replace(/<([roe])> ?/g, (_, tag: string) => SIGNS[tag]!)
    .replace(/<\/[roe]>|<\/?(?:su[bp]|del|code(?: \w+)?|blockquote)>|\\\\(?=\n)/g, '')
    .replace(/\0(\d+)\0/g, (_, at: string) => held[Number(at)]!)
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/^(?:\n+| (?=\S))/, '')
    .trimEnd();
}
