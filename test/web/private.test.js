import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROUTES } from '../../dist/web/routes.js';
import { filePath, png, versionPath } from '../support/files.js';
import { scratchWiki } from '../support/operator.js';
import { ALERT, feedPath, RECENT_FEED } from '../support/pages.js';
import { account, from, signIn, TRUSTING, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

/** All that a stranger may reach. A route that is added here must show nothing but the wiki's name and look. */
const OPEN = [
  '/favicon.ico',
  '/robots.txt',
  '/site/accent.css',
  '/site/confirm-email',
  '/site/do-register',
  '/site/front-page',
  '/site/health',
  '/site/icon',
  '/site/login',
  '/site/logo',
  '/site/logout',
  '/site/outside',
  '/site/register',
  '/site/reset-password',
  '/site/setup',
  '/site/sign-on',
  '/site/sign-on/callback',
  '/site/sign-on/name',
  '/site/unsubscribe',
];

const setting = (name, value) => ({ type: 'setting', name, value });
const dump = [
  { title: 'Secretplan', content: 'Secrettext. *(Secrettopic)', author: 'Secretmember' },
  account('Secretmember'),
  account('Secretadmin', 'administrator'),
  ...['Leaver', 'Renewer'].map((name) => account(name)),
  setting('read-policy', 'accounts'),
  setting('about', 'Secretplan'),
  ...['description', 'navigation', 'footer', 'licence'].map((name) => setting(name, `Secret${name}`)),
];

const feedOf = async (member) =>
  /\/site\/feed\/recent-changes\.atom\?token=\w+/.exec((await member.get('/site/preferences')).body)[0];

describe('a private wiki', () => {
  let stranger, member, admin, wiki;
  withSite({ settings: TRUSTING, dump }, async (visitor, served) => {
    [stranger, wiki] = [visitor, served];
    [member, admin] = [await signIn(visitor, 'Secretmember'), await signIn(visitor, 'Secretadmin')];
    await member.upload('Secretplan', await png(9, 9));
    mkdirSync(join(wiki.data, 'static'), { recursive: true });
    for (const name of ['Secretplan', 'style.0123456789.css'])
      writeFileSync(join(wiki.data, 'static', name), 'Secrettext');
    writeFileSync(join(wiki.data, 'static', 'custom.css'), 'main {}');
  });

  /** Asks a route about this name in every way that any route takes one. */
  function ask(visitor, { method, path, button = 'none' }, name) {
    const fields = { article: name, title: name, name, query: name, content: 'x', [button]: 't' };
    const url = path.replace('*', name);
    return method === 'GET'
      ? visitor.get(`${url}?${new URLSearchParams(fields)}`)
      : visitor.post(url, fields);
  }

  test.each(ROUTES)('tells a stranger nothing at $method $path $button', async (route) => {
    // What a member has just read is in the cache.
    const own = route.method === 'GET' && (await ask(member, route, 'Secretplan'));
    const [real, absent] = [
      await ask(stranger, route, 'Secretplan'),
      await ask(stranger, route, 'Absentplan'),
    ];
    const told = ({ status, headers, body }, name) =>
      [status, headers.location, body]
        .join(' ')
        .replaceAll(name, 'NAME')
        .replace(/[\w-]{22}/g, 'NONCE');
    expect(told(real, 'Secretplan')).toBe(told(absent, 'Absentplan'));
    expect(told(real, 'Secretplan')).not.toMatch(/secret/i);
    if (OPEN.includes(route.path)) return;
    if (real.status === 302) expect(real.headers.location).toMatch(/^\/site\/login\?next=/);
    else expect(real.status).toBe(403);
    for (const { headers } of [real, own || real]) expect(headers['cache-control']).toMatch(/^private/);
  });

  test('leads a person to the login and back, and refuses a program', async () => {
    const person = stranger.another();
    const form = await person.follow(await person.get('/site/history?article=Secretplan'));
    const answer = await person.submit(form, { name: 'Secretmember', password: PASSWORD });
    expect(answer.headers.location).toBe('/site/history?article=Secretplan');
    for (const path of [RECENT_FEED, filePath('Secretplan'), '/site/suggest?query=S', '/sitemap.xml'])
      expect([path, (await stranger.get(path)).status]).toEqual([path, 403]);
    const followed = await stranger.get(filePath('Secretplan'), { 'upgrade-insecure-requests': '1' });
    expect(followed.headers.location).toBe('/site/login?next=%2Fsite%2Ffile%2FSecretplan');
  });

  test('gives a stranger what the login page needs, and no file that is named like it', async () => {
    const page = await stranger.get('/site/login');
    const needed = page.all('script, link').map(({ attribs }) => attribs.src ?? attribs.href);
    expect(needed).toContain('/static/custom.css');
    for (const path of needed) expect([path, (await stranger.get(path)).status]).toEqual([path, 200]);
    for (const path of ['style.0123456789.css', 'custom.css/../Secretplan', 'custom.css%2F..%2FSecretplan'])
      expect((await stranger.get(`/static/${path}`)).body).not.toContain('Secrettext');
    expect((await stranger.get('/robots.txt')).body).toBe('User-agent: *\nDisallow: /\n');
  });

  test("keeps a file's version out of shared caches, and in the browser's", async () => {
    const latest = await member.get(filePath('Secretplan'));
    const { headers } = await member.get(versionPath('Secretplan', latest));
    expect(headers['cache-control']).toBe('private, max-age=31536000, immutable');
  });

  test('gives the text back when the login has ended', async () => {
    const editor = await signIn(stranger, 'Secretmember');
    const form = await editor.editor('Secretplan');
    await editor.post('/site/logout');
    for (const button of ['save', 'preview']) {
      const page = await editor.submit(form, { content: 'An hour of work.', [button]: 't' });
      expect([page.status, page.field('content').trim()]).toEqual([403, 'An hour of work.']);
      expect(page.text(ALERT)).toContain('Your login has ended');
    }
  });

  test("ends a banned member's reading and feeds, and reading from a banned address", async () => {
    const leaver = await signIn(stranger, 'Leaver');
    const away = await signIn(stranger, 'Secretmember', from('192.0.2.9'));
    const feed = await feedOf(leaver);
    const pages = () => Promise.all([leaver.read('Secretplan'), stranger.get(feed), away.read('Secretplan')]);
    expect((await pages()).map(({ status }) => status)).toEqual([200, 200, 200]);
    for (const name of ['Leaver', '192.0.2.0/24']) await admin.post('/site/ban', { name, reason: 'Gone.' });
    for (const page of await pages()) {
      expect([page.status, page.text(ALERT)]).toEqual([403, expect.stringMatching(/banned.*Gone/)]);
      expect(page.body).not.toMatch(/Secret(text|navigation|footer)/);
    }
    for (const name of ['Leaver', '192.0.2.0/24']) await admin.post('/site/unban', { name });
    expect((await pages()).map(({ status }) => status)).toEqual([200, 200, 200]);
  });

  test("links to feeds with the member's own secret, which opens nothing else", async () => {
    for (const reader of [member, admin]) {
      const token = (await feedOf(reader)).split('=')[1];
      const links = (await reader.read('Secretplan')).all('link[type="application/atom+xml"]');
      expect(links.map(({ attribs }) => attribs.href)).toEqual([
        `${feedPath('Secretplan')}&token=${token}`,
        `${RECENT_FEED}?token=${token}`,
      ]);
      for (const { attribs } of links) {
        const { body, headers } = await stranger.get(attribs.href);
        expect([body.match(/token=\w+/g), headers['set-cookie']]).toEqual([[`token=${token}`], undefined]);
        expect(body).toContain('Secretplan');
      }
      expect((await stranger.get(`/Secretplan?token=${token}`)).status).toBe(302);
    }
  });

  test.each([
    ['/site/renew-feeds', {}],
    ['/site/change-password', { password: PASSWORD, 'new-password': PASSWORD, 'confirm-password': PASSWORD }],
  ])('ends a feed address at %s', async (path, fields) => {
    const renewer = await signIn(stranger, 'Renewer');
    const former = await feedOf(renewer);
    expect((await stranger.get(former)).status).toBe(200);
    await renewer.post(path, fields);
    expect((await stranger.get(former)).text(ALERT)).toContain('This feed address has ended');
    expect((await stranger.get(await feedOf(renewer))).status).toBe(200);
  });
});

test('making a wiki private holds at once on every server, and closes a registration that was opened before', async () => {
  const wiki = await scratchWiki({ CLIKI_BASE_URL: 'http://127.0.0.1/wiki/' });
  await wiki.load([dump[0], account('Admin', 'administrator'), setting('registration', 'open')]);
  const [one, other] = [await wiki.serve(), await wiki.serve()];
  await one.post('/wiki/site/login', { name: 'Admin', password: PASSWORD });
  const choose = async (values) => one.submit(await one.get('/wiki/site/settings'), values);
  const statuses = () =>
    Promise.all(
      ['/Secretplan', RECENT_FEED, '/site/register'].map(
        async (path) => (await other.get(`/wiki${path}`)).status,
      ),
    );
  expect(await statuses()).toEqual([200, 200, 200]);

  await choose({ 'read-policy': 'accounts' });
  expect(await statuses()).toEqual([302, 403, 403]);
  expect((await other.get('/wiki/Secretplan')).headers.location).toBe(
    '/wiki/site/login?next=%2Fwiki%2FSecretplan',
  );

  const opened = await one.follow(await choose({ registration: 'open', 'edit-policy': 'anyone' }));
  expect(opened.text()).toContain('anyone can read this private wiki');
  expect(await statuses()).toEqual([302, 403, 200]);
  const edit = { title: 'Secretplan', content: 'x', save: 't' };
  expect((await other.post('/wiki/site/edit-article', edit)).status).toBe(403);
});

test('a new read policy opens nothing that the administrator has left alone', async () => {
  const wiki = await scratchWiki();
  await wiki.load([account('Admin', 'administrator'), setting('oidc-registration', 'open')]);
  const admin = await signIn(await wiki.serve(), 'Admin');
  const after = async (values) => {
    const page = await admin.follow(await admin.submit(await admin.get('/site/settings'), values));
    return ['edit-policy', 'registration', 'oidc-registration'].map(
      (name) => page.all(`[name="${name}"] [selected]`)[0].attribs.value,
    );
  };
  expect(await after({})).toEqual(['anyone', 'open', 'open']);
  expect(await after({ 'read-policy': 'accounts' })).toEqual(['accounts', 'closed', 'closed']);
  expect(await after({ 'read-policy': 'anyone' })).toEqual(['accounts', 'closed', 'closed']);
  const both = { 'read-policy': 'accounts', 'oidc-registration': 'open' };
  expect(await after(both)).toEqual(['accounts', 'closed', 'open']);
});

test('an import restores an open registration, but opens no wiki that was private before it', async () => {
  const open = [setting('registration', 'open'), setting('oidc-registration', 'open')];
  const closed = [setting('read-policy', 'accounts')];
  const settingsAfter = async (...dumps) => {
    const wiki = await scratchWiki();
    for (const lines of dumps) await wiki.load(lines);
    const { stdout } = await wiki.run(['export', '--with-accounts']);
    return new Set(stdout.match(/^{"type":"setting".*/gm).map((line) => JSON.parse(line)));
  };
  expect(await settingsAfter([...closed, ...open])).toEqual(new Set([...closed, ...open]));
  expect(await settingsAfter(closed, [setting('read-policy', 'anyone'), ...open])).toEqual(new Set(closed));
});

test('a server warns if the flag makes a wiki private whose registration was opened before', async () => {
  const wiki = await scratchWiki({ CLIKI_READ_POLICY: 'accounts' });
  await wiki.load([setting('registration', 'open')]);
  const { server } = await wiki.serve();
  await expect.poll(() => server.printed.stderr).toContain('its settings let anyone make an account');
});
