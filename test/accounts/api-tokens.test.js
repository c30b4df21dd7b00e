import { createHash } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { accountNamed } from '../../src/accounts/accounts.js';
import { startSession } from '../../src/accounts/sessions.js';
import { save } from '../../src/wiki/editing/save.js';
import { tokenBearer } from '../../src/wiki/permissions.js';
import { advanceClock, serveInProcess, withSiteInProcess } from '../support/in-process.js';
import { account, articles, times } from '../support/site.js';
import { PASSWORD, TestWiki } from '../support/wiki.js';

const ARTICLES = '/site/api/v1/articles';
const hashOf = (token) => createHash('sha256').update(token).digest('hex');
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const detailOf = (answer) => JSON.parse(answer.body).detail;

const read = (visitor, token) => visitor.get(`${ARTICLES}/index`, bearer(token));
const write = (visitor, title, headers) =>
  visitor.request('PUT', `${ARTICLES}/${title}`, {
    body: JSON.stringify({ content: 'By a program.' }),
    headers: { 'content-type': 'application/json', ...headers },
  });

/** A logged-in visitor. The login form would give the account a hash that is slow to check. */
async function signIn(visitor, name) {
  const { cookies, versions } = visitor.services;
  const { store } = versions.lastKnown.wiki;
  const token = await startSession(store, await accountNamed(store.read, name), { address: '127.0.0.1' });
  const member = visitor.another();
  member.cookies.set(
    ...cookies
      .set({ token, devices: '' })
      .find((line) => line.includes(token))
      .split(/[=;]/, 2),
  );
  return member;
}

async function makeToken(member, fields) {
  const made = await member.post('/site/make-token', { label: 'A bot', password: PASSWORD, ...fields });
  return made.text('#token');
}

const listedTokens = async (member) =>
  (await member.get('/site/preferences')).texts('[id="preferences:tokens"] + ul li');

describe('tokens on a public wiki', () => {
  let visitor, wiki;
  const names = ['ada', 'bob', 'cy', 'dee', 'eve', 'fay', 'gus', 'hal', 'ivy', 'jo'];
  const full = times(50, (i) => ({ hash: hashOf(`${i}`), label: `Bot ${i}` }));
  const dump = [
    ...names.map((name) => account(name)),
    account('root', 'administrator'),
    { ...account('hoarder'), tokens: full },
    ...articles({ Rules: 'Be kind.' }),
  ];
  withSiteInProcess({ dump }, (...site) => ([visitor, wiki] = site));

  test('Preferences makes one, shows it once, and revokes it on every server', async () => {
    const ada = await signIn(visitor, 'ada');
    const label = '<b>Bot</b> & co';
    const made = await ada.post('/site/make-token', { label, password: PASSWORD });
    const token = made.text('#token');
    expect(token).toMatch(/^cliki_[\w-]{43}$/);
    expect(made.headers['cache-control']).toContain('no-store');
    const preferences = await ada.get('/site/preferences');
    expect(preferences.body).not.toContain(token);
    expect(await listedTokens(ada)).toEqual([expect.stringMatching(/^<b>Bot<\/b> & co made .*never used/)]);

    const other = await serveInProcess(wiki);
    try {
      expect((await write(other, 'Made', bearer(token))).status).toBe(201);
      expect(JSON.parse((await visitor.get(`${ARTICLES}/Made`)).body).author).toBe('ada');
      await (await signIn(visitor, 'bob')).post('/site/revoke-token', { hash: hashOf(token) });
      expect((await read(other, token)).status).toBe(200);
      await ada.submit(preferences, { hash: hashOf(token) });
      expect((await read(other, token)).status).toBe(401);
      expect(await listedTokens(ada)).toEqual([]);
    } finally {
      await other.close();
    }
  });

  test.each([
    [{ password: 'wrong' }, 403, 'password is wrong'],
    [{ label: ' ' }, 400, 'needs a name'],
    [{ label: 'x'.repeat(101) }, 400, 'at most 100 characters'],
    [{ label: 'a\tb' }, 400, 'control characters'],
  ])('%j makes none, and the form keeps what was typed', async (fault, status, words) => {
    const bob = await signIn(visitor, 'bob');
    const fields = { label: 'Mine', 'read-only': 't', password: PASSWORD, ...fault };
    const page = await bob.post('/site/make-token', fields);
    expect([page.status, page.text('.ui-error')]).toEqual([status, expect.stringContaining(words)]);
    expect(page.field('label')).toBe(fields.label);
    expect(page.one('[name="read-only"]').attribs).toHaveProperty('checked');
    expect(await listedTokens(bob)).toEqual([]);
  });

  test('an account has at most 50', async () => {
    const { status, stdout, stderr } = await wiki.attempt(['user', 'token', 'hoarder']);
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining('at most 50 tokens')]);
  });

  test('only a Bearer token counts in the API, and it counts nowhere else', async () => {
    const cy = await signIn(visitor, 'cy');
    const token = await makeToken(cy);
    const byCookie = await write(cy, 'Other');
    expect([byCookie.status, byCookie.headers['www-authenticate']]).toEqual([401, 'Bearer']);
    for (const bad of ['', 'cliki_unknown', hashOf(token), ...cy.cookies.values()])
      expect((await read(visitor, bad)).status).toBe(401);
    const basic = { authorization: 'Basic eDp5' };
    expect((await visitor.get(ARTICLES, basic)).status).toBe(200);
    expect((await write(visitor, 'Other', basic)).status).toBe(401);
    const fromAfar = { authorization: `bEARER  ${token}`, origin: 'https://elsewhere.test' };
    expect((await write(visitor, 'Other', fromAfar)).status).toBe(201);
    expect((await visitor.post('/site/end-other-logins', {}, bearer(token))).status).toBe(403);
  });

  test('the command prints one alone, and a read-only one only reads', async () => {
    const { stdout } = await wiki.run(['user', 'token', 'dee', '--read-only', '--label', 'Mirror']);
    expect(stdout).toMatch(/^cliki_[\w-]{43}\n$/);
    expect((await read(visitor, stdout.trim())).status).toBe(200);
    const refused = await write(visitor, 'Never', bearer(stdout.trim()));
    expect([refused.status, detailOf(refused)]).toEqual([403, expect.stringContaining('read-only')]);
    expect((await listedTokens(await signIn(visitor, 'dee')))[0]).toMatch(/^Mirror read-only/);
    expect((await wiki.attempt(['user', 'token', 'nobody'])).stderr).toContain('no account "nobody"');
  });

  test("an administrator's token has no moderator's powers", async () => {
    const root = await signIn(visitor, 'root');
    await root.post('/site/protect', { article: 'Rules' });
    const refused = await write(visitor, 'Rules', bearer(await makeToken(root)));
    expect([refused.status, detailOf(refused)]).toEqual([403, expect.stringContaining("no moderator's")]);
  });

  test('the transaction checks the token and its lack of a role again', async () => {
    const root = await signIn(visitor, 'root');
    const hash = hashOf(await makeToken(root));
    const { wiki: served } = await visitor.services.versions.current();
    const actor = { address: '127.0.0.1', ...(await tokenBearer(served.store.read, hash)) };
    /** Saves with the token, and lets something happen just before the transaction. */
    const saveAfter = (title, happen) => {
      const write = (work) => happen().then(() => served.store.write(work));
      return save({ ...served, store: { ...served.store, write } }, actor, {
        title,
        content: 'Late.',
        summary: '',
      });
    };
    await root.save('Race', 'Early.');
    await expect(saveAfter('Race', () => root.post('/site/protect', { article: 'Race' }))).rejects.toThrow(
      'is protected',
    );
    await expect(saveAfter('Late', () => root.post('/site/revoke-token', { hash }))).rejects.toThrow(
      'revoked',
    );
    expect([await visitor.source('Race'), (await visitor.read('Late')).status]).toEqual(['Early.', 404]);
  });

  const NEW = {
    password: PASSWORD,
    'new-password': 'another password',
    'confirm-password': 'another password',
  };
  test.each([
    ['a new password', 'eve', (member) => member.post('/site/change-password', NEW)],
    [
      "the operator's new password",
      'fay',
      () => wiki.run(['user', 'password', 'fay', '--password-stdin'], { input: PASSWORD }),
    ],
    ['closing the account', 'gus', (member) => member.post('/site/close-account', { password: PASSWORD })],
  ])('%s ends them', async (_, name, end) => {
    const member = await signIn(visitor, name);
    const token = await makeToken(member);
    expect((await read(visitor, token)).status).toBe(200);
    await end(member);
    expect((await read(visitor, token)).status).toBe(401);
  });

  test('a use is recorded once a minute, and outdates no page', async () => {
    const hal = await signIn(visitor, 'hal');
    const token = await makeToken(hal);
    const {
      wiki: { store },
      writes,
    } = await visitor.services.versions.current();
    const lastUse = async () => (await tokenBearer(store.read, hashOf(token))).apiToken.lastUsed;
    const recording = vi.spyOn(store, 'writeUnseen');
    const use = async () => {
      await Promise.all(times(3, () => read(visitor, token)));
      await Promise.all(recording.mock.results.map(({ value }) => value));
      return [recording.mock.calls.length, await lastUse()];
    };
    advanceClock(0);
    const start = Date.now();
    expect(await use()).toEqual([1, start]);
    advanceClock(59);
    expect(await use()).toEqual([1, start]);
    advanceClock(1);
    expect(await use()).toEqual([2, start + 60_000]);
    recording.mockRestore();
    expect((await visitor.services.versions.current()).writes).toBe(writes);
    expect((await listedTokens(hal))[0]).toContain('last used');
  });

  test('a cached read asks the database only whether anything has changed', async () => {
    const token = await makeToken(await signIn(visitor, 'cy'));
    await read(visitor, token);
    const { store } = visitor.services.versions.lastKnown.wiki;
    // The record of that first use is ahead of this in the writers' queue.
    await store.writeUnseen(async () => {});
    const queries = vi.spyOn(store.read.kysely.getExecutor(), 'executeQuery');
    expect((await read(visitor, token)).status).toBe(200);
    const statements = queries.mock.calls.map(([{ sql }]) => sql);
    queries.mockRestore();
    expect(statements).toEqual(['select writes, generation from wiki']);
  });

  test('a faithful dump carries their hashes, and brings no revoked one back', async () => {
    const ivy = await signIn(visitor, 'ivy');
    const token = await makeToken(ivy, { 'read-only': 't' });
    const faithful = (await wiki.run(['export', '--with-accounts'])).stdout;
    expect(faithful).not.toContain(token);
    expect((await wiki.run(['export'])).stdout).not.toContain(hashOf(token));

    const copy = await TestWiki.create();
    try {
      const file = copy.file('dump.jsonl', faithful);
      await copy.run(['import', file]);
      const accountsIn = (text) => text.split('\n').filter((line) => line.includes('"type":"account"'));
      expect(accountsIn((await copy.run(['export', '--with-accounts'])).stdout)).toEqual(
        accountsIn(faithful),
      );
      const there = await copy.serve();
      expect((await read(there, token)).status).toBe(200);
      expect((await write(there, 'Never', bearer(token))).status).toBe(403);

      await ivy.post('/site/revoke-token', { hash: hashOf(token) });
      await wiki.attempt(['import', file]);
      expect((await read(visitor, token)).status).toBe(401);
    } finally {
      await copy.destroy();
    }
  });

  test('a ban stops its writing', async () => {
    const token = await makeToken(await signIn(visitor, 'jo'));
    await (await signIn(visitor, 'root')).post('/site/ban', { name: 'jo' });
    expect((await write(visitor, 'Never', bearer(token))).status).toBe(403);
  });
});

describe('tokens on a private wiki', () => {
  let visitor;
  const dump = [
    account('ada'),
    account('root', 'administrator'),
    { type: 'setting', name: 'read-policy', value: 'accounts' },
  ];
  withSiteInProcess({ dump }, (served) => (visitor = served));

  test('reading needs one, whose account is not banned', async () => {
    const ada = await signIn(visitor, 'ada');
    const token = await makeToken(ada, { 'read-only': 't' });
    expect((await read(visitor, token)).status).toBe(200);
    const refused = await ada.get(`${ARTICLES}/index`);
    expect([refused.status, detailOf(refused)]).toEqual([401, expect.stringContaining('private')]);
    await (await signIn(visitor, 'root')).post('/site/ban', { name: 'ada' });
    expect((await read(visitor, token)).status).toBe(403);
  });
});
