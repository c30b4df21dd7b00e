import * as dom from '../../../convert/tree.js';

const IN_TEXT: [kind: string, pattern: RegExp][] = [
  ['Liquid tag', /\{%[^{}]*%\}/g],
  ['template expression in {{ }}', /\{\{[^{}]*\}\}/g],
  ['[[link]]', /\[\[[^[\]]+\]\]/g],
  ['Markdown link', /\]\([^()\s]+\)/g],
  ['Markdown table', /\| *:?-{3,}:? *\|.*/g],
  ['footnote without a text', /\[\^[\w-]+\]/g],
  ['::directive', /^:{2,}[a-z]|^:::$/gm],
];
/** The old wiki drew or ran what these fences hold. */
const LIVE_CODE = /^language-(mermaid|plantuml|dataview|dataviewjs|query|tasks|math)$/;

/** The kind of each place where a page shows markup as it was written. */
export function unconvertedIn(root: dom.Parent): string[] {
  const kinds: string[] = [];
  for (const element of dom.elements(root)) {
    const language = LIVE_CODE.exec(dom.attribute(element, 'class') ?? '')?.[1];
    if (language) kinds.push(`${language} block`);
    if (dom.attribute(element, 'data-formula') !== undefined) kinds.push('formula');
  }
  for (const node of dom.descendants(
    root,
    ({ tagName }) => !/^(?:pre|code|tt|script|style)$/.test(tagName),
  )) {
    if (!('value' in node)) continue;
    for (const [kind, pattern] of IN_TEXT) node.value.match(pattern)?.forEach(() => kinds.push(kind));
  }
  return kinds;
}
