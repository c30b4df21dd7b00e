import { describe, expect, test } from 'vitest';
import { listed, rows, targets } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';
import { parseXml } from '../support/xml.js';

describe('in a small wiki', () => {
  let visitor;
  const dump = [
    ...articles({
      index: '_(Sandbox) _(Text Formatting) _(CLiki)',
      Sandbox: '*(Help)',
      'Text Formatting': '*(Help)',
      CLiki: '*(Help)',
      apple: '*(Fruit) _(Banana) _(Wish) _(wish|again) _(Gone)',
      Banana: '*(fruit) *(Yellow) _(Wish) _H(PAIRLIS)',
      cherry: '_(cherry) _(Wish) <code lang="lisp">(pairlis (/ a 2) b)</code>',
      Yellow: 'A colour, not pairlis. <code>_(Quoted)</code>',
    }),
    { title: 'Gone', content: '_(Forgotten) *(Fruit)', date: '2020-01-01T00:00:00Z' },
    { title: 'Gone', content: '', date: '2020-01-02T00:00:00Z' },
  ];
  withSite({ dump }, (started) => (visitor = started));

  test.each([
    ['all-articles', ['apple', 'Banana', 'cherry', 'CLiki', 'index', 'Sandbox', 'Text Formatting', 'Yellow']],
    ['uncategorized', ['cherry', 'index', 'Yellow']],
    ['deleted-articles', ['Gone']],
    ['orphans', ['apple', 'cherry']],
    ['clhs/PAIRLIS', ['Banana', 'cherry']],
    ['clhs/%2F', ['cherry']],
  ])('/site/%s lists %j', async (page, titles) => {
    expect(listed(await visitor.get(`/site/${page}`))).toEqual(titles);
  });

  test('topics are listed with the number of their members', async () => {
    expect(
      rows(await visitor.get('/site/all-topics'))
        .join()
        .toLowerCase(),
    ).toBe('fruit 2 members,help 3 members,yellow 1 member');
  });

  test('wanted articles come by the number of articles that want them', async () => {
    expect(
      rows(await visitor.get('/site/wanted'))
        .join()
        .toLowerCase(),
    ).toBe('help 3 links,wish 3 links,fruit 2 links,gone 1 link');
  });

  test('backlinks have the referrers, the members, the topics and the links, of a missing article too', async () => {
    expect(listed(await visitor.get('/site/backlinks?article=banana'))).toEqual([
      'apple',
      'fruit',
      'Yellow',
      'Wish',
    ]);
    expect(listed(await visitor.get('/site/backlinks?article=Yellow'))).toEqual(['Banana']);
    expect(listed(await visitor.get('/site/backlinks?article=Wish'))).toEqual(['apple', 'Banana', 'cherry']);
    expect(listed(await visitor.get('/site/backlinks?article=Forgotten'))).toEqual([]);
  });

  test('every link of the tools page works', async () => {
    const links = targets(await visitor.get('/site/tools'));
    const pages =
      'all-articles all-topics uncategorized deleted-articles blacklist wanted orphans random'.split(' ');
    expect(links).toEqual(expect.arrayContaining(pages.map((page) => `/site/${page}`)));
    for (const link of links) expect((await visitor.get(link)).status, link).toBeLessThan(400);
  });

  test('a random article is never a deleted one, nor always the same', async () => {
    const chosen = await Promise.all(
      times(60, async () => (await visitor.get('/site/random')).headers.location),
    );
    expect(chosen).not.toContain('/Gone');
    expect(new Set(chosen).size).toBeGreaterThan(1);
  });

  test('a symbol links to its page in the HyperSpec', async () => {
    expect(targets(await visitor.get('/site/clhs/cl:pairlis'))).toContain(
      'https://www.lispworks.com/documentation/HyperSpec/Body/f_pairli.htm',
    );
  });

  test('the sitemap has every live article at its canonical address', async () => {
    const urls = parseXml((await visitor.get('/sitemap.xml')).body).all('url');
    expect(urls.map((url) => url.one('loc').text.replace(visitor.origin, '')).join(' ')).toBe(
      '/apple /Banana /cherry /CLiki / /Sandbox /Text%20Formatting /Yellow',
    );
  });
});

describe('what would make XML invalid', () => {
  let visitor;
  const BASE = 'https://wiki.test/';
  // Each of these letters takes twelve characters in an address.
  const titleFor = (length) => '𠀀'.repeat(168) + 'x'.repeat(length - BASE.length - 168 * 12);
  const dump = [
    { type: 'wiki', feedId: 'our wiki' },
    { title: 'Old', content: 'kept', number: 3e9, feedId: 'an article' },
    ...articles({ [titleFor(2048)]: 'fits', [titleFor(2049)]: 'too long' }),
  ];
  withSite({ dump, settings: { CLIKI_BASE_URL: BASE } }, (started) => (visitor = started));

  test('the sitemap leaves out an address of over 2,048 characters', async () => {
    const urls = parseXml((await visitor.get('/sitemap.xml')).body).all('url');
    expect(urls.map((url) => url.one('loc').text.length).filter((length) => length > 100)).toEqual([2048]);
  });

  test.each(['recent-changes.atom', 'article.atom?title=Old'])(
    'a faithful copy with ids that are no UUIDs opens, and %s has a UUID',
    async (feed) => {
      const { body } = await visitor.get(`/site/feed/${feed}`);
      expect(/<id>(.*?)<\/id>/.exec(body)[1]).toMatch(/^urn:uuid:[\da-f-]{36}$/);
    },
  );
});
