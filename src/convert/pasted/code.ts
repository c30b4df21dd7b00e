// Recognises blocks of code in the shapes that sites and editors give them.
import { grammarOf } from '../../colorize/languages.js';
import { guessLanguage } from '../guess-language.js';
import * as dom from '../tree.js';
import { isHidden, isMonospace, type Style, styleOf } from './styles.js';

const LINES = new Set(['div', 'p', 'tr', 'li']);
const IN_EDITORS = new Set(['div', 'span', 'br', 'font']);
const LANGUAGE_CLASS =
  /(?:^|\s)(?:language-|lang-|highlight-(?:source-|text-)?|src-|sourceCode |brush: ?)([\w+#-]+)/g;

/** A `<pre>`, a code editor's coloured lines, or GitHub's table of numbered lines. */
export function isCodeBlock(element: dom.Element, style: Style): boolean {
  if (element.tagName === 'pre') return true;
  if (element.tagName === 'table') {
    const cells = dom.elements(element, ({ tagName }) => tagName !== 'td');
    return cells.some((cell) => dom.hasClass(cell, 'blob-code'));
  }
  if (style['white-space'] !== 'pre') return false;
  if (element.tagName === 'code') return dom.textOf(element).trim().includes('\n');
  return (
    element.tagName === 'div' &&
    isMonospace(element, style) &&
    dom.elements(element).every(({ tagName }) => IN_EDITORS.has(tagName))
  );
}

/** The block as a `<pre>` of plain text, with its language as the writer of markup reads it. */
export function plainCodeBlock(block: dom.Element, note: (warning: string) => void): dom.Element[] {
  const code = codeOf(block);
  if (code.trim() === '') return [];
  const isLink = (link: dom.Element): boolean =>
    !dom.hasClass(link, 'hyperspec') &&
    /^[^#]/.test(dom.attribute(link, 'href') ?? '') &&
    dom.wordsOf(link) !== '';
  if (dom.elementsNamed(block, 'a').some(isLink))
    note('A code block cannot hold links, so only their words were kept.');
  const language =
    languageOf(block) ?? (dom.hasClass(block, 'code') ? guessLanguage(block, code) : undefined);
  const text = dom.createText(code.includes('\n') ? `${code}\n` : code);
  return [
    dom.createElement('pre', [text], language ? [{ name: 'class', value: `language-${language}` }] : []),
  ];
}

/** The nodes, with each run of lines that a word processor has as code made one `<pre>`. */
export function withJoinedCode(nodes: dom.Child[]): dom.Child[] {
  const result: dom.Child[] = [];
  for (let at = 0; at < nodes.length;) {
    let end = at;
    const lines: dom.Element[] = [];
    for (let next = at; next < nodes.length; next++) {
      const node = nodes[next]!;
      if (isCodeLine(node)) end = next + 1;
      else if (next === at || dom.textOf(node).trim() !== '' || !isSpacing(node)) break;
    }
    for (const node of nodes.slice(at, end)) if (dom.isElement(node)) lines.push(node);
    const isRun = lines.length > 1;
    const asLine = (line: dom.Element): dom.Element =>
      dom.createElement('div', [dom.createText(`${line.tagName === 'pre' ? codeOf(line) : lineOf(line)}\n`)]);
    result.push(isRun ? dom.createElement('pre', lines.map(asLine)) : nodes[at]!);
    at = isRun ? end : at + 1;
  }
  return result;
}

/** A paragraph wholly in a fixed-width font, or a line of LibreOffice's preformatted text. */
function isCodeLine(node: dom.Child): boolean {
  if (node.nodeName === 'pre') return dom.hasClass(node, 'western');
  const isSet = (each: dom.Child): boolean => {
    if (!dom.isElement(each)) return !('value' in each) || each.value.trim() === '';
    if (!/^(?:span|font|o:p|br)$/.test(each.tagName)) return false;
    return isMonospace(each, styleOf(each))
      ? dom.elementsNamed(each, 'a').length === 0
      : each.childNodes.every(isSet);
  };
  return node.nodeName === 'p' && node.childNodes.every(isSet) && dom.textOf(node).trim() !== '';
}

function isSpacing(node: dom.Child): boolean {
  if (!dom.isElement(node)) return !('value' in node) || node.value.trim() === '';
  return /^(?:p|br)$/.test(node.tagName) && dom.elementsNamed(node, 'img').length === 0;
}

/** A paragraph's text. Word wraps its HTML at any space, so only a `<br>` ends a line. */
function lineOf(node: dom.Child): string {
  if (!dom.isElement(node)) return 'value' in node ? node.value.replaceAll('\n', ' ') : '';
  return node.childNodes
    .map((child) => (child.nodeName === 'br' ? '\n' : lineOf(child)))
    .join('')
    .replace(/\n$/, '');
}

function codeOf(block: dom.Element): string {
  const pieces: string[] = [];
  const endLine = (): void => {
    if (pieces.length > 0 && !pieces.at(-1)!.endsWith('\n')) pieces.push('\n');
  };
  const visit = (node: dom.Child): void => {
    // Between the cells of a table, white space is the layout of the HTML.
    if ('value' in node && node.value && !/^t(?:able|body|r)$/.test(node.parentNode?.nodeName ?? ''))
      pieces.push(node.value);
    if (!dom.isElement(node) || isHidden(node) || /^(?:button|script|style)$/.test(node.tagName)) return;
    if (node.tagName === 'br') pieces.push('\n');
    if (LINES.has(node.tagName)) endLine();
    const before = pieces.length;
    node.childNodes.forEach(visit);
    if (node.tagName === 'tr' && pieces.length === before) pieces.push('\n');
    if (LINES.has(node.tagName)) endLine();
  };
  block.childNodes.forEach(visit);
  return pieces.join('').replaceAll('\u00a0', ' ').replace(/^\n+/, '').trimEnd();
}

/** Sites name the language on the block, on the `<code>` in it, or on one of two wrappers. */
function languageOf(block: dom.Element): string | undefined {
  const wrapperOf = (node: dom.Element | undefined): dom.Element | undefined =>
    node?.parentNode && dom.isElement(node.parentNode) ? node.parentNode : undefined;
  const near = [block, block.childNodes.find(dom.isElement), wrapperOf(block), wrapperOf(wrapperOf(block))];
  const names = near.flatMap((element) => {
    if (!element) return [];
    const classes = (dom.attribute(element, 'class') ?? '').slice(0, 500);
    const named = [
      'data-lang',
      'data-language',
      'data-tagsearch-lang',
      ...(element === block ? ['lang'] : []),
    ];
    return [
      ...[...classes.matchAll(LANGUAGE_CLASS)].map(([, name]) => name!),
      ...named.map((name) => dom.attribute(element, name)?.slice(0, 40).replaceAll(' ', '-') ?? ''),
    ];
  });
  return names.find((name) => (grammarOf(name) ?? 'plain') !== 'plain');
}
