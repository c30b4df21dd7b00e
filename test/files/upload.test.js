import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { filePath, noise, png, sizeOf } from '../support/files.js';
import { openSocket, query, scratchWiki } from '../support/operator.js';
import { ALERT } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';

const JSON_ANSWER = { accept: 'application/json' };
const ARCHIVE = gzipSync(randomBytes(600_000));
let visitor, member, wiki;
withSite({ settings: { CLIKI_UPLOAD_LIMIT: '1' }, dump: [account('Ada')] }, async (...started) => {
  [visitor, wiki] = started;
  member = await signIn(visitor, 'Ada');
  await member.upload('Déjà.tar.gz', ARCHIVE);
});

const countOf = async (table) => Number((await query(wiki, `select count(*) as n from ${table}`))[0].n);
const versionOf = ({ headers }) => headers.etag.slice(1, 17);

describe('an upload', () => {
  test('is for accounts, and leads to the page of its name, which may hold slashes', async () => {
    const bytes = await png(30, 20);
    expect((await visitor.upload('a.png', bytes)).text(ALERT)).toContain('logged in');
    const { headers } = await member.upload('a.png', bytes, { name: ' site/Café  100%.png' });
    expect(headers.location).toBe('/site/file-info?name=site%2FCaf%C3%A9%20100%25.png');
    expect((await visitor.get(filePath('SITE/café 100%.PNG'))).bytes).toEqual(bytes);
  });

  test.each(['a//b.txt', '../b.txt', 'a/', 'a\x07.txt', 'a'.repeat(201)])(
    'refuses the name %j',
    async (name) => {
      const page = await member.upload('a.txt', 'text', { name, summary: 'Typed' });
      expect([page.status, page.field('summary')]).toEqual([400, 'Typed']);
    },
  );

  test('takes a name only when asked to, and a replacement shows at once', async () => {
    await member.upload('notes.txt', 'one');
    const first = await visitor.get(filePath('notes.txt'));
    expect((await member.upload('Notes.txt', 'one')).status).toBe(303);
    expect((await member.upload('Notes.txt', 'two')).status).toBe(409);
    await member.upload('Notes.txt', 'two', { replace: 't' });
    expect((await visitor.get(filePath('notes.txt'), { 'if-none-match': first.headers.etag })).body).toBe(
      'two',
    );
    const old = await visitor.get(`${filePath('notes.txt')}?v=${versionOf(first)}`);
    expect([old.body, old.headers['cache-control']]).toEqual(['one', expect.stringContaining('immutable')]);
    expect((await visitor.get(`${filePath('Déjà.tar.gz')}?v=${versionOf(first)}`)).status).toBe(404);
  });

  test('can ask for a free name, and gets the one that holds its bytes already', async () => {
    const names = [];
    for (const text of ['a', 'b', 'c', 'b'])
      names.push(JSON.parse((await member.upload('log.txt', text, { rename: 't' }, JSON_ANSWER)).body).name);
    expect(names).toEqual(['log.txt', 'log-2.txt', 'log-3.txt', 'log-2.txt']);
  });

  test('stores a content once, under however many names', async () => {
    const before = await countOf('file_chunks');
    await member.upload('again.gz', ARCHIVE);
    expect([
      await countOf('file_chunks'),
      (await visitor.get(filePath('again.gz'))).bytes.equals(ARCHIVE),
    ]).toEqual([before, true]);
  });

  test('is exactly as large as the limit allows, and a larger one gets a message', async () => {
    expect((await member.upload('full.txt', 'a'.repeat(1_048_576))).status).toBe(303);
    for (const size of [1_048_577, 20_000_000]) {
      const page = await member.upload('over.txt', 'a'.repeat(size));
      expect([page.status, page.text(ALERT)]).toEqual([413, expect.stringContaining('at most 1 MiB')]);
    }
  });

  test('that is cut off, or is no multipart form, leaves nothing', async () => {
    const before = [await countOf('file_chunks'), await countOf('revisions')];
    const cookie = [...member.cookies].map((pair) => pair.join('=')).join('; ');
    const start =
      '--b\r\ncontent-disposition: form-data; name="file"; filename="half.txt"\r\n\r\nThe first half';
    const type = 'multipart/form-data; boundary=b';
    const socket = await openSocket(visitor);
    socket.end(
      `POST /site/upload HTTP/1.1\r\nhost: x\r\ncookie: ${cookie}\r\ncontent-type: ${type}\r\ncontent-length: 900\r\n\r\n${start}`,
    );
    await socket.ended;
    const statuses = [];
    for (const sent of [type, 'multipart/form-data', 'application/x-www-form-urlencoded', 'image/png'])
      statuses.push(
        (await member.request('POST', '/site/upload', { body: start, headers: { 'content-type': sent } }))
          .status,
      );
    expect(statuses).toEqual([400, 400, 415, 415]);
    expect([await countOf('file_chunks'), await countOf('revisions')]).toEqual(before);
  });

  test("counts against a day's allowance, and an anonymous one needs the answer to a question", async () => {
    const small = await scratchWiki({
      CLIKI_UPLOAD_LIMIT: '0.001',
      CLIKI_UPLOAD_POLICY: 'anyone',
      CLIKI_RATE_LIMIT: 'on',
    });
    const [stranger, asked] = [await small.serve(), await small.serve({ CLIKI_CAPTCHA: 'on' })];
    expect(JSON.parse((await asked.upload('a.txt', 'a', {}, JSON_ANSWER)).body).captcha.code).toMatch(/^\(/);
    let count = 0;
    let page;
    do page = await stranger.upload(`${++count}.txt`, String(count).padEnd(1_024));
    while (page.status === 303 && count < 50);
    expect([count, page.status, page.text(ALERT)]).toEqual([26, 429, expect.stringContaining('a day')]);
  });
});

describe('a download', () => {
  const path = filePath('déjà.tar.gz');

  test('is an attachment under its own name, and never a page', async () => {
    const { headers } = await visitor.get(path);
    expect(headers['content-disposition']).toMatch(/^attachment; filename="D.j.\.tar\.gz"/);
    await member.upload('page.html', '<script>a()</script>');
    await member.upload('logo.svg', '<svg xmlns="http://www.w3.org/2000/svg"><script>a()</script></svg>');
    for (const [name, type] of [
      ['page.html', 'text/plain; charset=utf-8'],
      ['logo.svg', 'image/svg+xml'],
    ])
      expect((await visitor.get(filePath(name))).headers).toMatchObject({
        'content-type': type,
        'content-security-policy': expect.stringMatching(/^sandbox;/),
        'x-content-type-options': 'nosniff',
      });
  });

  test.each([
    ['bytes=0-0', 0, 1],
    ['bytes=131071-262144', 131_071, 262_145],
    ['bytes=-10', ARCHIVE.length - 10, ARCHIVE.length],
    ['bytes=500000-', 500_000, ARCHIVE.length],
  ])('gives the range %s', async (range, start, end) => {
    const { status, headers, bytes } = await visitor.get(path, { range });
    expect([status, headers['content-range']]).toEqual([206, `bytes ${start}-${end - 1}/${ARCHIVE.length}`]);
    expect(bytes.equals(ARCHIVE.subarray(start, end))).toBe(true);
  });

  test('heeds its conditions', async () => {
    const { etag, 'content-length': length } = (await visitor.request('HEAD', path)).headers;
    expect(Number(length)).toBe(ARCHIVE.length);
    const statuses = [];
    for (const headers of [
      { 'if-none-match': etag },
      { range: 'bytes=0-9', 'if-range': etag },
      { range: 'bytes=0-9', 'if-range': '"other"' },
      { range: 'bytes=9999999-' },
    ])
      statuses.push((await visitor.get(path, headers)).status);
    expect(statuses).toEqual([304, 206, 200, 416]);
  });

  test('of a large picture can be a smaller copy, which is made once', async () => {
    await member.upload('wide.jpg', await noise(1_000, 500).jpeg().toBuffer());
    const copies = await Promise.all([1, 2].map(() => visitor.get(`${filePath('wide.jpg')}?w=480`)));
    for (const { headers, bytes } of copies)
      expect([headers['content-type'], await sizeOf(bytes)]).toEqual(['image/webp', [480, 240]]);
    expect(await countOf('picture_copies')).toBe(1);
    for (const width of [481, 1_200])
      expect((await visitor.get(`${filePath('wide.jpg')}?w=${width}`)).status).toBe(404);
  });
});

test("a quote in a file's own name stays a quote", async () => {
  await member.upload('The "plan".txt', 'quoted');
  expect((await visitor.get(filePath('The "plan".txt'))).status).toBe(200);
});
