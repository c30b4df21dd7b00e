import { splitLink } from './links.js';

const LISP_SIGNS = /<[roe]>|[→≡]|^[ \t]*[(;#'`]/m;
const PROSE = /\p{L}+,? \p{L}+,? \p{L}+/u;
const VERBATIM_OR_LINK = /%%(.*?)%%|<nowiki>([^]*?)<\/nowiki>|\[\[(?!\[)((?:(?!\[\[).)+?)\]\](?!\])/g;
const EMPHASIS = [
  /(?<!\b(?:https?|ftp|file):\/?)\/\/(?![\s)])(.+?)(?<!\b(?:https?|ftp|file):)\/\//g,
  /\*\*(?![\s)])(.+?)(?<![\s(])\*\*/g,
  /''(?![\s)])(.+?)(?<![\s(])''/g,
  /(?<!\w)__(?!\s)(.+?)(?<!\s)__(?!\w)/g,
];
/** The signs of the language standard for a result and for output. */
const SIGNS: Record<string, string> = { r: '→ ', o: '▷ ', e: '▷ ' };

/** The UltraSpec quotes its examples. Other wikis quote people. */
export function isExample(quoted: string): boolean {
  return LISP_SIGNS.test(quoted) || !PROSE.test(quoted);
}

/** Whether indented lines were meant to be formatted, as the UltraSpec's lines of syntax are. */
export function hasMarkup(code: string): boolean {
  return /\[\[\w+:[^[\]\n]+\]\]|(?<![^\s(])(\/\/|\*\*)[a-z][\w-]*\1(?![^\s)])/i.test(code);
}

/** An example's lines as they are shown, with links and emphasis reduced to text. */
export function exampleText(quoted: string): string {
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
