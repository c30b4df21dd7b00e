import { describe, expect, test } from 'vitest';
import { ALERT, MODERATION, rows, signedInAs } from '../support/pages.js';
import { account, from, signIn, times, TRUSTING, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const dump = [
  ...[
    account('Mod', 'moderator'),
    account('Rogue', 'moderator'),
    account('Keeper', 'administrator'),
    account('Bob'),
  ],
  ...times(2, (i) => ({ title: 'Page', content: `Text ${i}`, number: 3.8e9 + i, author: 'Bob' })),
];
const FIELDS = {
  ...{
    title: 'Page',
    content: 'Spam.',
    save: '',
    article: 'Page',
    'new-title': 'Spam',
    date: 3.8e9,
    undo: '',
  },
  ...{ 'undo-revision': 3.8e9 + 1, name: 'Bob', password: PASSWORD, email: 'spam@example.org' },
  ...{ 'new-password': PASSWORD, 'confirm-password': PASSWORD },
};
const EDITS = ['edit-article', 'undo', 'history-with-undo', 'restore', 'rename'];
async function expectRefused(sender, pages, cause) {
  for (const name of pages) {
    const page = await sender.post(`/site/${name}`, FIELDS);
    expect([page.status, page.text(ALERT)], name).toEqual([403, expect.stringContaining(cause)]);
    if (name === 'edit-article') expect(page.field('content')).toBe('Spam.');
  }
  expect(await sender.source('Page')).toBe('Text 1');
}

describe('a ban', () => {
  let visitor, moderator;
  withSite(
    { settings: TRUSTING, dump },
    async (started) => ([visitor, moderator] = [started, await signIn(started, 'Mod')]),
  );

  const ban = (name) => moderator.post('/site/ban', { name });
  const unban = (name) => moderator.post('/site/unban', { name });
  const maySave = async (sender) =>
    (await sender.post('/site/edit-article', { title: 'Sandbox', content: 'Text.', save: '' })).status ===
    303;

  test('of an account leaves it signed in and reading, but no route lets it write', async () => {
    const rogue = await signIn(visitor, 'Rogue');
    await ban('rogue');
    expect(signedInAs(await rogue.get('/'))).toBe('Rogue');
    await expectRefused(
      rogue,
      [...EDITS, ...MODERATION, 'do-register', 'change-password', 'change-email'],
      'banned',
    );
    expect((await rogue.editor('Page')).text()).toContain('banned');
    await unban('ROGUE');
    expect(await maySave(rogue)).toBe(true);
    expect(rows(await visitor.get('/site/moderation-log'))).toEqual([
      expect.stringContaining('Mod lifted the ban on Rogue'),
      expect.stringContaining('Mod banned Rogue'),
    ]);
  });

  test('of an address holds for anonymous editors and members there, but not for moderators', async () => {
    const there = from('203.0.113.5');
    await ban('203.0.113.5');
    await expectRefused(visitor.another(there), [...EDITS, 'do-register'], 'banned');
    await expectRefused(await signIn(visitor, 'Bob', there), EDITS, 'banned');
    expect(await maySave(Object.assign(visitor.another(there), { cookies: moderator.cookies }))).toBe(true);
    await unban('203.0.113.5');
  });

  test.each([
    [
      ' 192.0.2.77/25 ',
      '192.0.2.0/25',
      ['192.0.2.0', '192.0.2.127', '::ffff:192.0.2.9'],
      ['192.0.1.255', '192.0.2.128'],
    ],
    ['::FFFF:192.0.2.1', '192.0.2.1', ['192.0.2.1'], ['192.0.2.10']],
    ['192.0.2.1/32', '192.0.2.1', ['192.0.2.1'], ['192.0.2.0']],
    ['::/64', '::/64', ['::5'], ['192.0.2.1']],
    ['0.0.0.0/0', '0.0.0.0/0', ['255.255.255.255'], ['2001:db8::1']],
    ['2001:DB8:0:1::5/64', '2001:db8:0:1::/64', ['2001:db8:0:1:ffff::1'], ['2001:db8:0:2::', '192.0.2.1']],
  ])('of %j is listed as %s, and covers just that', async (typed, name, inside, outside) => {
    await ban(typed);
    await ban(typed);
    expect(rows(await visitor.get('/site/blacklist')).map((row) => row.split(' ')[0])).toEqual([name]);
    for (const address of [...inside, ...outside])
      expect(await maySave(visitor.another(from(address))), address).toBe(outside.includes(address));
    await unban(typed);
    expect(await maySave(visitor.another(from(inside[0])))).toBe(true);
  });

  test.each([
    ...['Nobody', '', '192.0.2', '192.0.2.0/33', '::/129'].map((name) => [name, 400]),
    ['Mod', 400],
    ['Keeper', 403],
  ])('of %j by a moderator gets %i', async (name, status) => {
    expect((await ban(name)).status).toBe(status);
    expect((await unban(name)).status).toBe(404);
  });
});

describe('a wiki that only accounts may edit, and where nobody can register', () => {
  let visitor;
  const settings = { CLIKI_EDIT_POLICY: 'accounts', CLIKI_REGISTRATION: 'closed' };
  withSite({ settings, dump }, (started) => (visitor = started));

  test('refuses every anonymous change, and says so before the writing', async () => {
    await expectRefused(visitor, EDITS, 'logged in');
    expect((await visitor.editor('Page')).text()).toContain('logged in to edit');
  });

  test('takes the text that was given back, once its editor has logged in', async () => {
    const page = await visitor.post('/site/edit-article', { title: 'New', content: 'My work.', save: '' });
    await (await signIn(visitor, 'Bob')).submit(page, { save: '' });
    expect(await visitor.source('New')).toBe('My work.');
  });

  test('neither offers nor takes a registration', async () => {
    expect((await visitor.get('/site/login')).all('a[href*="register"]')).toEqual([]);
    expect((await visitor.get('/site/register')).status).toBe(403);
    await expectRefused(visitor, ['do-register'], 'closed');
  });
});

describe('a wiki that nobody may edit', () => {
  let visitor;
  withSite({ settings: { CLIKI_EDIT_POLICY: 'nobody' }, dump }, (started) => (visitor = started));

  test("refuses an administrator's edits too, but can still be cleaned up", async () => {
    await expectRefused(await signIn(visitor, 'Keeper'), EDITS, 'closed to editing');
    await (await signIn(visitor, 'Mod')).post('/site/revert-author', { name: 'Bob' });
    expect((await visitor.get('/Page')).status).toBe(404);
  });
});
