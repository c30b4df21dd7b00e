import { parseFragment } from 'parse5';
import { expect } from 'vitest';
import { ALLOWED_ATTRIBUTES, ALLOWED_ELEMENTS, BLOCKS, VOID } from '../../src/markup/sanitize/whitelist.js';

const [CONTAINER] = parseFragment('<div>').childNodes;

export const parse = (html) => parseFragment(CONTAINER, html, {});
export const attribute = (node, name) => node.attrs?.find((found) => found.name === name)?.value;
export const classesOf = (node) => attribute(node, 'class')?.split(' ') ?? [];
export const exactText = (node) => node.value ?? (node.childNodes ?? []).map(exactText).join('');

const childElements = (node) => node.childNodes.filter((child) => child.tagName);
const descendants = (node) => childElements(node).flatMap((child) => [child, ...descendants(child)]);

function matches(node, step) {
  const [, tag, className] = /^(\w*)(?:\.([\w-]+))?/.exec(step);
  const passes = ([, name, operator, wanted]) => {
    const value = attribute(node, name);
    if (value === undefined || wanted === undefined) return value !== undefined;
    return { '*': value.includes(wanted), '^': value.startsWith(wanted), '': value === wanted }[operator];
  };
  return (
    (!tag || node.tagName === tag) &&
    (!className || classesOf(node).includes(className)) &&
    [...step.matchAll(/\[(\w+)(?:([*^]?)="([^"]*)")?\]/g)].every(passes)
  );
}

/** Knows tags, `*`, one class, attributes, and the descendant and child combinators. */
export function select(root, selector) {
  let found = [root];
  for (const [, child, step] of selector.matchAll(/(> )?([^\s>]+)/g)) {
    found = [...new Set(found.flatMap(child ? childElements : descendants))].filter((node) =>
      matches(node, step),
    );
  }
  return found;
}

/** The text as it is read, with " ¶ " between blocks. */
export function readText(root) {
  const read = (node) => {
    const inside = node.value ?? (node.tagName === 'br' ? ' ' : node.childNodes.map(read).join(''));
    return BLOCKS.has(node.tagName) ? `\0${inside}\0` : inside;
  };
  const blocks = read(root).replace(/\s+/g, ' ').split('\0');
  return blocks
    .map((block) => block.trim())
    .filter(Boolean)
    .join(' ¶ ');
}

/** The links of `_()` and `*()`, as `{ kind, title }`. */
export function wikiLinks(root) {
  return select(root, 'a').flatMap((link) => {
    const kind = classesOf(link).find((name) => ['internal', 'category', 'new'].includes(name));
    return kind ? { kind, title: decodeURIComponent(attribute(link, 'href').slice(1)) } : [];
  });
}

const tagsOf = (node) =>
  childElements(node).flatMap((child) =>
    VOID.has(child.tagName) ? child.tagName : [child.tagName, ...tagsOf(child), `/${child.tagName}`],
  );

function isAllowed({ tagName }, { name, value }) {
  if (name === 'id') return /^h\d$/.test(tagName) && !/^(?:article|article-title|main)$|:/.test(value);
  if (name === 'rel') return value === 'nofollow ugc';
  if (name === 'class' && tagName === 'ul' && value === 'ui-members') return true;
  if (name === 'class' && tagName === 'code' && value === 'ui-quickload') return true;
  if (name === 'class') return !/(?:^| )(?:ui|cm)-/i.test(value);
  if (['href', 'src', 'cite'].includes(name)) {
    const scheme = URL.canParse(value) ? new URL(value).protocol : 'http:';
    if (!(name === 'href' ? /^(?:https?|ftp|mailto|news|ircs?):/ : /^https?:/).test(scheme)) return false;
  }
  return ALLOWED_ATTRIBUTES['*'].includes(name) || ALLOWED_ATTRIBUTES[tagName]?.includes(name);
}

/** What holds for every article. Gives its tree. */
export function expectSound(html) {
  const root = parse(html);
  const written = [...html.matchAll(/<(\/?\w+)/g)].map(([, tag]) => tag);
  expect(tagsOf(root), 'a browser builds the tree that was written').toEqual(written);
  expect(html.isWellFormed() && !html.includes('\0')).toBe(true);

  const all = descendants(root);
  const faults = [
    ...all.filter((node) => !ALLOWED_ELEMENTS.has(node.tagName)),
    ...all.filter((node) => !node.attrs.every((found) => isAllowed(node, found))),
    ...select(root, 'p').filter((p) => !/[^ \t\n]/.test(exactText(p)) && select(p, 'img').length === 0),
    ...['a a', 'ul > p', 'ol > p', 'dl > p'].flatMap((selector) => select(root, selector)),
  ];
  expect(
    faults.map((node) => node.tagName),
    html,
  ).toEqual([]);
  const ids = all.flatMap((node) => attribute(node, 'id') ?? attribute(node, 'name') ?? []);
  expect(new Set(ids).size).toBe(ids.length);
  return root;
}
