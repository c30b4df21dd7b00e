import { escapeHtml } from '../../../markup/escape.js';
import { exampleText, hasMarkup, isExample } from './examples.js';
import { anchor, linkHtml, mediaHtml, type Place } from './links.js';

/** HTML that waits outside the text while pandoc reads it, with a mark in its place. */
export class Lifted {
  private readonly pieces: string[] = [];

  hold(html: string): string {
    return `\uE000${this.pieces.push(html) - 1}\uE001`;
  }

  restore(html: string): string {
    return html.replace(/\uE000(\d+)\uE001/g, (_, at: string) => this.pieces[Number(at)]!);
  }
}

type Rule = [pattern: RegExp, replace: (parts: string[], place: Place, lifted: Lifted) => string];

/** As in DokuWiki, the construct that starts first wins. Each pattern has two groups. */
const RULES: Rule[] = [
  [/([\uE000\uE001])()/, ([mark], _, lifted) => lifted.hold(mark!)],
  [
    /<(?:code|file)(?=[ >])([^>\n]*)>([^]*?)(?:<\/(?:code|file)>|$(?![^]))/,
    ([head, code], _, lifted) => lifted.hold(fileHtml(head!, code!)),
  ],
  [
    /<blockquote>([^]*?)(?:<\/blockquote>|(?=^={3})|$(?![^]))()/,
    ([quoted], place, lifted) => quotation(quoted!, place, lifted),
  ],
  [
    /%%([^]{0,5000}?)%%|<nowiki>([^]*?)(?:<\/nowiki>|$(?![^]))/,
    ([short, long], _, lifted) => lifted.hold(escapeHtml(short || long!)),
  ],
  [/<(?:html|HTML)>([^]*?)(?:<\/(?:html|HTML)>|$(?![^]))()/, ([html], _, lifted) => lifted.hold(html!)],
  [
    /((?:^(?: {2}|\t)(?![ \t]*[*-]|[ \t]*<(?:code|file|blockquote)\b|[ \t]*==)(?=.*\S).*(?:\n|$))+)()/,
    ([lines], _, lifted) => `\n${lifted.hold(indentedHtml(lines!))}\n\n`,
  ],
  [
    /\[\[(?!\[)((?:(?!\[\[|\n\n)[^])+?)\]\](?!\])()/,
    ([link], place, lifted) => lifted.hold(linkHtml(link!, place)),
  ],
  [/\{\{((?:(?!\{\{).)+?)\}\}()/, ([media], place, lifted) => lifted.hold(mediaHtml(media!, place))],
  [
    /~~REDIRECT>([^~\n]+)~~()/,
    ([target], place, lifted) => `See ${lifted.hold(linkHtml(`${target}|${target}`, place))}.`,
  ],
  [/~~NO(?:TOC|CACHE)~~()()/, () => ''],
  [
    /<([\w.+-]+@[\w.-]+\.\w+)>()/,
    ([email], _, lifted) => lifted.hold(anchor('href', `mailto:${email}`, email!)),
  ],
  [
    /\b((?:https?|ftp):\/\/(?:(?!\/\/(?!\w)|\*\*|''|\\\\)[^\s<>"|^[\]()]|\([^\s()]*\))+(?<![.,;:!?']))()/,
    ([url], _, lifted) => lifted.hold(anchor('href', url!, escapeHtml(url!))),
  ],
];
const ANY_RULE = new RegExp(RULES.map(([{ source }]) => source).join('|'), 'gm');

/** Takes out what pandoc's reader garbles: code, examples, and links, whose namespaces it turns into paths. */
export function liftOut(text: string, place: Place, lifted: Lifted): string {
  return text.replace(ANY_RULE, (_, ...groups: (string | undefined)[]) => {
    const rule = Math.floor(groups.findIndex((group) => group !== undefined) / 2);
    return RULES[rule]![1]([groups[2 * rule] ?? '', groups[2 * rule + 1] ?? ''], place, lifted);
  });
}

function codeHtml(code: string, language = ''): string {
  return `<pre><code class="language-${escapeHtml(language)}">${escapeHtml(code)}\n</code></pre>`;
}

function fileHtml(head: string, code: string): string {
  const [language, ...name] = head.replace(/\[.*/, '').trim().split(/\s+/);
  const caption = name.length > 0 ? `<tt>${escapeHtml(name.join(' '))}</tt>\n` : '';
  return caption + codeHtml(code.replace(/^[ \t]*\n/, '').trimEnd(), language);
}

function indentedHtml(lines: string): string {
  const code = lines.replace(/^(?: {2}|\t)/gm, '').trimEnd();
  return codeHtml(hasMarkup(code) ? exampleText(code) : code);
}

function quotation(quoted: string, place: Place, lifted: Lifted): string {
  if (isExample(quoted)) return lifted.hold(codeHtml(exampleText(quoted), 'lisp'));
  const inner = liftOut(quoted.replaceAll('<blockquote>', '').trim(), place, lifted);
  return `\n\n${lifted.hold('<blockquote>')}\n\n${inner}\n\n${lifted.hold('</blockquote>')}\n\n`;
}
