import { sql } from 'kysely';
import { pino } from 'pino';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { Courier } from '../../src/wiki/watching/courier.js';
import { advanceClock, serveInProcess, withSiteInProcess } from '../support/in-process.js';
import { withMailbox } from '../support/mailbox.js';
import { until } from '../support/operator.js';
import { rename, undoLatest } from '../support/pages.js';
import { account, from, signIn, times } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const mailbox = withMailbox();
const dump = [
  account('Mod', 'moderator'),
  account('Unconfirmed', 'member', 'unconfirmed@example.org'),
  account('migrant', 'member', 'migrant@example.org'),
  ...times(3, (i) => account(`m${i}`, 'member', `m${i}@example.org`)),
];
let visitor, moderator, wiki, courier, members, idle;
withSiteInProcess({ dump, settings: () => ({ mail: mailbox.settings }) }, async (started, made) => {
  [visitor, wiki, courier] = [started, made, courierOf(started)];
  const logIn = async (name) =>
    Object.assign(await signIn(visitor, name), { name, email: `${name}@example.org` });
  members = await Promise.all(times(3, (i) => logIn(`m${i}`)));
  moderator = await signIn(visitor, 'Mod');
});
beforeEach(async () => {
  for (const table of ['watchers', 'bans']) await run(sql`delete from ${sql.table(table)}`);
  await run(sql`update accounts set email_confirmed = 1 where name like 'm%'`);
  idle = [...members];
  mailbox.mails.length = 0;
  advanceClock(0);
});

const wikiOf = ({ services }) => services.versions.lastKnown.wiki;
const run = async (query) => (await wikiOf(visitor).store.write(({ kysely }) => query.execute(kysely))).rows;

/** A courier that works only when a test asks. */
function courierOf(server) {
  const { urls, mailer } = server.services;
  return new Courier(wikiOf(server), urls, mailer, pino({ level: 'silent' }));
}

async function anotherServer(settings) {
  const server = await serveInProcess(wiki, settings);
  onTestFinished(server.close);
  return server;
}

async function watcherOf(...titles) {
  const member = idle.shift();
  for (const article of titles) await member.post('/site/watch', { article });
  return member;
}

/** The mails that go out once so many seconds have passed. */
async function mailsAfter(seconds, couriers = [courier]) {
  advanceClock(seconds);
  await Promise.all(couriers.map((each) => each.deliverDue()));
  return mailbox.mails.splice(0);
}
const summariesIn = (mails) =>
  mails.map(({ text }) => [...text.matchAll(/^Summary: (.*)/gm)].map(([, words]) => words));

test('a mail has the summary, the difference and a link, and its author gets none', async () => {
  await visitor.save('Cod', 'Kept.\nOld <b>line</b>.');
  const [member, author] = [await watcherOf('Cod'), await watcherOf('Cod')];
  await author.save('Cod', 'Kept.\nNew line, naïve.', 'Bcc: nobody');
  const [mail, ...others] = await mailsAfter(4);
  expect([mail.to, mail.headers.subject, others]).toEqual([
    member.email,
    `[CLiki] ${author.name} changed Cod`,
    [],
  ]);
  expect(mail.text).toContain('Summary: Bcc: nobody');
  expect(mail.text).toContain('  Kept.\n- Old <b>line</b>.\n+ New line, naïve.\n');
  const [, link] = /^http:\/\/wiki\.test(\S+)/m.exec(mail.text);
  expect((await visitor.get(link)).text()).toContain('naïve');
  expect(await mailsAfter(3600)).toEqual([]);
});

test('a difference has each old passage whole, and then the new one', async () => {
  await visitor.save('Verse', 'Old one.\nOld two.\nKept.\nOld end.');
  await watcherOf('Verse');
  await visitor.save('Verse', 'New one.\nNew two.\nKept.\nNew end.');
  expect((await mailsAfter(4))[0].text).toContain(
    '- Old one.\n- Old two.\n+ New one.\n+ New two.\n  Kept.\n- Old end.\n+ New end.\n',
  );
});

test('with pseudonyms, no mail has an address, not even for a moderator or from before they were on', async () => {
  await run(sql`update accounts set email = 'mod@example.org', email_confirmed = 1 where name = 'Mod'`);
  await moderator.post('/site/watch', { article: 'Masked' });
  await watcherOf('Masked');
  const masked = courierOf(await anotherServer({ anonymousAuthors: 'pseudonym', mail: mailbox.settings }));
  await visitor.save('Masked', 'One.', 'thanks, 198.51.100.4');
  const mails = await mailsAfter(4, [masked]);
  expect(mails[0].headers.subject).toMatch(/^\[CLiki\] Anonymous(-\w{4}){3} created Masked$/);
  await visitor.save('Masked', 'Two.');
  await undoLatest(idle[0], 'Masked');
  mails.push(...(await mailsAfter(4, [masked])));
  expect(mails).toHaveLength(4);
  expect(mails[3].text).toMatch(/Summary: Undid .* by Anonymous-/);
  expect(JSON.stringify(mails)).not.toMatch(/\d+(\.\d+){3}/);
});

test('a mail tells of the end of a hidden rename without its title', async () => {
  await visitor.save('Decent', 'Text.');
  await watcherOf('Decent');
  await rename(visitor, 'Decent', 'Insult');
  await moderator.post('/site/hide-revision', {
    article: 'Insult',
    date: (await visitor.revisions('Insult'))[0],
  });
  const mails = await mailsAfter(4);
  expect(mails[0].text).toContain('It was renamed. A moderator has withheld the titles.');
  expect(JSON.stringify(mails)).not.toContain('Insult');
});

test("a topic's watcher hears once of joining, leaving and renaming, and nothing after leaving", async () => {
  await watcherOf('tree', 'plant');
  await visitor.save('Elm', '*(tree) *(plant)', 'joins');
  await rename(moderator, 'Elm', 'Ulmus');
  await visitor.save('Ulmus', 'Felled.', 'leaves');
  await visitor.save('Ulmus', 'Burnt.', 'outside');
  const mails = await mailsAfter(4);
  expect(summariesIn(mails)).toEqual([['joins', 'leaves']]);
  expect(mails[0].text).toMatch(/Mod renamed "Elm" to "Ulmus"[^]*you watch "plant", "tree"\./);
});

test('nothing is queued for an import, an unconfirmed address, or by a server without mail', async () => {
  await watcherOf('Quiet');
  await wiki.load([{ title: 'Quiet', content: 'Imported.' }]);
  await (await anotherServer()).save('Quiet', 'Changed.');
  const unconfirmed = await signIn(visitor, 'Unconfirmed');
  await unconfirmed.post('/site/watch', { article: 'Loud' });
  await visitor.save('Loud', 'Text.');
  expect(await run(sql`select * from mail_queue`)).toEqual([]);
  expect((await unconfirmed.get('/site/watchlist')).text()).toContain(
    'until you confirm your e-mail address',
  );
  expect((await unconfirmed.get('/site/preferences')).text()).toContain('address is not confirmed');
});

test('what is hidden while it waits is not sent, even as the old side of a difference', async () => {
  await visitor.save('Page', 'Clean.');
  await watcherOf('Page', 'topic');
  await visitor.save('Page', 'Clean.\nSecrettext.', 'Secretsummary');
  await visitor.save('Secrettitle', '*(topic)');
  for (const article of ['Page', 'Secrettitle'])
    await moderator.post('/site/hide-revision', { article, date: (await visitor.revisions(article))[0] });
  await visitor.save('Page', 'Cleaner.', 'later');
  const mails = await mailsAfter(4);
  expect(summariesIn(mails).flat()).toContain('later');
  expect(JSON.stringify(mails)).not.toContain('Secret');
});

test('a burst on one article makes few mails, loses no change, and holds up no other article', async () => {
  await watcherOf('Busy', 'Calm');
  const mails = [];
  for (let i = 0; i < 6; i++) {
    await visitor.save('Busy', `Text ${i}.`, `edit ${i}`);
    mails.push(...(await mailsAfter(20)));
  }
  await visitor.save('Calm', 'Text.', 'calm');
  mails.push(...(await mailsAfter(4)), ...(await mailsAfter(600)));
  expect(summariesIn(mails)).toEqual([
    ['edit 0'],
    ['edit 1'],
    ['edit 2'],
    ['calm'],
    ['edit 3', 'edit 4', 'edit 5'],
  ]);
});

test("a moderator's revert of an author is one mail", async () => {
  const vandal = visitor.another(from('192.0.2.9'));
  for (const title of times(4, (i) => `Stone ${i}`)) {
    await visitor.save(title, '*(stone)');
    await vandal.save(title, 'Spam.');
  }
  await watcherOf('stone');
  await moderator.post('/site/revert-author', { name: '192.0.2.9' });
  expect((await mailsAfter(4)).map(({ headers }) => headers.subject)).toEqual([
    '[CLiki] 4 changes to what you watch',
  ]);
});

test('a digest comes once a day, and what waits follows a new choice', async () => {
  advanceClock((86_400_000 - (Date.now() % 86_400_000)) / 1000 + 7 * 3600);
  const member = await watcherOf('Daily');
  await visitor.save('Daily', 'One.', 'one');
  await member.submit(await member.get('/site/preferences'), { mail: 'daily' });
  expect(await mailsAfter(3600)).toEqual([]);
  await visitor.save('Daily', 'Two.', 'two');
  expect(await mailsAfter(21 * 3600)).toEqual([]);
  const mails = await mailsAfter(3600);
  expect([summariesIn(mails), mails[0].headers.subject]).toEqual([
    [['one', 'two']],
    '[CLiki] Daily digest: 2 changes to Daily',
  ]);
  expect((await member.post('/site/choose-mail', { mail: 'hourly' })).status).toBe(400);
});

test('one click stops the mail on a private wiki, from any site and without a login, and a GET does not', async () => {
  const member = await watcherOf('Click');
  await visitor.save('Click', 'One.');
  const [{ headers }] = await mailsAfter(4);
  expect(headers['list-unsubscribe-post']).toBe('List-Unsubscribe=One-Click');
  const [, path] = /^<http:\/\/wiki\.test(.*)>$/.exec(headers['list-unsubscribe']);
  const provider = await anotherServer({ readPolicy: 'accounts' });
  const form = await provider.get(path);
  expect([form.status, form.text('main button')]).toEqual([200, 'Stop the mail']);
  await visitor.save('Click', 'Two.');
  expect(await mailsAfter(4)).toHaveLength(1);

  await visitor.save('Click', 'Three.');
  const done = await provider.postInParts(
    path,
    { 'List-Unsubscribe': 'One-Click' },
    { origin: 'https://mail.test' },
  );
  expect(done.status).toBe(200);
  expect(form.text('body') + done.text('body')).not.toMatch(new RegExp(`Click|${member.name}`));
  await visitor.save('Click', 'Four.');
  expect(await mailsAfter(4)).toEqual([]);
  for (const token of ['0123456789abcdef', '%00'])
    expect((await provider.post(`/site/unsubscribe?token=${token}`)).status).toBe(404);
});

test('queued mail is dropped by unwatching, by a new address, and on a private wiki by a ban', async () => {
  const [leaver, mover, banned] = [await watcherOf('Drop'), await watcherOf('Drop'), await watcherOf('Drop')];
  await visitor.save('Drop', 'One.');
  await leaver.post('/site/unwatch', { article: 'Drop' });
  await run(sql`update accounts set email_confirmed = 0 where name = ${mover.name}`);
  await moderator.post('/site/ban', { name: banned.name });
  expect((await mailsAfter(4)).map(({ to }) => to)).toEqual([banned.email]);
  await visitor.save('Drop', 'Two.');
  const closed = courierOf(await anotherServer({ readPolicy: 'accounts', mail: mailbox.settings }));
  expect(await mailsAfter(4, [closed])).toEqual([]);
  expect(await mailsAfter(4)).toEqual([]);
});

test('closing an account deletes its watches and its queued mail', async () => {
  const leaver = await signIn(visitor, 'migrant');
  await leaver.post('/site/watch', { article: 'Farewell' });
  await visitor.save('Farewell', 'Text.');
  const rows = () => run(sql`select account_id from watches union all select account_id from mail_queue`);
  expect(await rows()).toHaveLength(2);
  await leaver.post('/site/close-account', { password: PASSWORD, name: 'migrant' });
  expect(await rows()).toEqual([]);
});

test('an hour without the mail server loses nothing, and a refused recipient holds up nobody', async () => {
  const [bad, good] = [await watcherOf('Outage'), await watcherOf('Outage')];
  mailbox.isDown = true;
  await visitor.save('Outage', 'One.', 'one');
  for (const seconds of [4, 1800, 1800]) expect(await mailsAfter(seconds)).toEqual([]);
  mailbox.isDown = false;
  mailbox.unknown.add(bad.email);
  expect((await mailsAfter(60)).map(({ to }) => to)).toEqual([good.email]);
  mailbox.unknown.clear();
  expect(await mailsAfter(1)).toEqual([]);
  expect((await mailsAfter(3600)).map(({ to }) => to)).toEqual([bad.email]);
});

test('two servers send each mail once', async () => {
  const watchers = [await watcherOf('Twice'), await watcherOf('Twice'), await watcherOf('Twice')];
  // Two connections to SQLite in one thread would wait for each other's lock for ever.
  const other = courierOf(wiki.database ? await anotherServer({ mail: mailbox.settings }) : visitor);
  await visitor.save('Twice', 'One.');
  const mails = await mailsAfter(4, [courier, other]);
  expect(mails.map(({ to }) => to).sort()).toEqual(watchers.map(({ email }) => email).sort());
});

test('a server that starts sends what an earlier one has queued', async () => {
  await watcherOf('Restart');
  advanceClock(-60);
  await visitor.save('Restart', 'One.', 'before the restart');
  await wiki.serve({
    CLIKI_SMTP_URL: mailbox.settings.url,
    CLIKI_MAIL_FROM: mailbox.settings.from,
    CLIKI_BASE_URL: 'https://wiki.test/base/',
  });
  await until(() => mailbox.mails.length > 0);
  expect(summariesIn(mailbox.mails)).toEqual([['before the restart']]);
  expect(mailbox.mails[0].headers['list-unsubscribe']).toMatch(
    /^<https:\/\/wiki\.test\/base\/site\/unsubscribe\?token=/,
  );
});
