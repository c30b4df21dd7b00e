import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROUTES } from '../../dist/web/routes.js';
import { scratchWiki } from '../support/operator.js';
import { account, from, signIn, times, TRUSTING, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';
import { PASSWORD } from '../support/wiki.js';

const [EDITOR, VANDAL, BANNED, RANGE] = ['198.51.100.4', '198.51.100.5', '198.51.100.6', '203.0.113.0/24'];
const ANY_ADDRESS = /198\.51\.100|203\.0\.113|2001(:|%3A)0?db8/i;
const PSEUDONYM = /Anonymous(-\w{4}){3}/;
const imported = (author, day, summary) => ({
  title: 'Old',
  content: `Day ${day}.`,
  date: `2020-01-0${day}T00:00:00Z`,
  author,
  summary,
});
const DUMP = [
  account('Root', 'administrator'),
  account('Mia'),
  imported('2001:DB8:0:0:0:0:0:1', 1, 'SBCL 1.0.29.11'),
  imported('Ada', 2, 'Reverted edits by [[Special:Contributions/2001:DB8:0:0:0:0:0:1|2001:DB8:0:0:0:0:0:1]]'),
  ...times(120, (i) => ({ type: 'ban', name: `2001:db8:1::${i + 1}` })),
];

let wiki, stranger, member, root;
const settings = { ...TRUSTING, CLIKI_UPLOAD_POLICY: 'anyone' };
withSite({ settings, dump: DUMP }, (visitor, served) => ([stranger, wiki] = [visitor, served]));

const at = (editor) => stranger.another(from(editor));
const pageOf = (visitor, name) => visitor.get(address('/site/account', { name }));
const authorOf = async (title, visitor = stranger) => PSEUDONYM.exec((await visitor.read(title)).text())?.[0];
const choose = (value) => root.post('/site/settings', { 'anonymous-authors': value });

// All this happens while the wiki shows addresses.
beforeAll(async () => {
  [member, root] = [await signIn(stranger, 'Mia'), await signIn(stranger, 'Root')];
  await member.post('/site/watch', { article: 'Note' });
  await at(EDITOR).save('Note', 'Text. *(tree)');
  await at(EDITOR).save('Note', 'More. *(tree)');
  await member.post('/site/undo', { article: 'Note', 'undo-revision': (await member.revisions('Note'))[0] });
  await at(EDITOR).save('Note', 'Last. *(tree)');
  await at(EDITOR).upload('a.txt', 'Bytes.');
  await at(EDITOR).save('Gone', 'Soon.');
  await at(EDITOR).post('/site/edit-article', { title: 'Gone', content: '', save: 'Save' });
  await at('2001:db8::1').save('Six', 'Text.');
  await at('203.0.113.9').save('Spam', 'Spam.');
  await root.post('/site/revert-author', { name: RANGE, ban: 't', reason: `Friends of ${EDITOR}` });
  await root.post('/site/ban', { name: BANNED, reason: `Spam from ${BANNED}` });
  await root.post('/site/block-host', { host: 'spam.example', reason: `Added by ${EDITOR}` });
  expect((await stranger.read('Note')).text()).toContain(EDITOR);
  await choose('pseudonym');
});

test.each(['stranger', 'member'])('no route shows a %s an address', async (who) => {
  const visitor = who === 'member' ? member : stranger;
  const [diff, old] = await visitor.revisions('Note');
  const common = {
    article: 'Note',
    title: 'Note',
    date: old,
    'from-revision': old,
    old,
    diff,
    query: 'Note',
  };
  const queue = new Set([
    ...ROUTES.filter(({ method }) => method === 'GET').flatMap(({ path }) =>
      ['a.txt', 'Mia'].map((name) => address(path.replace('*', 'Note'), { ...common, name })),
    ),
    '/Gone',
    '/site/file-info?name=a.txt',
    '/site/history?article=Old',
    '/site/outside-links?host=spam.example',
    '/site/feed/recent-changes.atom?by=anonymous',
  ]);
  const visited = [];
  for (const url of queue) {
    const page = await visitor.get(url);
    expect(page.status, url).toBeLessThan(500);
    expect(page.body + JSON.stringify(page.headers), url).not.toMatch(ANY_ADDRESS);
    if (PSEUDONYM.test(page.body)) visited.push(url.replace(/\?.*/, ''));
    // The blacklist links to many pages that are all alike.
    const links = page.all(url.startsWith('/site/blacklist') ? 'a[href*="blacklist?"]' : 'main a[href]');
    for (const { attribs } of links)
      if (/^\/site\/(account|blacklist|compare|recent|view-rev)/.test(attribs.href)) queue.add(attribs.href);
  }
  const pages = [
    'history',
    'compare-revisions',
    'account',
    'file-info',
    'blacklist',
    'moderation-log',
    ...(who === 'member' ? ['watchlist', 'feed/watchlist.atom'] : []),
    'feed/article.atom',
  ];
  expect(visited).toEqual(
    expect.arrayContaining(['/Note', '/Gone', ...pages.map((page) => `/site/${page}`)]),
  );
});

test('neither do refusals and clashes', async () => {
  const base = (await member.revisions('Note')).at(-1);
  const answers = [
    await member.post('/site/edit-article', { title: 'Note', content: 'Mine. *(tree)', base, save: 'Save' }),
    await member.post('/site/edit-article', { title: 'New', content: 'http://spam.example/', save: 'Save' }),
    await at('203.0.113.7').post('/site/edit-article', { title: 'New', content: 'Text.', save: 'Save' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([409, 400, 403]);
  for (const { body } of answers) expect(body).not.toMatch(ANY_ADDRESS);
  expect(answers[0].text()).toContain(await authorOf('Note'));
});

test("an undo's summary has the pseudonym, and a version number stays", async () => {
  expect((await stranger.history('Note')).text()).toContain(
    `Undid the last revision by ${await authorOf('Note')}`,
  );
  expect((await stranger.history('Old')).text()).toContain('SBCL 1.0.29.11');
});

test('asking by address or range gives one answer, whatever the wiki knows', async () => {
  const names = [
    EDITOR,
    ` ${EDITOR}`,
    `::ffff:${EDITOR}`,
    BANNED,
    RANGE,
    '203.0.113.9',
    '192.0.2.1',
    '2001:DB8:0:0:0:0:0:1',
  ];
  const answers = await Promise.all(names.map((name) => pageOf(member, name)));
  expect([...new Set(answers.map((page) => `${page.status} ${page.text()}`))]).toEqual([
    expect.stringMatching(/^403 .*Only moderators can look up an address/),
  ]);
});

test('typing an address into a summary does not give its pseudonym', async () => {
  await member.save('Guess', 'One.', `Undid the last revision by ${EDITOR}`);
  const history = (await stranger.history('Guess')).text();
  expect(history).toContain('Undid the last revision by [address]');
  expect((await root.history('Guess')).text()).toContain(EDITOR);
});

test('a pseudonym lists its edits, under every spelling of the address and as they come', async () => {
  const name = await authorOf('Six');
  const titles = async () => (await pageOf(stranger, name)).texts('.ui-what > a:first-child');
  expect(await titles()).toEqual(['Six', 'Old']);
  await at('2001:db8::2').save('Seven', 'Text.');
  expect((await pageOf(stranger, await authorOf('Seven'))).text()).toContain('Seven');
  expect((await pageOf(stranger, 'Anonymous-0000-0000-0000')).status).toBe(404);
});

test('the blacklist is in the order of its pseudonyms, and so are the positions in its links', async () => {
  const namesOn = (page) => page.texts('.ui-rows > li > a');
  const first = await stranger.get('/site/blacklist');
  const next = first.one('a[href*="after="]').attribs.href;
  const second = await stranger.get(next);
  const names = [...namesOn(first), ...namesOn(second)];
  expect(new Set(names).size).toBe(122);
  const position = Buffer.from(new URL(next, stranger.origin).searchParams.get('after'), 'base64url');
  expect(JSON.parse(position)[0][1]).toBe(names[99]);
  const back = await stranger.get(next.replace('after', 'before').replace('start=100', 'start=1'));
  expect(namesOn(back)).toEqual(namesOn(first));
  const forStaff = (await root.get('/site/blacklist')).text().match(new RegExp(PSEUDONYM, 'g'));
  expect(names.filter((name) => forStaff.includes(name))).not.toEqual(forStaff);
  for (const name of [names[0], names.find((each) => each.includes('range'))])
    expect((await pageOf(stranger, name)).text()).toContain('Banned since');
});

test('a moderator sees both names, and bans, reverts and unbans by the pseudonym', async () => {
  await at(VANDAL).save('Target', 'Spam.');
  const name = await authorOf('Target');
  for (const page of [await root.read('Target'), await root.history('Target')])
    expect(page.text()).toContain(`${VANDAL} (${name})`);
  for (const typed of [name, VANDAL])
    expect((await pageOf(root, typed)).text()).toMatch(new RegExp(`${VANDAL}.*${name}.*Target`));

  await root.post('/site/revert-author', { name, ban: 't' });
  expect((await stranger.read('Target')).status).toBe(404);
  expect((await at(VANDAL).editor('Note')).text()).toContain(`Your address is banned (${name})`);
  expect((await stranger.get('/site/moderation-log')).text()).toContain(`the edits by ${name}`);
  await root.post('/site/unban', { name });
  expect((await at(VANDAL).editor('Note')).text()).toContain('a pseudonym will be shown as the author');
});

test.each(['Anonymous-0000-mmmm-0000', 'anonymous-range-abcd-efgh-jkmn', 'Anоnymous-abcd-efgh-jkmn'])(
  'nobody can register as %s',
  async (name) => {
    const answer = await stranger.another().post('/site/do-register', { name, password: PASSWORD });
    expect(answer.text()).toContain('A name cannot look like a pseudonym');
  },
);

describe('exports', () => {
  const copyOf = async (...flags) => {
    const { stdout } = await wiki.run(['export', ...flags]);
    const copy = await scratchWiki();
    await copy.run(['import', copy.file('dump.jsonl', stdout)]);
    return { dump: stdout, visitor: await copy.serve() };
  };

  test('the public dump has no address, and its pseudonyms are anonymous authors where it is imported', async () => {
    const [{ dump, visitor }, name] = [await copyOf(), await authorOf('Note')];
    expect(dump).not.toMatch(ANY_ADDRESS);
    expect(dump).not.toContain('pseudonymKey');
    expect((await pageOf(visitor, name)).text()).toContain('Note');
    expect((await visitor.get('/site/feed/recent-changes.atom?by=anonymous')).body).toContain(
      `<name>${name}`,
    );
  });

  test('a faithful copy keeps the pseudonyms', async () => {
    const { visitor } = await copyOf('--with-accounts');
    expect(await authorOf('Note', visitor)).toBe(await authorOf('Note'));
  });

  test('so does one that is made while they are off, and restored under a running server', async () => {
    const name = await authorOf('Note');
    await choose('address');
    const { stdout } = await wiki.run(['export', '--with-accounts']);
    await choose('pseudonym');
    const copy = await scratchWiki();
    const visitor = await copy.serve({ CLIKI_ANONYMOUS_AUTHORS: 'pseudonym' });
    await visitor.get('/');
    await copy.run(['import', copy.file('dump.jsonl', stdout)]);
    expect(await authorOf('Note', visitor)).toBe(name);
  });

  test("they follow a server's flag, and their own before that", async () => {
    const name = await authorOf('Note');
    await choose('address');
    expect((await stranger.read('Note')).text()).toContain(EDITOR);
    expect((await wiki.run(['export'])).stdout).toContain(EDITOR);

    const fixed = await wiki.serve({ CLIKI_ANONYMOUS_AUTHORS: 'pseudonym' });
    expect(await authorOf('Note', fixed)).toBe(name);
    expect((await wiki.run(['export'])).stdout).not.toMatch(ANY_ADDRESS);
    expect((await wiki.run(['export', '--anonymous-authors', 'address'])).stdout).toContain(EDITOR);
    const folder = join(wiki.folder, 'mirror');
    await wiki.run(['export', folder, '--format', 'html']);
    const pages = readdirSync(folder).filter((file) => file.endsWith('.html'));
    const site = pages.map((file) => readFileSync(join(folder, file), 'utf8')).join();
    expect(site).toContain(name);
    expect(site).not.toMatch(ANY_ADDRESS);
  });
});
