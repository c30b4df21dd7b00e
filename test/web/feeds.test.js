import { expect, test } from 'vitest';
import { feedPath, RECENT_FEED, rename } from '../support/pages.js';
import { times, withSite } from '../support/site.js';
import { parseXml } from '../support/xml.js';

const UUID = /^urn:uuid:[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
let visitor, wiki;
const dump = times(110, (i) => ({
  title: 'Busy',
  content: `Version ${i}`,
  author: 'Ada',
  number: 3.8e9 + i,
}));
withSite({ dump }, (...started) => ([visitor, wiki] = started));

const feedAt = async (path, reader = visitor) => parseXml((await reader.get(path)).body);
const idsOf = (feed) => [feed, ...feed.all('entry')].map((element) => element.one('id').text);

test.each([
  [RECENT_FEED, 100],
  [feedPath('Busy'), 20],
])('%s is Atom with the latest %i changes, the newest first', async (path, count) => {
  expect((await visitor.get(path)).headers['content-type']).toMatch(/^application\/atom\+xml/);
  const feed = await feedAt(path);
  expect([feed.name, feed.attribs.xmlns]).toEqual(['feed', 'http://www.w3.org/2005/Atom']);
  expect(feed.all('link').find(({ attribs }) => attribs.rel === 'self').attribs.href).toBe(
    visitor.origin + path,
  );
  expect(new Set(idsOf(feed)).size).toBe(count + 1);
  for (const id of idsOf(feed)) expect(id).toMatch(UUID);

  const updates = feed.all('entry').map((entry) => entry.one('updated').text);
  expect(updates).toEqual(
    updates
      .map((time) => new Date(time).toISOString())
      .sort()
      .reverse(),
  );
  expect(feed.one('updated').text).toBe(updates[0]);
});

test('an entry has its author, a link to the change and the difference', async () => {
  const [entry] = (await feedAt(feedPath('Busy'))).all('entry');
  expect(entry.one('author').one('name').text).toBe('Ada');
  expect(entry.one('link').attribs.href).toBe(
    `${visitor.origin}/site/compare-revisions?article=Busy&old=3800000108&diff=3800000109`,
  );
  expect(entry.one('content').text).toMatch(/<del>108<\/del>.*<ins>109<\/ins>/s);
});

test('a long difference is cut short', async () => {
  await visitor.save('Long', times(3_000, (i) => `Line ${i}`).join('\n'));
  await visitor.save('Long', 'word '.repeat(50_000));
  for (const entry of (await feedAt(feedPath('Long'))).all('entry')) {
    expect(entry.one('content').text).toContain('cut short');
    expect(entry.one('content').text.length).toBeLessThan(20_000);
  }
});

test('characters that XML forbids are left out', async () => {
  await visitor.save('Odd', 'be\0\x01\x1b\ufffefore ]]> &nbsp;', 'a\x08\uffffb');
  const [entry] = (await feedAt(RECENT_FEED)).all('entry');
  expect(entry.one('title').text).toBe('Odd: ab');
  expect(entry.one('content').text).toContain('before');
});

test('a revision has one id in both feeds, which a rename keeps', async () => {
  await visitor.save('Before', 'Text.');
  const ids = idsOf(await feedAt(feedPath('Before')));
  expect(idsOf(await feedAt(RECENT_FEED))[1]).toBe(ids[1]);
  await rename(visitor, 'Before', 'After');
  expect(idsOf(await feedAt(feedPath('Before')))).toEqual([ids[0], expect.any(String), ids[1]]);
});

test('ids stay the same when the wiki moves to another address', async () => {
  const moved = await wiki.serve({ CLIKI_BASE_URL: 'https://moved.test/lisp/', CLIKI_NAME: 'CLiki' });
  for (const path of [RECENT_FEED, feedPath('Busy')]) {
    const feed = await feedAt(`/lisp${path}`, moved);
    expect(idsOf(feed)).toEqual(idsOf(await feedAt(path)));
    for (const entry of feed.all('entry'))
      expect(entry.one('link').attribs.href).toMatch(/^https:\/\/moved\.test\/lisp\/site\//);
  }
});

test('a feed gets 304 until it has something new', async () => {
  const known = { 'if-none-match': (await visitor.get(feedPath('Busy'))).headers.etag };
  await visitor.save('Unrelated', 'Text.');
  expect((await visitor.get(feedPath('Busy'), known)).status).toBe(304);
  await visitor.save('Busy', 'News.');
  expect((await visitor.get(feedPath('Busy'), known)).status).toBe(200);
});
