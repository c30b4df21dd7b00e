import { decodeAddress } from '../../text.js';
import type { Document, Link, Reference } from '../document.js';
import { fileAt } from '../file-names.js';
import { titleFault } from '../title.js';
import type { Node, TopicList, WikiLink } from '../tree/nodes.js';
import { collapseSpace, readText } from './plain-text.js';

/** Reads the indexes off the tree that is shown, so that they cannot disagree with the page. */
export function extractIndexes(
  nodes: Node[],
): Pick<
  Document,
  'links' | 'topics' | 'lists' | 'files' | 'symbols' | 'urls' | 'searchText' | 'textLayout' | 'codeText'
> {
  const references = {
    link: new Map<string, Link>(),
    topic: new Map<string, Reference>(),
    list: new Map<string, Reference>(),
    file: new Map<string, Reference>(),
  };
  const symbols = new Set<string>();
  const [hrefs, pictures] = [new Set<string>(), new Set<string>()];
  const [unshownWords, unshownAddresses] = [new Set<string>(), new Set<string>()];
  const code: string[] = [];

  const visit = (node: Node): void => {
    if (typeof node === 'string') return;
    if (node.kind === 'verbatim' || node.kind === 'library') code.push(node.text);
    else if (node.kind === 'element') {
      const { href, src, alt } = node.attributes;
      const file = fileAt(href ?? src);
      if (file && !references.file.has(file.key)) references.file.set(file.key, file);
      if (href !== undefined) hrefs.add(href);
      if (src !== undefined) pictures.add(src);
      if (href !== undefined && href !== node.children[0]) unshownAddresses.add(href);
      if (alt) unshownWords.add(collapseSpace(alt));
      if (src !== undefined) unshownAddresses.add(src);
      node.children.forEach(visit);
    } else if (node.kind === 'clhs') {
      code.push(node.text);
      if (node.symbol !== undefined) symbols.add(node.symbol);
    } else {
      const { kind, title } = node;
      const link = linkOf(node);
      if (link.key !== '' && !references[kind].has(link.key)) references[kind].set(link.key, link);
      if (kind !== 'list' && node.text !== title) unshownWords.add(title);
    }
  };
  nodes.forEach(visit);
  const { text, headings } = readText(nodes);
  const words = lines(text, unshownWords);

  return {
    links: [...references.link.values()],
    topics: [...references.topic.values()],
    lists: [...references.list.values()],
    files: [...references.file.values()],
    symbols: [...symbols],
    urls: { links: [...hrefs], pictures: [...pictures] },
    searchText: withDecodedAddresses(lines(words, unshownAddresses)),
    textLayout: { headings, shown: text.length, addresses: words.length },
    codeText: code.join('\n'),
  };
}

function lines(text: string, more: Set<string>): string {
  return (text ? [text, ...more] : [...more]).join('\n');
}

function linkOf(node: WikiLink | TopicList): Link {
  const { key, title } = node;
  if (node.kind === 'list' || !node.section) return { key, title };
  const base = { key: node.section.key, title: node.section.title };
  // A title and a heading together may be too long for any article to have the whole.
  return titleFault(title) ? base : { key, title, base };
}

/** Adds a line for each percent-encoded address, so that a search finds it by its words. */
function withDecodedAddresses(text: string): string {
  if (!/%[\da-f]{2}/i.test(text)) return text;
  const encoded = text.split(/\s/).filter((word) => decodeAddress(word) !== word);
  return [text, ...new Set(encoded.map(decodeAddress))].join('\n');
}
