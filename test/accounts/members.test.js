import { describe, expect, onTestFinished, test } from 'vitest';
import { advanceClock, serveInProcess, withSiteInProcess } from '../support/in-process.js';
import { withMailbox } from '../support/mailbox.js';
import { scratchWiki } from '../support/operator.js';
import { ALERT, rows, signedInAs } from '../support/pages.js';
import { account, from, signIn } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const mailbox = withMailbox();
const { mails } = mailbox;
mailbox.unknown.add('full@example.org');

let visitor, wiki, admin;
withSiteInProcess(
  {
    settings: () => ({
      registration: 'closed',
      captcha: true,
      mail: mailbox.settings,
    }),
    dump: [
      account('Admin', 'administrator'),
      ...['Mod', 'Leaver'].map((name) => account(name, 'moderator', `${name}@example.org`)),
      ...['Ada', 'Bob', 'Cy'].map((name) => account(name, 'member', `${name}@example.org`)),
    ],
  },
  async (...made) => {
    [visitor, wiki] = made;
    admin = await signIn(visitor, 'Admin');
  },
);

const linkIn = (text) => /http:\/\/wiki\.test(\/site\/(register|confirm-email)\?[\w=-]+)/.exec(text)[1];
const invite = async (email = '', by = admin) => linkIn((await by.post('/site/invite', { email })).body);
const isConfirmed = async (member) =>
  (await member.get('/site/preferences')).text().includes(' is confirmed.');

async function linkMailedTo(address) {
  const find = () => mails.findIndex(({ to }) => to === address);
  await expect.poll(find, { timeout: 30_000 }).not.toBe(-1);
  return linkIn(mails.splice(find(), 1)[0].text);
}

async function accept(link, name, more) {
  const guest = visitor.another();
  expect((await guest.submit(await guest.get(link), { name, password: PASSWORD, ...more })).status).toBe(303);
  return guest;
}

describe('an invitation', () => {
  test('makes one account, even if two servers are asked at once', async () => {
    const second = await serveInProcess(wiki, { registration: 'closed' });
    onTestFinished(second.close);
    const form = await visitor.get(await invite());
    const taken = await visitor.submit(form, { name: 'Ada', password: PASSWORD });
    expect([taken.status, taken.field('invitation')]).toEqual([409, form.field('invitation')]);
    const answers = await Promise.all(
      [visitor.another(), second].map((guest, i) =>
        guest.submit(form, { name: ['Una', 'Duo'][i], password: PASSWORD }),
      ),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 404]);
    expect((await wiki.run(['user', 'list'])).stdout.match(/^(Una|Duo)\t/gm)).toHaveLength(1);
  });

  test('confirms its address only by the mailed link, and the log has neither', async () => {
    const shown = await invite('one@example.org');
    const mailed = await linkMailedTo('one@example.org');
    expect(await isConfirmed(await accept(`${shown}guess`, 'One', { email: 'one@example.org' }))).toBe(false);
    expect((await visitor.get(mailed)).status).toBe(404);
    expect(await linkMailedTo('one@example.org')).toContain('confirm-email');

    await invite('two@example.org');
    expect(await isConfirmed(await accept(await linkMailedTo('two@example.org'), 'Two'))).toBe(true);
    await invite('three@example.org');
    const three = await accept(await linkMailedTo('three@example.org'), 'Three', {
      email: 'other@example.org',
    });
    expect(await isConfirmed(three)).toBe(false);

    const log = await visitor.get('/site/moderation-log');
    expect(log.text()).toMatch(/Three joined on an invitation from Admin .* Admin made an invitation/);
    expect(log.body).not.toMatch(/example\.org|invitation=/);
  });

  test('whose mail fails is still shown, and can be withdrawn', async () => {
    const page = await admin.post('/site/invite', { email: 'full@example.org' });
    expect(page.text(ALERT)).toMatch(/could not be sent.*refused the recipient/);
    expect((await visitor.get(linkIn(page.body))).status).toBe(200);
    const id = page.field('id');
    expect((await admin.follow(await admin.submit(page, { id }))).text()).not.toContain('full@');
    expect((await visitor.get(linkIn(page.body))).status).toBe(404);
    expect((await admin.submit(page, { id })).text(ALERT)).toContain('used or withdrawn');
    expect((await admin.post('/site/invite', { email: 'a@b, c@d' })).status).toBe(400);
  });

  test('lasts a week, and no longer than its inviter moderates', async () => {
    const link = await invite('', await signIn(visitor, 'Mod'));
    const statusAfter = async (page, fields) => {
      await admin.post(`/site/${page}`, { name: 'Mod', ...fields });
      return (await visitor.get(link)).status;
    };
    expect([await statusAfter('ban'), await statusAfter('unban')]).toEqual([404, 200]);
    expect(await statusAfter('set-role', { role: 'member' })).toBe(404);
    expect((await admin.get('/site/invite')).text()).toContain('does not work while');
    expect(await statusAfter('set-role', { role: 'moderator' })).toBe(200);
    advanceClock(7 * 24 * 3600);
    expect((await visitor.get(link)).status).toBe(404);
  });
});

describe('an address', () => {
  test('is confirmed by the button behind its link, until it changes', async () => {
    const ada = await signIn(visitor, 'Ada');
    const change = (email) => ada.post('/site/change-email', { email, password: PASSWORD });
    await ada.post('/site/send-confirmation');
    const form = await visitor.get(await linkMailedTo('Ada@example.org'));
    expect(await isConfirmed(ada)).toBe(false);
    await visitor.submit(form, { token: form.field('token') });
    await change('Ada@example.org');
    expect(await isConfirmed(ada)).toBe(true);

    await change('first@example.org');
    expect(await isConfirmed(ada)).toBe(false);
    expect((await ada.follow(await change('full@example.org'))).text()).toContain('could not be mailed');
    expect((await visitor.get(await linkMailedTo('first@example.org'))).status).toBe(404);
    expect((await ada.post('/site/send-confirmation')).text(ALERT)).toContain('could not be sent');
  });

  test('gets ten links an hour at most', async () => {
    const limited = await serveInProcess(wiki, { rateLimit: true, mail: mailbox.settings });
    onTestFinished(limited.close);
    const cy = await signIn(limited, 'Cy');
    const answers = await Promise.all(Array.from({ length: 11 }, () => cy.post('/site/send-confirmation')));
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(1);
  });

  test('from the operator is confirmed', async () => {
    await wiki.addUser('Op', '--email', 'op@example.org');
    expect(await isConfirmed(await signIn(visitor, 'Op'))).toBe(true);
  });
});

test('a member sees their logins, and ends one or all others', async () => {
  const firefox = 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0';
  const here = await signIn(visitor, 'Bob', { 'user-agent': firefox, ...from('192.0.2.7') });
  const [older, newer] = [
    await signIn(visitor, 'Bob'),
    await signIn(visitor, 'Bob', { 'user-agent': '<b>curl/8 x' }),
  ];
  const names = () => Promise.all([here, older, newer].map(async (one) => signedInAs(await one.get('/'))));
  const page = await here.get('/site/preferences');
  expect(page.texts('[id="preferences:logins"] + ul li')).toEqual([
    expect.stringMatching(/^Firefox on Linux this one since .*, from 192\.0\.2\.7$/),
    expect.stringMatching(/^<b>curl\/8 since/),
    expect.stringMatching(/^An unknown browser since/),
  ]);
  await admin.submit(page, { login: page.field('login') });
  expect(await names()).toEqual(['Bob', 'Bob', 'Bob']);
  await here.submit(page, { login: page.field('login') });
  expect(await names()).toEqual(['Bob', 'Bob', undefined]);
  await here.post('/site/end-other-logins');
  expect(await names()).toEqual(['Bob', undefined, undefined]);
});

test('closing an account leaves its name and edits, and no way in', async () => {
  const [leaver, elsewhere] = [await signIn(visitor, 'Leaver'), await signIn(visitor, 'Leaver')];
  await leaver.save('Legacy', 'Mine.');
  const link = await invite('', leaver);
  await leaver.post('/site/watch', { article: 'Watched by the leaver' });
  const dump = async () => (await wiki.run(['export', '--with-accounts'])).stdout;
  expect(await dump()).toContain('Watched by the leaver');
  expect((await leaver.post('/site/close-account', { password: 'a guess' })).status).toBe(403);
  const closed = await leaver.follow(await leaver.post('/site/close-account', { password: PASSWORD }));
  expect(closed.text()).toContain('Your account is closed');
  expect(signedInAs(await elsewhere.get('/'))).toBeUndefined();
  expect([(await visitor.logIn('Leaver', PASSWORD)).status, (await visitor.get(link)).status]).toEqual([
    403, 404,
  ]);
  expect(rows(await visitor.history('Legacy')).join()).toContain('Leaver');
  expect(await dump()).toContain('"name":"Leaver","email":"","passwordHash":"","role":"member"');
  expect(await dump()).not.toContain('Watched by the leaver');
  expect((await visitor.get('/site/account?name=Leaver')).texts('main .ui-tag')).toContain('closed');
  expect((await admin.post('/site/make-moderator', { name: 'Leaver' })).text(ALERT)).toContain('closed');
  const again = await visitor.submit(await visitor.get(await invite()), {
    name: 'Leaver',
    password: PASSWORD,
  });
  expect(again.status).toBe(409);
  expect((await admin.post('/site/close-account', { password: PASSWORD })).text(ALERT)).toContain(
    'last administrator',
  );
});

test('a faithful copy has all this, and a public dump none of it', async () => {
  await invite('later@example.org');
  const link = await linkMailedTo('later@example.org');
  const accountsOf = async (source) =>
    (await source.run(['export', '--with-accounts'])).stdout
      .split('\n')
      .filter((line) => line.includes('"type":"account"'));
  const [copy, lines] = [await scratchWiki(), await accountsOf(wiki)];
  for (const field of ['emailConfirmed', 'feedToken', 'closed', 'invitations'])
    expect(lines.join()).toContain(`"${field}"`);
  await copy.run(['import', '-'], { input: lines.join('\n') });
  expect(await accountsOf(copy)).toEqual(lines);
  expect((await (await copy.serve()).get(link)).field('email')).toBe('later@example.org');
  expect((await wiki.run(['export'])).stdout).not.toMatch(/example\.org|feedToken|invitation/);

  await expect(copy.load([{ ...account('Weak'), feedToken: '' }])).rejects.toThrow(
    'line 1: "feedToken" must be',
  );
  await expect(copy.load([{ ...account('Odd'), identities: ['x'] }])).rejects.toThrow(
    'must be a list of objects',
  );
});
