import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { RECENT_FEED, targets } from '../support/pages.js';
import { withSite } from '../support/site.js';
import { parseXml } from '../support/xml.js';

let visitor, wiki;
withSite(
  { settings: { CLIKI_HYPERSPEC_URL: 'http://clhs.test/spec' } },
  (...started) => ([visitor, wiki] = started),
);

function putFile(name, content) {
  mkdirSync(join(wiki.data, 'static', 'pictures'), { recursive: true });
  writeFileSync(join(wiki.data, 'static', name), content);
}

describe.each(['/Sandbox', RECENT_FEED])('%s', (path) => {
  test.each([
    ['gzip, deflate, br', 'br', brotliDecompressSync],
    ['gzip', 'gzip', gunzipSync],
    ['br;q=0, gzip;q=0.5', 'gzip', gunzipSync],
    ['deflate, gzip;q=0.0', undefined, (bytes) => bytes],
  ])('comes to one who accepts "%s" as %s', async (accepted, encoding, unpack) => {
    const plain = await visitor.get(path);
    const { headers, bytes } = await visitor.get(path, { 'accept-encoding': accepted });
    expect([headers['content-encoding'], Number(headers['content-length'])]).toEqual([
      encoding,
      bytes.length,
    ]);
    expect(headers.vary).toContain('accept-encoding');
    expect(unpack(bytes).toString()).toBe(plain.body);
  });

  test('gets 304 for its own ETag alone, and is never used without asking', async () => {
    const { etag, 'cache-control': caching } = (await visitor.get(path)).headers;
    expect(caching).toContain('no-cache');
    for (const known of [etag, `"other", ${etag}`, etag.replace('W/', '')]) {
      const page = await visitor.get(path, { 'if-none-match': known });
      expect([page.status, page.headers.etag, page.body]).toEqual([304, etag, '']);
    }
    expect((await visitor.get(path, { 'if-none-match': '"other"' })).status).toBe(200);
  });

  test('has the same length for HEAD', async () => {
    const { headers } = await visitor.request('HEAD', path);
    expect(Number(headers['content-length'])).toBe((await visitor.get(path)).bytes.length);
  });
});

test("an article's ETag changes when one of its links comes alive", async () => {
  const known = { 'if-none-match': (await visitor.save('Hopeful', '_(Awaited)')).headers.etag };
  await visitor.save('Awaited', 'Here.');
  expect((await visitor.get('/Hopeful', known)).status).toBe(200);
});

test.each(['/', '/Nothing', '/site/edit-article?create=t', '/site/login', '/%', RECENT_FEED, '/robots.txt'])(
  '%s comes with the security headers, and without inline script',
  async (path) => {
    const page = await visitor.get(path);
    expect(page.headers).toMatchObject({
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
    });
    expect(page.headers['content-security-policy']).toMatch(
      /script-src 'self';.*img-src \*.*frame-ancestors 'none'/,
    );
    expect(page.headers['content-security-policy']).not.toMatch(/unsafe|upgrade-insecure/);
    expect(page.headers['strict-transport-security']).toBeUndefined();
    expect(page.all('script:not([src]), style, [style]')).toEqual([]);
  },
);

test('our assets have hashed names, and are cached for good', async () => {
  const page = await visitor.editor('Sandbox');
  const paths = page
    .all('script, link[rel="stylesheet"], link[rel="icon"]')
    .map(({ attribs }) => attribs.src ?? attribs.href);
  expect(paths.length).toBeGreaterThan(2);
  for (const path of paths) {
    expect(path).toMatch(/^\/static\/[\w-]+\.[\da-f]{10}\.\w+$/);
    const { status, headers } = await visitor.get(path);
    expect([status, headers['cache-control']]).toEqual([200, 'public, max-age=31536000, immutable']);
  }
  expect((await visitor.follow(await visitor.get('/favicon.ico'))).headers['content-type']).toMatch(
    /^image\//,
  );
});

test("another version's page gets our assets in place of its own, but not for good", async () => {
  const page = await visitor.editor('Sandbox');
  const paths = page.all('script, link[rel="stylesheet"]').map(({ attribs }) => attribs.src ?? attribs.href);
  expect(paths.length).toBeGreaterThan(2);
  for (const path of paths) {
    const ours = await visitor.get(path);
    const { status, headers, body } = await visitor.get(path.replace(/\.[\da-f]{10}\./, '.0123456789.'));
    expect([status, headers['cache-control'], headers['content-type'], body]).toEqual([
      200,
      'no-cache',
      ours.headers['content-type'],
      ours.body,
    ]);
  }
  expect((await visitor.get('/static/unknown.0123456789.css')).status).toBe(404);
  putFile('style.abcdefabcd.css', 'body {}');
  expect((await visitor.get('/static/style.abcdefabcd.css')).body).toBe('body {}');
});

describe("the data folder's files", () => {
  test('are served under any name, and cannot run a script', async () => {
    putFile('pictures/100% λ+.svg', '<svg/>');
    const { body, headers } = await visitor.get('/static/pictures/100%25%20%CE%BB+.svg');
    expect([body, headers['content-type']]).toEqual(['<svg/>', 'image/svg+xml']);
    expect(headers['content-security-policy']).toContain("script-src 'none'");
  });

  test('answer conditional requests and ranges', async () => {
    putFile('digits.txt', '0123456789');
    const { etag } = (await visitor.get('/static/digits.txt')).headers;
    expect((await visitor.get('/static/digits.txt', { 'if-none-match': etag })).status).toBe(304);
    expect(await visitor.get('/static/digits.txt', { range: 'bytes=2-4' })).toMatchObject({
      status: 206,
      body: '234',
    });
    expect((await visitor.get('/static/digits.txt', { range: 'bytes=10-' })).status).toBe(416);
  });

  test.each([
    '../private.txt',
    '%2E%2E/private.txt',
    '..%2Fprivate.txt',
    '.hidden',
    'pictures',
    'pictures/',
    'a%00',
  ])('do not include %s', async (path) => {
    putFile('../private.txt', 'Private.');
    putFile('.hidden', 'Private.');
    expect((await visitor.get(`/static/${path}`)).status).toBe(404);
  });

  test('may have a stylesheet, which is linked for as long as it is there', async () => {
    const isLinked = async () => targets(await visitor.get('/'), 'link').includes('/static/custom.css');
    expect(await isLinked()).toBe(false);
    putFile('custom.css', 'body {}');
    await expect.poll(isLinked, { timeout: 30_000 }).toBe(true);
    rmSync(join(wiki.data, 'static', 'custom.css'));
    await expect.poll(isLinked, { timeout: 30_000 }).toBe(false);
  });
});

test('robots are kept out of /site/, and told of the sitemap', async () => {
  expect((await visitor.get('/robots.txt')).body).toBe(
    `User-agent: *\nAllow: /site/file/\nDisallow: /site/\n\nSitemap: ${visitor.origin}/sitemap.xml\n`,
  );
});

test('a browser can add the wiki as a search engine', async () => {
  const [path] = targets(await visitor.get('/'), 'link[rel="search"]');
  const templates = parseXml((await visitor.get(path)).body)
    .all('Url')
    .map(({ attribs }) => attribs.template);
  expect(templates).toEqual(
    ['search', 'suggest'].map((page) => `${visitor.origin}/site/${page}?query={searchTerms}`),
  );
});

test.each([
  ['Body/f_car_c.htm', 'Body/f_car_c.htm'],
  ['/example.org/a%0D%0Ab', 'example.org/a%0D%0Ab'],
  ['', ''],
])('/site/HyperSpec/%s leads below the root of the HyperSpec', async (path, below) => {
  expect((await visitor.get(`/site/HyperSpec/${path}`)).headers.location).toBe(
    `http://clhs.test/spec/${below}`,
  );
});

test('a wiki whose database answers is healthy', async () => {
  expect((await visitor.get('/site/health')).status).toBe(200);
});
