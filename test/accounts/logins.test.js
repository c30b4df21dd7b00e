import { pbkdf2Sync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { scratchWiki } from '../support/operator.js';
import { ALERT, rows, signedInAs, targets } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const oldHash = (password) =>
  `cliki2$${pbkdf2Sync(password, 'salt', 1_000, 128, 'sha256').toString('hex')}$salt`;
const dump = [
  ...['Ada', 'Bob', 'Eve'].map((name) => account(name)),
  account('Keeper', 'administrator'),
  { ...account('Twin'), passwordHash: oldHash('upper') },
  { ...account('twin'), passwordHash: oldHash('lower') },
  { ...account('Hasty'), passwordHash: oldHash('twice') },
  { ...account('Garbled'), passwordHash: 'scrypt$1' },
  { title: 'Imported', content: 'Text.', author: 'ADA', summary: 'Not by the account' },
];
let visitor, wiki;
withSite({ dump }, (...started) => ([visitor, wiki] = started));

const who = async (member) => signedInAs(await member.get('/'));

describe('registering', () => {
  test('signs in and returns to the page, and the edits then bear the name', async () => {
    const member = visitor.another();
    const form = await member.get('/site/register?next=/Sandbox');
    const answer = await member.submit(form, { name: ' Zoë  Q ', email: '', password: 'пароль е\u0308ж' });
    expect([answer.headers.location, await who(member)]).toEqual(['/Sandbox', 'Zoë Q']);
    await member.save('Sandbox', 'Mine.');
    expect(rows(await visitor.get('/site/account?name=zo%C3%8B+q'))).toEqual([
      expect.stringContaining('Zoë Q'),
    ]);
    expect((await visitor.another().logIn('ZOË Q', 'пароль ёж')).status).toBe(303);
  });

  test.each([
    [{ name: 'ADA' }, 409, 'taken'],
    [{ name: 'cliki-server' }, 409, "wiki's own"],
    [{ name: 'the Operator' }, 409, "wiki's own"],
    [{ name: ' \u200b' }, 400, 'empty'],
    [{ name: 'x'.repeat(61) }, 400, 'at most 60'],
    [{ name: 'a\x07b' }, 400, 'control'],
    ...['192.0.2.1', '192.0.2.01', '１９２.0.2.1', '192.0.2.0/24', '2001:DB8::1', '::1'].map((name) => [
      { name },
      400,
      'address',
    ]),
    [{ email: 'nobody' }, 400, 'e-mail'],
    [{ email: 'a@example.org, b@example.org' }, 400, 'e-mail'],
    [{ password: '😀'.repeat(7) }, 400, 'at least 8'],
    [{ password: 'x'.repeat(1_001) }, 400, 'at most 1000'],
  ])('with %j gets the form again, without the password', async (fields, status, cause) => {
    const typed = { name: 'Newcomer', email: 'new@example.org', password: PASSWORD, ...fields };
    const page = await visitor.post('/site/do-register', typed);
    expect([page.status, page.text(ALERT)]).toEqual([status, expect.stringContaining(cause)]);
    expect(['name', 'email', 'password'].map((name) => page.field(name))).toEqual([
      typed.name,
      typed.email,
      '',
    ]);
  });

  test('one name twice at once makes one account', async () => {
    const register = (name) => visitor.another().post('/site/do-register', { name, password: PASSWORD });
    expect((await Promise.all(['Rival', 'RIVAL'].map(register))).map(({ status }) => status).sort()).toEqual([
      303, 409,
    ]);
  });
});

describe('logging in', () => {
  test('sets a cookie that scripts and other sites cannot use, and returns to the page', async () => {
    const member = visitor.another();
    const { href } = (await member.history('Sandbox')).one('a[href^="/site/login"]').attribs;
    const answer = await member.submit(await member.get(href), { name: 'ada', password: PASSWORD });
    expect([answer.headers.location, await who(member)]).toEqual(['/site/history?article=Sandbox', 'Ada']);
    expect(answer.headers['set-cookie'][0].split('; ').slice(1).sort().join()).toBe(
      'HttpOnly,Max-Age=2592000,Path=/,SameSite=Lax',
    );
  });

  test('fails alike for a wrong name and a wrong password', async () => {
    for (const [name, password] of [
      ['Ada', 'wrong'],
      ['Nobody', PASSWORD],
      ['Garbled', PASSWORD],
    ]) {
      const page = await visitor.logIn(name, password);
      expect([page.status, page.text(ALERT), page.field('name')]).toEqual([
        403,
        'The name or the password is wrong.',
        name,
      ]);
    }
    expect(await who(visitor)).toBeUndefined();
  });

  test('takes an exact spelling first among imported accounts, whose old hash it replaces', async () => {
    const member = visitor.another();
    expect((await member.logIn('Twin', 'lower')).status).toBe(403);
    await member.logIn('TWIN', 'lower');
    expect(await who(member)).toBe('twin');
    const { stdout } = await wiki.run(['export', '-', '--with-accounts']);
    expect(stdout.split('\n').find((line) => line.includes('"twin"'))).toContain('"scrypt$131072$8$1$');
  });

  test('works twice at once while an old hash is being replaced', async () => {
    const answers = await Promise.all([1, 2].map(() => visitor.another().logIn('Hasty', 'twice')));
    expect(answers.map(({ status }) => status)).toEqual([303, 303]);
  });

  test.each([
    ['/site/undo', { article: 'Imported', 'undo-revision': 1 }],
    ['/site/edit-article', { title: 'Imported', content: 'Mine.', summary: 'x'.repeat(501), save: '' }],
  ])('from the refusal of a POST to %s leads to a page that exists', async (path, fields) => {
    const links = targets(await visitor.post(path, fields), 'a[href^="/site/login"]');
    expect(links).not.toEqual([]);
    for (const link of links) {
      const next = (await visitor.get(link, { referer: visitor.origin + path })).field('next');
      expect((await visitor.get(next)).status, next).toBe(200);
    }
  });

  test('holds on every server, until logging out ends it on all', async () => {
    const member = await signIn(visitor, 'Ada');
    const copy = Object.assign(await wiki.serve(), { cookies: new Map(member.cookies) });
    await member.get('/site/logout');
    expect(await who(copy)).toBe('Ada');
    await member.post('/site/logout');
    expect([[...member.cookies.keys()], await who(copy)]).toEqual([
      [expect.stringMatching(/^cliki-device-/)],
      undefined,
    ]);
  });

  test('holds beside a login to another wiki on the same host', async () => {
    const other = await scratchWiki();
    await other.addUser('Neighbour');
    const member = await signIn(visitor, 'Ada');
    const neighbour = Object.assign(await other.serve(), { cookies: member.cookies });
    await neighbour.logIn('Neighbour', PASSWORD);
    expect([await who(member), await who(neighbour)]).toEqual(['Ada', 'Neighbour']);
    await neighbour.post('/site/logout');
    expect([await who(member), await who(neighbour)]).toEqual(['Ada', undefined]);
  });

  test('under the name that all wikis shared holds, until logging out ends it too', async () => {
    const [token] = (await signIn(visitor, 'Ada')).cookies.values();
    const member = Object.assign(visitor.another(), { cookies: new Map([['cliki-login', token]]) });
    expect(await who(member)).toBe('Ada');
    await member.logIn('Hasty', 'twice');
    expect(await who(member)).toBe('Hasty');
    await member.post('/site/logout');
    expect(await who(member)).toBeUndefined();
  });

  test('without mail, says whom to ask for a new password', async () => {
    expect((await visitor.post('/site/login', { name: 'Ada', 'reset-pw': '' })).text()).toMatch(
      /no mail.*Keeper/,
    );
  });
});

test("an imported author's edits are not mixed up with those of an account that differs in case", async () => {
  expect(rows(await visitor.get('/site/account?name=ADA'))).toEqual([
    expect.stringContaining('Not by the account'),
  ]);
  expect(rows(await visitor.get('/site/account?name=Ada'))).toEqual([]);
});

test('a save after the login has ended gives the text back, rather than show the address', async () => {
  const member = await signIn(visitor, 'Ada');
  const form = await member.editor('Private');
  await member.post('/site/logout');
  const page = await member.submit(form, { content: 'My work.', save: '' });
  expect([page.status, page.field('content'), page.text(ALERT)]).toEqual([
    403,
    'My work.',
    expect.stringContaining('login has ended'),
  ]);
  expect((await member.submit(page, { save: '' })).status).toBe(303);
});

describe('preferences', () => {
  test('are for those who are logged in', async () => {
    expect((await visitor.get('/site/preferences')).headers.location).toBe(
      '/site/login?next=%2Fsite%2Fpreferences',
    );
    for (const page of ['change-password', 'change-email'])
      expect((await visitor.post(`/site/${page}`)).status).toBe(403);
  });

  test('a new password needs the present one, and ends the other logins', async () => {
    const [here, elsewhere] = [await signIn(visitor, 'Bob'), await signIn(visitor, 'Bob')];
    const fields = { password: PASSWORD, 'new-password': 'another one', 'confirm-password': 'another one' };
    const change = (other) => here.post('/site/change-password', { ...fields, ...other });
    expect((await change({ password: 'wrong' })).status).toBe(403);
    expect((await change({ 'confirm-password': 'another' })).text(ALERT)).toContain('differ');
    expect(await who(elsewhere)).toBe('Bob');

    await change();
    expect([await who(here), await who(elsewhere)]).toEqual(['Bob', undefined]);
    expect((await elsewhere.logIn('Bob', PASSWORD)).status).toBe(403);
    expect((await elsewhere.logIn('Bob', 'another one')).status).toBe(303);
  });

  test('a new e-mail address needs the password, and is shown to nobody else', async () => {
    const member = await signIn(visitor, 'Eve');
    const refused = await member.post('/site/change-email', { email: 'eve@example.org', password: 'wrong' });
    expect([refused.status, refused.field('email')]).toEqual([403, 'eve@example.org']);
    expect((await member.get('/site/preferences?email=planted@example.org')).field('email')).toBe('');
    const changed = await member.post('/site/change-email', { email: 'eve@example.org', password: PASSWORD });
    expect((await member.follow(changed)).field('email')).toBe('eve@example.org');
    expect((await visitor.get('/site/account?name=Eve')).body).not.toContain('example.org');
  });
});
