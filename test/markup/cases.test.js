import { expect, test } from 'vitest';
import { cases, pages } from './cases.js';
import { attribute, exactText, expectSound, readText, select, wikiLinks } from './page.js';
import { factsOf, htmlOf } from './wiki.js';

const lower = (strings) => strings.map((string) => string.toLowerCase());

test.each(cases)('$name', ({ source, text, literals, links, hrefs, has = [], lacks = [] }) => {
  const page = expectSound(htmlOf(source, factsOf([...pages, { title: 'Case', content: source }])));

  if (text !== undefined) expect(readText(page)).toBe(text);
  if (literals) {
    const shown = select(page, '*').filter(({ tagName }) => tagName === 'pre' || tagName === 'code');
    expect(shown.map((literal) => exactText(literal).replace(/\n$/, ''))).toEqual(literals);
  }
  if (links)
    expect(lower(wikiLinks(page).map(({ kind, title }) => `${kind} ${title}`))).toEqual(lower(links));
  if (hrefs) {
    const found = select(page, 'a[href]').map((link) => decodeURI(attribute(link, 'href')));
    expect(found.map((href, i) => href.slice(-(hrefs[i]?.length ?? 0)))).toEqual(hrefs);
  }
  expect(has.filter((selector) => select(page, selector).length === 0)).toEqual([]);
  expect(lacks.filter((selector) => select(page, selector).length > 0)).toEqual([]);
});
