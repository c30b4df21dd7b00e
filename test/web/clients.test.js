// What programs written for cliki.net, proxies and browsers rely on.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { feedPath } from '../support/pages.js';
import { account, articles, signIn, times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const LONG = 'a'.repeat(4_000);
const LONGEST_TITLE = '𝔸'.repeat(200);
const [FIRST, SECOND] = [3_800_000_000, 3_800_000_100];
const dump = [
  ...articles({
    esrap: 'A *(parser).',
    parser: 'Reads text.',
    Far: `_P(http://example.org/${LONG})`,
    Large: 'word '.repeat(50_000),
  }),
  ...times(25, (i) => ({ title: `Lib${i}`, content: `A zebra library, with "'&>" in it.` })),
  { title: 'Gossip', content: 'One.', number: FIRST },
  { title: 'Gossip', content: 'One.\n\nA slander.', number: SECOND },
  account('Mod', 'moderator', 'mod@example.org'),
];
let visitor, moderator;
withSite({ dump }, async (started) => ([visitor, moderator] = [started, await signIn(started, 'Mod')]));

describe("CLiki2's shapes", () => {
  test('topics are inside the three nested divisions', async () => {
    const page = await visitor.read('esrap');
    expect(page.texts('div#content > div#content-area div#article .category')).toEqual(['parser']);
    expect(page.body).toContain('<div id="article">');
  });

  test('search results and their pages match regular expressions', async () => {
    const { body } = await visitor.get('/site/search?query=zebra+library');
    const [list] = /<ol start="1">.*?<\/ol>/s.exec(body);
    expect(list.match(/<li><a href="\/(Lib\d+)" class="internal">\1<\/a> <br>/g)).toHaveLength(10);
    const [paginator] = /<div id="paginator">.*?<\/div>/s.exec(body);
    const starts = [...paginator.matchAll(/<a href="\?query=zebra%20library&start=(\d+)">/g)];
    expect(starts.map(([, start]) => start)).toEqual(['10', '20', '10']);
    expect((await visitor.get('/site/search?query=zebra&start=20')).all('#content-area li')).toHaveLength(5);
  });

  test('a query stays text in the links to further pages', async () => {
    const query = `zebra "'&>"`;
    const page = await visitor.get(address('/site/search', { query }));
    const { href } = page.all('#paginator a').at(-1).attribs;
    expect(Object.fromEntries(new URLSearchParams(href))).toEqual({ query, start: '10' });
  });

  test('the history is a table that holds the revision to undo', async () => {
    const page = await visitor.history('Gossip');
    expect(page.one('table#pagehistory [name="undo-revision"]').attribs.value).toBe(String(SECOND));
  });
});

describe('headers', () => {
  const size = ({ headers }) => Object.entries(headers).flat(2).join('\r\n').length;

  test.each([`/site/HyperSpec/${LONG}`, '/Far?download'])(
    'stay within 4 KB for a long redirect, which becomes a page',
    async (path) => {
      const page = await visitor.get(path);
      expect(size(page)).toBeLessThan(4_000);
      expect(page.one('main a').attribs.href).toMatch(new RegExp(`^https?://.*/${LONG}$`));
    },
  );

  test('stay within 4 KB for a long way back, and for the longest title', async () => {
    expect((await visitor.post(`/site/logout?next=/${LONG}`)).headers.location).toBe('/');
    const saved = await visitor.post('/site/edit-article', { title: LONGEST_TITLE, content: 'a', save: 't' });
    expect(saved.headers.location).toBe(`/${encodeURIComponent(LONGEST_TITLE)}`);
    expect(size(saved)).toBeLessThan(4_000);
  });

  test.each(['/site/preferences', '/site/history?article=Gossip', '/site/recent-changes'])(
    "keep %s out of a moderator's history",
    async (path) => expect((await moderator.get(path)).headers['cache-control']).toBe('private, no-store'),
  );

  test('let a browser keep the editor, with what was typed', async () => {
    expect((await moderator.editor('esrap')).headers['cache-control']).not.toContain('no-store');
  });
});

describe.each(['/Large', '/site/edit-article?title=Large'])('%s', (path) => {
  test.each([
    ['gzip, br', 'br'],
    ['gzip;q=1, br;q=0.1', 'gzip'],
    ['br;q=0, *', 'gzip'],
    ['GZIP', 'gzip'],
    ['gzip;q=0', undefined],
    ['gzip;q=0.1, identity', undefined],
  ])('is sent for %j as %s', async (accepted, encoding) => {
    const { headers, bytes } = await visitor.get(path, { 'accept-encoding': accepted });
    expect([headers['content-encoding'], headers.vary]).toEqual([
      encoding,
      expect.stringContaining('accept-encoding'),
    ]);
    const decode = { br: brotliDecompressSync, gzip: gunzipSync }[encoding] ?? Buffer.from;
    expect(
      decode(bytes)
        .toString()
        .match(/word\b/g).length,
    ).toBeGreaterThanOrEqual(50_000);
  });
});

test('hiding moves the time of the feed entries that it empties, and so does showing', async () => {
  const updated = async () => {
    const { body } = await visitor.get(feedPath('Gossip'));
    const [hidden, first] = [...body.matchAll(/<entry>.*?<updated>(.*?)</gs)].slice(-2);
    return { hidden: Date.parse(hidden[1]), first: Date.parse(first[1]) };
  };
  const before = await updated();
  await moderator.post('/site/hide-revision', { article: 'Gossip', date: SECOND });
  const after = await updated();
  expect([after.first, after.hidden > before.hidden]).toEqual([before.first, true]);
  await moderator.post('/site/show-revision', { article: 'Gossip', date: SECOND });
  expect((await updated()).hidden).toBeGreaterThan(after.hidden);
});
