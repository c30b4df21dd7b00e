// Puts cleaned content into headings, lists and tables, laid out a line to each item and row.
import { BLOCKS } from '../../markup/sanitize/whitelist.js';
import * as dom from '../tree.js';

/** The attributes that carry meaning, with the value that needs no writing. */
const KEPT: Record<string, Record<string, string>> = {
  ol: { start: '1', type: '1', reversed: 'false' },
  td: { colspan: '1', rowspan: '1' },
  th: { colspan: '1', rowspan: '1' },
};
/** The blocks that hold only other blocks. */
const FRAMES = new Set('ul ol dl table thead tbody tfoot figure details'.split(' '));

const isList = ({ tagName }: dom.Element): boolean => tagName === 'ul' || tagName === 'ol';

/** What stands for `original`, given the blocks that its content has become. */
export function buildBlock(original: dom.Element, blocks: dom.Element[]): dom.Element[] {
  const name = original.tagName;
  const attrs = original.attrs.filter((each) => {
    const usual = KEPT[name]?.[each.name];
    return typeof usual === 'string' && each.value !== usual;
  });
  if (name === 'hr' || name === 'td' || name === 'th') return [dom.createElement(name, tight(blocks), attrs)];
  if (blocks.length === 0) return [];
  if (name === 'tbody') return blocks;
  if (name === 'tr') return [dom.createElement(name, blocks)];
  if (name === 'table') {
    const [row, otherRow] = blocks;
    const [cell, otherCell] = row!.tagName === 'tr' && !otherRow ? row!.childNodes : [];
    // One cell is a spreadsheet's single value, or a frame around the text.
    if (cell && !otherCell) return loose((cell as dom.Element).childNodes);
  }
  if (isList(original)) return [dom.createElement(name, onLines(itemsOf(blocks)), attrs)];
  return [dom.createElement(name, FRAMES.has(name) ? onLines(blocks) : tight(blocks), attrs)];
}

/** The blocks, with a list around items that were copied without theirs. */
export function withListsAroundItems(blocks: dom.Element[]): dom.Element[] {
  const result: dom.Element[] = [];
  for (let at = 0, end = 1; at < blocks.length; at = end++) {
    const isItem = blocks[at]!.tagName === 'li';
    while (isItem && blocks[end]?.tagName === 'li') end++;
    result.push(isItem ? dom.createElement('ul', onLines(blocks.slice(at, end))) : blocks[at]!);
  }
  return result;
}

/** Google Docs and Word put an inner list beside the item that it belongs to. */
function itemsOf(blocks: dom.Element[]): dom.Element[] {
  const items: dom.Element[] = [];
  for (const block of blocks) {
    const last = items.at(-1);
    if (block.tagName === 'li') items.push(block);
    else if (last && isList(block)) last.childNodes.push(dom.createText('\n'), block);
    else items.push(dom.createElement('li', tight([block])));
  }
  return items;
}

function onLines(blocks: dom.Element[]): dom.Child[] {
  return [...blocks.flatMap((block) => [dom.createText('\n'), block]), dom.createText('\n')];
}

/** The blocks, with the words of an opening paragraph right after the tag. */
function tight(blocks: dom.Element[]): dom.Child[] {
  return blocks.flatMap((block, at) => {
    if (at > 0) return [dom.createText('\n'), block];
    return block.tagName === 'p' ? block.childNodes : [block];
  });
}

/** The reverse of `tight`. */
function loose(nodes: dom.Child[]): dom.Element[] {
  const isBlock = (node: dom.Child): node is dom.Element => BLOCKS.has(node.nodeName);
  const first = nodes.findIndex(isBlock);
  const words = first < 0 ? nodes : nodes.slice(0, first);
  return [...(words.length > 0 ? [dom.createElement('p', words)] : []), ...nodes.filter(isBlock)];
}
