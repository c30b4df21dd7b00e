import { expect, test } from 'vitest';
import { attemptSave, exported, query, scratchWiki } from '../support/operator.js';
import { ALERT, listed, rename, undoLatest } from '../support/pages.js';
import { account, articles, signIn, withSite } from '../support/site.js';

const OLD = 'http://socks.example/a';
const dump = [
  account('Mod', 'moderator'),
  ...articles({ Shop: OLD, Blanked: OLD, Below: '<img src="//img.socks.example/p">' }),
  ...articles({ Beside: 'http://socks-2.example/ http://socks.example.org/' }),
];
let visitor, moderator, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
  await moderator.post('/site/block-host', { host: ' HTTPS://Socks.example./x ', reason: 'Sells <socks>' });
  for (const host of ['bücher.example', '192.0.2.1']) await moderator.post('/site/block-host', { host });
});

const link = (href) => `<a href="${href}">x</a>`;

test.each([
  'https://www.socks.example/',
  '_P(http://socks.example/a.tgz)',
  '<img src="http://socks.example/p.png">',
  ...[
    '//SOCKS.example.',
    '\\\\socks.example\\a',
    'http:socks.example',
    'http:/\\/socks.example:0080?a',
    'http://good.example:x@y@socks.example',
    'http://socks.example\\@good.example',
    'http://%73ocks%2Eexample',
    'http://so&#9;cks&#46;example',
    'http://ｓocks。example',
    'irc://Socks.example/room',
    'http://xn--bcher-kva.example',
    'http://BÜCHER.example',
    'http://0xc0.0.513/',
    `http://so${'\u00ad'.repeat(2000)}cks.example`,
    `http://${'u'.repeat(2000)}@socks.example`,
  ].map(link),
])('%# a save that adds a blocked link is refused, and keeps its text', async (content) => {
  const page = await attemptSave(visitor, 'Spam', content);
  expect(page.status).toBe(400);
  expect(page.text(ALERT)).toMatch(/socks\.example \(Sells <socks>\)|xn--bcher-kva\.example|192\.0\.2\.1/);
  expect(page.text('textarea')).toBe(content);
});

test.each([
  'http://notsocks.example/ http://socks.example.org/',
  link('http://socks.example@good.example/socks.example'),
  link('socks.example'),
  'socks.example, in words',
])('%s is let through', async (content) => {
  expect((await attemptSave(visitor, 'Fine', content)).status).toBe(303);
});

test('a link that was there stops no edit, preview or rename, but another does', async () => {
  const fault = async (title, content) =>
    JSON.parse((await visitor.post('/site/preview', { title, content })).body).fault;
  expect((await attemptSave(visitor, 'Shop', `Still ${link(OLD)}`)).status).toBe(303);
  expect(await fault('Shop', OLD)).toBeUndefined();
  for (const content of [`${OLD} ${OLD}b`, `<img src="${OLD}">`]) {
    expect((await attemptSave(visitor, 'Shop', content)).status).toBe(400);
    expect(await fault('Shop', content)).toContain('socks.example');
  }
  expect((await rename(visitor, 'Shop', 'Store')).status).toBe(303);
});

test('an undo or a restore cannot bring a link back, but a revert can', async () => {
  await visitor.save('Blanked', 'Nothing.');
  const [latest, first] = await visitor.revisions('Blanked');
  for (const page of [
    await undoLatest(visitor, 'Blanked'),
    await visitor.post('/site/undo-change', { article: 'Blanked', date: latest }),
    await visitor.post('/site/restore', { article: 'Blanked', date: first }),
  ])
    expect(page.text(ALERT)).toContain('socks.example');
  await moderator.post('/site/revert-author', { name: '127.0.0.1' });
  expect(await visitor.source('Blanked')).toBe(OLD);
});

test('the articles that link to a host or below it are listed', async () => {
  const linkers = async (host) =>
    (await visitor.get(`/site/outside-links?host=${host}`)).texts('.ui-titles a');
  expect(await linkers('Socks.example')).toEqual(['Below', 'Blanked', 'Shop']);
  expect(await linkers('img.socks.example')).toEqual(['Below']);
  expect((await visitor.get('/site/outside-links?host=a+b')).status).toBe(400);
});

test('a host may be an IPv6 address, and a range is refused rather than cut to its first host', async () => {
  const range = await moderator.post('/site/block-host', { host: '198.51.100.0/24' });
  expect([range.status, range.text(ALERT)]).toEqual([400, expect.stringContaining('is a range')]);
  await moderator.post('/site/block-host', { host: '2001:DB8:0::1' });
  expect((await attemptSave(visitor, 'Spam', link('http://[2001:db8::1]/'))).status).toBe(400);
});

test('a faithful copy has the blocks, and its check covers the hosts', async () => {
  const [lines, copy] = [await exported(wiki, '--with-accounts'), await scratchWiki()];
  await copy.load(lines);
  expect(await exported(copy, '--with-accounts')).toEqual(lines);
  expect(listed(await (await copy.serve()).get('/site/outside-links'))).toContain('socks.example');
  await query(copy, "delete from hosts where source = 'below'");
  const { stdout, stderr } = await copy.attempt(['check']);
  expect(stdout + stderr).toContain('(hosts)');
});

test('unblocking lets links in again, and is logged', async () => {
  const below = await moderator.post('/site/unblock-host', { host: 'www.socks.example' });
  expect([below.status, below.text(ALERT)]).toEqual([404, expect.stringContaining('is on socks.example')]);
  await moderator.post('/site/unblock-host', { host: 'socks.example' });
  expect((await attemptSave(visitor, 'Spam', OLD)).status).toBe(303);
  expect((await visitor.get('/site/moderation-log')).text('main')).toContain(
    'unblocked links to socks.example',
  );
});
