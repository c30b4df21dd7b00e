import { EventEmitter, once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { advanceClock, withSiteInProcess } from '../support/in-process.js';
import { signedInAs } from '../support/pages.js';
import { account, signIn } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const inbox = new EventEmitter();
const smtp = new SMTPServer({
  authOptional: true,
  disabledCommands: ['STARTTLS'],
  disableReverseLookup: true,
  closeTimeout: 1,
  onRcptTo({ address }, _, done) {
    if (address !== 'full@example.org') return done();
    done(new Error('Mailbox full'));
    inbox.emit('refused');
  },
  async onData(stream, { envelope }, done) {
    const quoted = Buffer.concat(await stream.toArray()).toString();
    const text = quoted.replaceAll('=\r\n', '').replaceAll('=3D', '=');
    done();
    inbox.emit('mail', {
      from: envelope.mailFrom.address,
      to: envelope.rcptTo.map(({ address }) => address),
      text,
    });
  },
});
beforeAll(() => new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve)));
afterAll(() => new Promise((resolve) => smtp.close(resolve)));

let visitor;
withSiteInProcess(
  {
    settings: () => ({
      mail: { url: `smtp://127.0.0.1:${smtp.server.address().port}`, from: 'wiki@example.org' },
    }),
    dump: [
      ...['Ada', 'Bob', 'Eve', 'Full'].map((name) =>
        account(name, 'member', `${name.toLowerCase()}@example.org`),
      ),
      account('Mailless'),
      account('Zoe', 'member', 'Zoë@Example.org'),
      account('Twin', 'member', 'twins@example.org'),
      account('Other twin', 'member', 'twins@example.org'),
      account('twins@example.org', 'member', 'twins@example.org'),
    ],
  },
  (started) => (visitor = started),
);

const ask = (name) => visitor.post('/site/login', { name, 'reset-pw': '' }, { host: 'other.test' });
const twice = (password) => ({ 'new-password': password, 'confirm-password': password });

async function mailFor(name) {
  const [[mail]] = await Promise.all([once(inbox, 'mail'), ask(name)]);
  return { ...mail, path: /^http:\/\/wiki\.test(\S+)/m.exec(mail.text)[1] };
}

test("a link goes to the account's address, and asking for it changes nothing", async () => {
  const member = await signIn(visitor, 'Bob');
  expect(await mailFor('bob')).toMatchObject({ from: 'wiki@example.org', to: ['bob@example.org'] });
  expect(signedInAs(await member.get('/'))).toBe('Bob');
  expect((await member.logIn('Bob', PASSWORD)).status).toBe(303);
});

test.each([
  ['bob@example.org', 'Bob'],
  [' BOB@Example.ORG ', 'Bob'],
  ['ZOË@example.org', 'Zoe'],
])('asking by the address "%s" sends the link of %s', async (address, name) => {
  expect((await visitor.get((await mailFor(address)).path)).text()).toContain(name);
});

test('accounts that share an address get one mail, with a link for each', async () => {
  const { text } = await mailFor('twins@example.org');
  expect(text.match(/(?<=account ")[^"]+/g)).toEqual(['twins@example.org', 'Twin', 'Other twin']);
  expect(new Set(text.match(/token=\S+/g)).size).toBe(3);
});

test('the answer is the same whether or not the account exists, has an address, or can be mailed', async () => {
  const refused = once(inbox, 'refused');
  const pages = [await ask('Nobody'), await ask('no@example.org'), await ask('Mailless'), await ask('Full')];
  await refused;
  expect(pages.map((page) => [page.status, page.text()])).toEqual(pages.map(() => [200, pages[0].text()]));
});

test('a link sets a password once, signs in, and ends the other logins and links', async () => {
  const [elsewhere, member] = [await signIn(visitor, 'Ada'), visitor.another()];
  const [earlier, { path }] = [await mailFor('Ada'), await mailFor('Ada')];
  await visitor.get(path);
  const refused = await member.submit(await member.get(path), twice('short'));
  expect(refused.status).toBe(400);

  const answers = await Promise.all([1, 2].map(() => member.submit(refused, twice('a new password'))));
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 404]);
  expect([signedInAs(await member.get('/')), signedInAs(await elsewhere.get('/'))]).toEqual([
    'Ada',
    undefined,
  ]);
  expect((await visitor.get(earlier.path)).status).toBe(404);
  expect((await elsewhere.logIn('Ada', 'a new password')).status).toBe(303);
});

test('a link lasts an hour', async () => {
  const { path } = await mailFor('Bob');
  advanceClock(30 * 60);
  const form = await visitor.get(path);
  expect(form.status).toBe(200);
  advanceClock(30 * 60 + 1);
  expect((await visitor.submit(form, twice('too late now'))).status).toBe(404);
});

test('a link is no login, and stops working when the address changes', async () => {
  const [member, { path }] = [await signIn(visitor, 'Eve'), await mailFor('Eve')];
  expect(signedInAs(await visitor.get('/', { cookie: `cliki-login=${path.split('=')[1]}` }))).toBeUndefined();
  await member.post('/site/change-email', { email: 'new@example.org', password: PASSWORD });
  expect((await visitor.get(path)).status).toBe(404);
});

test('a login lasts thirty days', async () => {
  const member = await signIn(visitor, 'Bob');
  advanceClock(29 * 24 * 3_600);
  expect(signedInAs(await member.get('/'))).toBe('Bob');
  advanceClock(24 * 3_600 + 1);
  expect(signedInAs(await member.get('/'))).toBeUndefined();
});
