import * as dom from '../../../convert/tree.js';

/** Numbers the footnotes in the order of their first use, and lists them at the end. An unused one is listed too. */
export function gatherFootnotes(root: dom.Parent): void {
  const all = dom.elements(root);
  const notes = all.filter((element) => dom.attribute(element, 'data-note'));
  const named = new Map(notes.toReversed().map((note) => [keyOf(note, 'data-note'), note]));
  const numbers = new Map<dom.Element, number>();
  const numberOf = (note: dom.Element): number =>
    numbers.get(note) ?? numbers.set(note, numbers.size + 1).size;

  for (const element of all) {
    const isInline = dom.attribute(element, 'data-note') === '';
    const isReference = dom.attribute(element, 'data-note-ref') !== undefined;
    if (!isInline && !isReference) continue;
    const note = isInline
      ? dom.createElement('div', element.childNodes)
      : named.get(keyOf(element, 'data-note-ref'));
    // Changed in place: finding each among its siblings would take quadratic time.
    Object.assign(
      element,
      note ? referenceTo(numberOf(note)) : dom.createElement('span', element.childNodes),
      { parentNode: element.parentNode },
    );
  }
  if (notes.length + numbers.size === 0) return;

  const defined = new Set<dom.Node>(notes);
  for (const parent of new Set(notes.map(({ parentNode }) => parentNode!)))
    parent.childNodes = parent.childNodes.filter((node) => !defined.has(node));
  notes.forEach(numberOf);
  const items = [...numbers].flatMap(([note, number]) => {
    const anchor = dom.createElement('a', [], [{ name: 'name', value: `note-${number}` }]);
    return [dom.createElement('li', [anchor, ...dom.unwrapped(note)]), dom.createText('\n')];
  });
  const list = [
    dom.createElement('hr'),
    dom.createText('\n'),
    dom.createElement('ol', [dom.createText('\n'), ...items]),
  ];
  root.childNodes.push(dom.createElement('p', list));
}

/** Each included file has names of its own. */
function keyOf(element: dom.Element, attribute: string): string {
  return `${dom.attribute(element, 'data-from')}\n${dom.attribute(element, attribute)?.toLowerCase()}`;
}

function referenceTo(number: number): dom.Element {
  const link = dom.createElement(
    'a',
    [dom.createText(String(number))],
    [{ name: 'href', value: `#note-${number}` }],
  );
  return dom.createElement('sup', [link]);
}
