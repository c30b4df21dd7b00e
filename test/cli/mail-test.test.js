import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { failureOf, freePort, ON_SQLITE } from '../support/operator.js';
import { TestWiki } from '../support/wiki.js';

// This address reaches the tests' relay on 127.0.0.1, but the wiki does not take it for loopback.
const REMOTE = '0.0.0.0';
const NO_STARTTLS = { disabledCommands: ['STARTTLS'] };

let wiki, key, certificate;
beforeAll(async () => {
  wiki = await TestWiki.create({ CLIKI_MAIL_FROM: 'wiki@example.org' }, ON_SQLITE);
  [key, certificate] = ['key.pem', 'relay.pem'].map((name) => join(wiki.folder, name));
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=relay.test';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
});
afterAll(() => wiki.destroy());

/** A mail server with a self-signed certificate, which notes the logins and the mails that it gets. */
async function relay(options) {
  const [logins, mails] = [[], []];
  const refusing =
    (refused) =>
    ({ address }, _, done) =>
      done(address === refused ? new Error('Unknown') : null);
  const server = new SMTPServer({
    key: readFileSync(key),
    cert: readFileSync(certificate),
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ username, password }, { secure }, done) {
      logins.push({ password, secure });
      done(password === 'p@ss word' ? null : new Error('Bad login'), { user: username });
    },
    onMailFrom: refusing('stranger@example.org'),
    onRcptTo: refusing('nobody@example.org'),
    onData(stream, { envelope }, done) {
      mails.push(envelope.rcptTo[0].address);
      stream.resume().on('end', done);
    },
    ...options,
  }).on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  return { logins, mails, url: (host = '127.0.0.1') => `smtp://wiki:p%40ss%20word@${host}:${port}` };
}

const command = (url, to = 'ada@example.org') => ['mail-test', to, '--smtp-url', url];

test('without STARTTLS, a password goes to a loopback address and to no other', async () => {
  const { url, logins, mails } = await relay(NO_STARTTLS);
  for (const query of ['', '?ignoreTLS=true&requireTLS=false'])
    expect(await failureOf(wiki, command(url(REMOTE) + query))).toContain('offers no STARTTLS');
  expect(logins).toEqual([]);
  expect((await wiki.run(command(url()))).stdout).toContain('accepted a mail to ada@example.org');
  expect(mails).toEqual(['ada@example.org']);
});

test('a relay that asks for no password needs no STARTTLS', async () => {
  const { url, mails } = await relay({ ...NO_STARTTLS, authOptional: true });
  await wiki.run(command(url(REMOTE).replace(/wiki:.*@/, '')));
  expect(mails).toHaveLength(1);
});

test("a self-signed relay works with each of the manual's settings, and not without", async () => {
  const { url, logins } = await relay();
  const trusting = { settings: { NODE_EXTRA_CA_CERTS: certificate } };
  expect(await failureOf(wiki, command(url(REMOTE)))).toContain('NODE_EXTRA_CA_CERTS');
  expect(await failureOf(wiki, command(url(REMOTE)), trusting)).toContain('tls.servername');
  await wiki.run(command(`${url(REMOTE)}?tls.servername=relay.test`), trusting);
  await wiki.run(command(`${url()}?ignoreTLS=true`));
  expect(logins.map(({ secure }) => secure)).toEqual([true, false]);
});

test.each([
  ['refused the user or the password', (url) => command(url.replace('p%40ss', 'hunter2'))],
  ['wants a user and a password', (url) => command(url.replace(/wiki:.*@/, ''))],
  ['refused the sender', (url) => [...command(url), '--mail-from', 'stranger@example.org']],
  ['refused the recipient', (url) => command(url, 'nobody@example.org')],
  ['Use smtp:// instead', (url) => command(url.replace('smtp', 'smtps'))],
  ['could not be reached', async () => command(`smtp://127.0.0.1:${await freePort()}`)],
  ['is not an e-mail address', (url) => command(url, 'Ada')],
  ['No mail server is set', () => ['mail-test', 'ada@example.org']],
])('a failure says "%s", and shows no password', async (cause, args) => {
  const { url } = await relay(NO_STARTTLS);
  const message = await failureOf(wiki, await args(url()));
  expect(message).toContain(cause);
  expect(message).not.toMatch(/hunter2|p@ss|p%40ss/);
});
