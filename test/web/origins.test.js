import { describe, expect, test } from 'vitest';
import { ROUTES } from '../../src/web/routes.js';
import { ALERT, RECENT_FEED, signedInAs, targets } from '../support/pages.js';
import { account, from, TRUSTING, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const authorOf = (page) => page.text('main footer a[href*="/site/account"]');

describe('at its own address', () => {
  let visitor;
  withSite({}, (started) => (visitor = started));
  const save = (headers) =>
    visitor.post('/site/edit-article', { title: 'Sent', content: 'Text.', save: '' }, headers);

  test('only unsubscribing, which mail programs do, takes a POST from another site', () => {
    expect(ROUTES.filter(({ crossSite }) => crossSite).map(({ path }) => path)).toEqual([
      '/site/unsubscribe',
    ]);
  });

  test.each(
    ROUTES.filter(({ method, crossSite }) => method === 'POST' && !crossSite).map(({ path }) => path),
  )('a POST to %s from another site is refused', async (path) => {
    const page = await visitor.post(path, {}, { 'sec-fetch-site': 'cross-site' });
    expect([page.status, page.text(ALERT)]).toEqual([403, expect.stringContaining('another site')]);
  });

  test.each([
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'http://other.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'http://lan.test:81', host: 'lan.test' }, 403],
    [{ origin: 'http://lan.test', host: 'lan.test', 'sec-fetch-site': 'cross-site' }, 403],
    [{ origin: 'http://lan.test:81', host: 'lan.test:81' }, 303],
    [{ origin: 'https://lan.test', host: 'lan.test:443' }, 303],
    [{ origin: 'http://lan.test', host: 'LAN.test' }, 303],
    [{ origin: 'https://public.test', 'sec-fetch-site': 'same-origin' }, 303],
    [{ 'sec-fetch-site': 'none' }, 303],
    [{}, 303],
  ])('a save with the headers %j gets %i', async (headers, status) => {
    expect((await save(headers)).status).toBe(status);
  });

  test('no link comes from the Host header', async () => {
    await visitor.save('Fresh', 'Text.');
    for (const path of ['/Fresh', RECENT_FEED, '/sitemap.xml', '/robots.txt', '/site/opensearch.xml']) {
      const { body } = await visitor.get(path, { host: 'other.test', 'x-forwarded-host': 'other.test' });
      expect(body).toContain(visitor.origin);
      expect(body).not.toContain('other.test');
    }
  });

  test('no proxy is believed', async () => {
    expect(authorOf(await visitor.another(from('192.0.2.1')).save('Claimed', 'Text.'))).toBe('127.0.0.1');
  });

  test.each([
    ['/site/history?article=C%2B%2B', '/site/history?article=C%2B%2B'],
    ['/Лисп', '/%D0%9B%D0%B8%D1%81%D0%BF'],
    ['/a\r\nb', '/ab'],
    ...['https://other.test/x', '//other.test', '/\\other.test', '/\t/other.test', '/.//other.test'].map(
      (to) => [to, '/'],
    ),
    ...['javascript:alert(1)', 'http://[', '/site/login', '/site/logout?next=/x'].map((to) => [to, '/']),
  ])('one who asks to return to %j is sent to %s', async (next, path) => {
    expect((await visitor.post('/site/logout', { next })).headers.location).toBe(path);
    expect((await visitor.get(`/site/login?${new URLSearchParams({ next })}`)).field('next')).toBe(path);
  });

  test('without being asked, the login form returns to the referring page if it is ours', async () => {
    const next = async (referer) => (await visitor.get('/site/login', { referer })).field('next');
    expect([await next(`${visitor.origin}/Sandbox`), await next('http://other.test/Sandbox')]).toEqual([
      '/Sandbox',
      '/',
    ]);
  });
});

describe('behind a proxy, below a path', () => {
  let visitor;
  const settings = {
    CLIKI_BASE_URL: 'https://wiki.test/my wiki',
    CLIKI_TRUST_PROXY: `${TRUSTING.CLIKI_TRUST_PROXY}, 10.0.0.0/8`,
  };
  const BASE = '/my%20wiki';
  withSite({ settings, dump: [account('Mod', 'moderator')] }, (started) => (visitor = started));

  test('every link, form and asset that can be reached stays below the path, and works', async () => {
    const moderator = visitor.another();
    await moderator.post(`${BASE}/site/login`, { name: 'Mod', password: PASSWORD });
    const paths = new Set([`${BASE}/`, `${BASE}/site/search?query=car`]);
    for (const path of paths) {
      const page = await moderator.get(path);
      if (path.includes('/site/') || path.includes('/static/')) expect(page.status, path).toBeLessThan(400);
      if (!page.headers['content-type']?.startsWith('text/html')) continue;
      for (const { attribs } of page.all('[href], [src], [action], [formaction]')) {
        const target = attribs.href ?? attribs.src ?? attribs.action ?? attribs.formaction;
        if (!target.startsWith('/')) continue;
        expect(target.slice(0, BASE.length + 1), `${target} on ${path}`).toBe(`${BASE}/`);
        if (attribs.href ?? attribs.src) paths.add(target.replace(/#.*/, ''));
      }
    }
    expect(paths.size).toBeGreaterThan(40);
  });

  test('the way in leads to the front page, and nothing else is served outside', async () => {
    for (const path of ['/', BASE, `${BASE}?from=mail`])
      expect((await visitor.get(path)).headers.location, path).toBe(`${BASE}/`);
    for (const path of ['/Sandbox', '/site/tools', `${BASE}x/Sandbox`])
      expect((await visitor.get(path)).status).toBe(404);
    expect((await visitor.get('/robots.txt')).body).toContain(`Disallow: ${BASE}/site/\n`);
  });

  test('absolute links come from the base URL, and requests are upgraded to https', async () => {
    const page = await visitor.get(`${BASE}/Sandbox`);
    expect(targets(page, 'link[rel="canonical"]')).toEqual([`https://wiki.test${BASE}/Sandbox`]);
    expect(page.headers['content-security-policy']).toContain('upgrade-insecure-requests');
  });

  test('a login from the base URL gets a secure cookie for the path, and returns below it', async () => {
    const member = visitor.another({ origin: 'https://wiki.test' });
    const answer = await member.post(`${BASE}/site/login`, {
      name: 'Mod',
      password: PASSWORD,
      next: '/elsewhere',
    });
    expect(answer.headers['set-cookie'][0].split('; ')).toEqual(
      expect.arrayContaining(['Secure', `Path=${BASE}/`]),
    );
    expect(answer.headers.location).toBe(`${BASE}/`);
    expect(signedInAs(await member.follow(answer))).toBe('Mod');
  });

  test.each([
    ['192.0.2.1', '192.0.2.1'],
    ['198.51.100.9, 192.0.2.2, 10.1.2.3', '192.0.2.2'],
    ['192.0.2.3:4711', '192.0.2.3'],
    ['::ffff:192.0.2.4', '192.0.2.4'],
    ['[2001:DB8:0::1]:4711', '2001:db8::1'],
    ['Mod', '127.0.0.1'],
  ])('an edit forwarded for %j is by %s', async (forwarded, author) => {
    const fields = { title: 'Forwarded', content: forwarded, save: '' };
    const page = await visitor.follow(
      await visitor.post(`${BASE}/site/edit-article`, fields, from(forwarded)),
    );
    expect(authorOf(page)).toBe(author);
  });
});
