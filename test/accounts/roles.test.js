import { expect, test } from 'vitest';
import { advanceClock, withSiteInProcess } from '../support/in-process.js';
import { ALERT, rows } from '../support/pages.js';
import { account, from, signIn } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const dump = [
  ...['Root', 'Second'].map((name) => account(name, 'administrator')),
  ...['Mod', 'Rogue'].map((name) => account(name, 'moderator')),
  ...['Bob', 'Eve', '100%'].map((name) => account(name)),
];
let visitor, wiki, root, mod;
withSiteInProcess({ dump }, async (...started) => {
  [visitor, wiki] = started;
  [root, mod] = [await signIn(visitor, 'Root'), await signIn(visitor, 'Mod')];
});
const status = async (who, page, fields) => (await who.post(`/site/${page}`, fields)).status;

test('a ban tells its reason and end, suspends the role, and ends on cached pages and sessions too', async () => {
  const rogue = await signIn(visitor, 'Rogue', from('203.0.113.77'));
  await rogue.save('Signed', 'Text.');
  const seesAddress = async () => (await rogue.history('Signed')).body.includes('203.0.113.77');
  const listed = async () => rows(await visitor.get('/site/blacklist'));
  await mod.submit(await mod.get('/site/account?name=Rogue'), { reason: '<b>socks', days: '2' });
  expect((await rogue.get('/site/users')).text(ALERT)).toMatch(/ends on \d\d \w+ \d{4} .* Reason: <b>socks/);
  expect([await seesAddress(), await listed()]).toEqual([false, [expect.stringMatching(/until .*<b>socks/)]]);
  advanceClock(2 * 86_400);
  expect([await seesAddress(), await listed()]).toEqual([true, []]);
});

test.each(['0', '-1', 'soon', '36501'])('a ban of %s days is refused', async (days) => {
  expect(await status(mod, 'ban', { name: 'Bob', days })).toBe(400);
});

test("a range has a page, a second ban updates the first, and a member's password can change there", async () => {
  const name = '192.0.2.0/24';
  await mod.post('/site/ban', { name, reason: 'first' });
  await mod.post('/site/revert-author', { name, ban: 't', reason: 'second', days: '3' });
  const page = await mod.get('/site/account?name=192.0.2.9/24');
  expect([page.field('reason'), page.field('days'), page.all('#ban').length]).toEqual(['second', '3', 1]);
  const fields = { password: PASSWORD, 'new-password': PASSWORD, 'confirm-password': PASSWORD };
  expect(await status(await signIn(visitor, '100%', from('192.0.2.5')), 'change-password', fields)).toBe(303);
});

test('the revert page offers only a ban that can be made, and drops no terms in silence', async () => {
  const pageOf = (name) => mod.get(`/site/revert-author?name=${name}`);
  await mod.post('/site/ban', { name: '198.51.100.9', days: '7' });
  const offers = async (name) => (await pageOf(name)).all('[name="ban"]').length;
  expect(await Promise.all(['Bob', 'Root', 'Mod', '198.51.100.9'].map(offers))).toEqual([1, 0, 0, 0]);
  expect((await pageOf('198.51.100.9')).text()).toMatch(/is banned since .* until/);
  expect(await status(mod, 'revert-author', { name: 'Bob', reason: 'socks', days: '' })).toBe(400);
  expect(await status(mod, 'revert-author', { name: 'Bob', reason: '', days: '' })).toBe(303);
});

test('only an administrator lifts or shortens the ban on an administrator, who does not count as one left', async () => {
  await root.post('/site/ban', { name: 'Second' });
  expect(await status(mod, 'unban', { name: 'second' })).toBe(403);
  expect(await status(mod, 'ban', { name: 'Second', days: '1' })).toBe(403);
  expect(await status(root, 'set-role', { name: 'Root', role: 'member' })).toBe(400);
  expect(await status(root, 'unban', { name: 'Second' })).toBe(303);
});

test('promotion asks first, and is refused for a banned account', async () => {
  await mod.post('/site/ban', { name: 'Bob' });
  expect(await status(mod, 'make-moderator', { name: 'Bob' })).toBe(400);
  expect(await status(root, 'set-role', { name: 'Bob', role: 'moderator' })).toBe(400);
  await mod.post('/site/unban', { name: 'Bob' });
  const found = async (query) => rows(await mod.get(`/site/users?${query}`)).map((row) => row.split(' ')[0]);
  const question = await mod.get('/site/make-moderator?name=bob');
  expect(await found('role=moderator')).toEqual(['Mod', 'Rogue']);
  await mod.submit(question, {});
  expect([await found('role=moderator&query=B'), await found('query=%25')]).toEqual([['Bob'], ['100%']]);
});

test('of two password changes at once, one is refused and the other stays logged in', async () => {
  const browsers = [await signIn(visitor, 'Eve'), await signIn(visitor, 'Eve')];
  const change = (who, i) =>
    status(who, 'change-password', {
      password: PASSWORD,
      'new-password': `password ${i}`,
      'confirm-password': `password ${i}`,
    });
  const answers = await Promise.all(browsers.map(change));
  expect(answers.toSorted()).toEqual([303, 403]);
  expect((await browsers[answers.indexOf(303)].get('/site/preferences')).status).toBe(200);
});

test("a faithful dump carries a ban's reason and end", async () => {
  const ban = { type: 'ban', name: '198.51.100.1', until: '2999-01-01T00:00:00.000Z', reason: 'socks' };
  await wiki.load([ban]);
  const lines = (await wiki.run(['export', '--with-accounts'])).stdout.trim().split('\n');
  const found = lines.map((line) => JSON.parse(line)).find(({ name }) => name === ban.name);
  expect([Date.parse(found.until), found.reason]).toEqual([Date.parse(ban.until), 'socks']);
});

test('two administrators who step down at once leave one', async () => {
  const second = await signIn(visitor, 'Second');
  const answers = await Promise.all([
    status(root, 'set-role', { name: 'Root', role: 'member' }),
    status(second, 'set-role', { name: 'Second', role: 'member' }),
  ]);
  expect(answers.toSorted()).toEqual([303, 400]);
});
