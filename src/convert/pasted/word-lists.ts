// Word writes a list as paragraphs, each with its level in a style and its bullet or number as text.
import * as dom from '../tree.js';
import { styleOf } from './styles.js';

interface OpenList {
  level: number;
  id: string;
  list: dom.Element;
}

/** The nodes, with each run of Word's list paragraphs made a list. */
export function withWordLists(nodes: dom.Child[]): dom.Child[] {
  const result: dom.Child[] = [];
  let open: OpenList[] = [];
  for (const node of nodes) {
    const found = node.nodeName === 'p' && /^(l\d+) level(\d)/.exec(styleOf(node)['mso-list'] ?? '');
    if (!found) {
      if (dom.isElement(node) || ('value' in node && node.value.trim())) open = [];
      result.push(node);
      continue;
    }
    const [paragraph, id, level] = [node, found[1]!, Number(found[2])];
    const marker = takeMarker(paragraph);
    open = open.filter((each) => each.level < level || (each.level === level && each.id === id));
    if (open.at(-1)?.level !== level) {
      const list = listFor(marker);
      (open.at(-1)?.list.childNodes ?? result).push(list);
      open.push({ level, id, list });
    }
    open.at(-1)!.list.childNodes.push(dom.createElement('li', paragraph.childNodes));
  }
  return result;
}

function takeMarker(paragraph: dom.Element): string {
  const marker = dom.elements(paragraph).find((each) => styleOf(each)['mso-list'] === 'ignore');
  if (!marker) return '';
  const text = dom.textOf(marker).trim();
  marker.childNodes = [];
  return text;
}

/** A bullet can be a letter of a symbol font, such as "o", but has no stop or parenthesis after it. */
function listFor(marker: string): dom.Element {
  const [, number, letters] = /^\(?(?:(?:\d+\.)*(\d+)[.)]?|([a-z]+)[.)])$/i.exec(marker.slice(0, 30)) ?? [];
  if (number) return dom.createElement('ol', [], [{ name: 'start', value: number }]);
  if (!letters) return dom.createElement('ul');
  return dom.createElement('ol', [], /^[ai]$/i.test(letters) ? [{ name: 'type', value: letters }] : []);
}
