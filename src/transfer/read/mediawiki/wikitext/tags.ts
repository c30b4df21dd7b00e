// The tags of MediaWiki's extensions.
import { grammarOf } from '../../../../colorize/languages.js';
import type { Context } from './context.js';
import type { Footnotes } from './footnotes.js';
import { decodeEntities, escapeText, names, parseAttributes, startTag } from './html.js';
import { withoutMarkers } from './markers.js';
import type { Tag } from './preprocess.js';
import { HTML_TAGS } from './sanitize.js';
import { NAMESPACE } from './site.js';
import { fullTitle } from './titles.js';

/** What a tag needs of the page that it stands on. */
export interface Surroundings {
  context: Context;
  footnotes: Footnotes;
  /** The text with each tag's marker replaced by what was typed in the tag. */
  asTyped: (text: string) => string;
  /** The wikitext with its templates expanded and its tags converted. */
  expand: (wikitext: string) => string;
  /** The HTML of the wikitext, without a paragraph around it if it is only one. */
  render: (wikitext: string) => string;
  /** The tags in the wikitext and in its templates, unconverted. */
  tagsIn: (wikitext: string) => Tag[];
}

/** These show nothing where they stand. */
const UNSEEN = names('templatestyles templatedata section languages indicator seo metadesc');
/** These hold code, however much it looks like words. So does a tag that is named for a language that we colour. */
const CODE = names('twelf hask coq agda sml geshi bibtex tex latex score graphviz uml mermaid');
/** These hold settings for something that the old wiki drew. */
const GENERATED = names('categorytree inputbox dpl dynamicpagelist mapframe maplink rss graph timeline');

/** The wikitext that takes the tag's place, which is mostly one marker. */
export function convertTag(tag: Tag, page: Surroundings): string {
  const { name, body } = tag;
  const { context, footnotes } = page;
  const attributes = parseAttributes(withoutMarkers(tag.attributes));
  const group = attributes.get('group') ?? '';
  const typed = (): string => page.asTyped(body);

  switch (name) {
    case 'nowiki':
      return context.markers.hold(escapeText(decodeEntities(typed())));
    case 'pre':
      return codeBlock(decodeEntities(typed().replace(/<\/?nowiki>/gi, '')), attributes.get('lang'), context);
    case 'source':
    case 'syntaxhighlight':
      return attributes.has('inline') || attributes.get('enclose') === 'none'
        ? inlineCode(typed(), context)
        : codeBlock(typed(), attributes.get('lang'), context);
    case 'math':
    case 'chem':
    case 'ce':
      return attributes.get('display') === 'block' || body.trim().includes('\n')
        ? codeBlock(typed(), 'latex', context)
        : inlineCode(typed(), context);
    case 'ref':
      return context.markers.hold(footnotes.cite(group, attributes.get('name'), page.render(body.trim())));
    case 'references':
      return references(body, group, page);
    case 'gallery':
      return gallery(body, attributes, page);
    case 'imagemap':
      return imageMap(body, page);
    case 'tabber':
      return tabs(body, page);
    case 'poem':
      return poem(body, page);
    default:
      return otherTag(tag, attributes, page);
  }
}

function inlineCode(code: string, { markers }: Context): string {
  return markers.hold(code.trim() && `<code>${escapeText(withoutMarkers(code).trim())}</code>`);
}

function codeBlock(code: string, language: string | undefined, { markers }: Context): string {
  const lines = withoutMarkers(code)
    .replace(/^\s*\n/, '')
    .trimEnd();
  if (lines === '') return '';
  const tag = startTag('pre', { class: language ? `language-${language.toLowerCase()}` : undefined });
  return markers.hold(`${tag}${escapeText(lines)}</pre>`, 'block');
}

/** The body may define notes that the page cites by name. */
function references(body: string, group: string, page: Surroundings): string {
  for (const note of page.tagsIn(body)) {
    const name = parseAttributes(note.attributes).get('name');
    if (note.name === 'ref' && name) page.footnotes.define(group, name, page.render(note.body.trim()));
  }
  return page.context.markers.hold(page.footnotes.list(group), 'block');
}

function gallery(body: string, attributes: Map<string, string>, page: Surroundings): string {
  const { site, markers } = page.context;
  const width = Number.parseInt(attributes.get('widths') ?? '') || 200;
  const lines = body.replace(/<!--[^]*?(?:-->|$)/g, '').split('\n');
  const pictures = lines
    .filter((line) => line.trim() !== '')
    .map((line) => {
      const [file, ...options] = line.split('|');
      const { name } = fullTitle(file!, site, NAMESPACE.file);
      return page.render(`[[${['File:' + name, 'thumb', `${width}px`, ...options].join('|')}]]`);
    });
  const caption = attributes.get('caption');
  const heading = caption ? [`<p><b>${page.render(caption)}</b></p>`] : [];
  return markers.hold(`<div class="gallery">\n${[...heading, ...pictures].join('\n')}\n</div>`, 'block');
}

/** The picture, and a list of the links that its areas had. */
function imageMap(body: string, page: Surroundings): string {
  const [picture, ...areas] = body.split('\n').filter((line) => /^\s*[^\s#]/.test(line));
  const links = areas
    .filter((area) => area.includes('['))
    .map((area) => `\n* ${area.slice(area.indexOf('['))}`);
  return picture ? page.expand(`[[${picture.trim()}]]${links.join('')}\n`) : '';
}

/** Each tab's text, below its label. */
function tabs(body: string, page: Surroundings): string {
  const texts = body.split('|-|').map((tab) => tab.trim().replace(/^([^=\n]+)=/, "'''$1'''\n\n"));
  return page.expand(`\n${texts.join('\n\n')}\n`);
}

function poem(body: string, page: Surroundings): string {
  const lines = body.replace(/^\n|\n$/g, '').split('\n');
  const indented = lines.map((line) => line.replace(/^[ :]+/, (gap) => '&nbsp;'.repeat(gap.length)));
  return page.context.markers.hold(`<div>${page.render(indented.join('<br>'))}</div>`, 'block');
}

function otherTag(
  { name, body, attributes: typed }: Tag,
  attributes: Map<string, string>,
  page: Surroundings,
): string {
  const { context } = page;
  if (UNSEEN.has(name)) return context.markers.hold('', 'unseen');
  // Only {{#tag:…}} brings an HTML tag here.
  if (HTML_TAGS.has(name)) return `<${name}${typed}>${page.expand(body)}</${name}>`;

  const language = attributes.get('lang') ?? name;
  const isKnownCode = CODE.has(name) || (name !== 'html' && grammarOf(language) !== undefined);
  if (!isKnownCode) context.unconverted.push(`<${name}>`);
  if (!isKnownCode && !GENERATED.has(name) && isProse(body))
    return page.expand(body.trim().includes('\n') ? body : body.trim());
  // A tag around other tags is part of an example of XML.
  const code = /^\s*</.test(body) && name !== 'html' ? `<${name}${typed}>${body}</${name}>` : body;
  return code.includes('\n') ? codeBlock(code, language, context) : inlineCode(code, context);
}

/** Whether an unknown tag holds sentences and wikitext, rather than code. */
function isProse(body: string): boolean {
  const text = body.replace(
    /\[\[[^[\]]*\]\]|\{\{[^{}]*\}\}|https?:\S+|<\/?[a-z][^<>]*>|&\w+;|^(?:==.*|[*#:;]+)/gim,
    ' ',
  );
  const signs = text.match(/[{}=;_%<>\\$|@^~#*+]| : |\w\(|^\s?\(/g)?.length ?? 0;
  if (signs * 100 > text.length || /^\s*<(?![biu]>)/.test(body)) return false;
  return !body.trim().includes('\n') || /\[\[|'''|(?: \p{L}+,?){5}[.!?]/u.test(body);
}
