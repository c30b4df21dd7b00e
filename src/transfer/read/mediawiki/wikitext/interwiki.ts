// An export does not say which prefixes lead to other wikis, so these are the ones that most wikis have.
import { encodePath } from '../../../../text.js';
import { names } from './html.js';

const SITES: [prefixes: string, start: string][] = [
  ['w wikipedia', 'https://en.wikipedia.org/wiki/'],
  ['wikt wiktionary', 'https://en.wiktionary.org/wiki/'],
  ['wikibooks', 'https://en.wikibooks.org/wiki/'],
  ['wikiquote', 'https://en.wikiquote.org/wiki/'],
  ['wikisource', 'https://en.wikisource.org/wiki/'],
  ['wikinews', 'https://en.wikinews.org/wiki/'],
  ['wikiversity', 'https://en.wikiversity.org/wiki/'],
  ['wikivoyage', 'https://en.wikivoyage.org/wiki/'],
  ['wikispecies', 'https://species.wikimedia.org/wiki/'],
  ['wikidata', 'https://www.wikidata.org/wiki/'],
  ['commons', 'https://commons.wikimedia.org/wiki/'],
  ['m meta metawikimedia metawikipedia', 'https://meta.wikimedia.org/wiki/'],
  ['mw mediawikiwiki', 'https://www.mediawiki.org/wiki/'],
  ['arxiv', 'https://arxiv.org/abs/'],
  ['doi', 'https://doi.org/'],
  ['rfc', 'https://www.rfc-editor.org/rfc/rfc'],
];
const STARTS = new Map(
  SITES.flatMap(([prefixes, start]) => prefixes.split(' ').map((name) => [name, start])),
);

const LANGUAGES =
  names(`af ar az be bg bn bs ca cs cy da de el en eo es et eu fa fi fr ga gl he hi hr hu hy id is
  it ja ka kk ko la lb lt lv mk ml ms nb nl nn no pl pt pt-br ro ru sh simple sk sl sq sr sv sw ta te th tl tr uk
  ur uz vi zh zh-cn zh-hans zh-hant zh-tw`);

/** Whether the link names this page in another language, as `[[de:Seite]]` does. */
export function isLanguageLink(target: string): boolean {
  return target.includes(':') && LANGUAGES.has(target.split(':', 1)[0]!);
}

/** The address that a link's prefix leads to, if it has such a prefix. */
export function interwikiAddress(target: string): string | undefined {
  const [, prefix = '', rest = ''] = /^:?\s*([a-z]+)\s*:\s*(.*)$/is.exec(target) ?? [];
  let start = STARTS.get(prefix.toLowerCase());
  // A title such as "M: a film" starts with a capital.
  if (!start || /^(?:[A-Z]|Meta|RFC)$/.test(prefix)) return undefined;
  let page = rest;
  if (start.includes('//en.') && isLanguageLink(rest)) {
    start = start.replace('//en.', `//${rest.split(':', 1)[0]}.`);
    page = rest.slice(rest.indexOf(':') + 1);
  }
  const parts = page.toWellFormed().trim().replaceAll(' ', '_').split('#', 2);
  return start + parts.map((part) => encodePath(part).replaceAll('%3A', ':')).join('#');
}
