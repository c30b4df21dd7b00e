import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { OidcProvider } from '../../src/oidc.js';
import { advanceClock, serveInProcess, withSiteInProcess } from '../support/in-process.js';
import { scratchWiki } from '../support/operator.js';
import { ALERT, signedInAs } from '../support/pages.js';
import { CLIENT, TestProvider } from '../support/provider.js';
import { account, signIn } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

let provider, oidc, visitor, wiki;
beforeAll(async () => {
  provider = await TestProvider.start();
  provider.admit('http://wiki.test/site/sign-on/callback');
  oidc = { issuer: provider.issuer, ...CLIENT, label: 'Acme' };
});
afterAll(() => provider.close());
withSiteInProcess(
  {
    settings: () => ({ oidc, oidcRegistration: 'open', readPolicy: 'accounts', registration: 'closed' }),
    dump: [
      account('Mod', 'moderator'),
      account('Ada', 'member', 'ada@example.org'),
      account('Bob'),
      account('Cy'),
    ],
  },
  (...made) => ([visitor, wiki] = made),
);

async function anotherServer(settings) {
  const server = await serveInProcess(wiki, { oidc, ...settings });
  onTestFinished(server.close);
  return server;
}

/** The callback that the provider sends this browser to. */
async function wayBack(browser, subject, start = '/site/sign-on') {
  return provider.signOn((await browser.get(start)).headers.location, subject);
}
const signOn = async (browser, subject, start) => browser.get(await wayBack(browser, subject, start));
const nameOf = async (browser) => signedInAs(await browser.get('/site/login'));
const preferences = async (browser) => (await browser.get('/site/preferences')).text();

async function wayBackFromLinking(member, subject) {
  const page = await member.post('/site/link-sign-on', { password: PASSWORD });
  return provider.signOn(page.one('main a').attribs.href, subject);
}

async function newMember(subject, claims = { preferred_username: subject }) {
  provider.people[subject] = claims;
  const browser = visitor.another();
  await signOn(browser, subject);
  return browser;
}

test('a first sign-on makes an account, and a later one finds it by its subject alone', async () => {
  provider.people.s1 = { preferred_username: 'Dee', email: 'dee@example.org', email_verified: true };
  const browser = visitor.another();
  expect((await signOn(browser, 's1', '/site/sign-on?next=/site/tools')).headers.location).toBe(
    '/site/tools',
  );
  expect(await preferences(browser)).toContain('dee@example.org is confirmed');
  expect(await nameOf(await newMember('s1', { preferred_username: 'Renamed' }))).toBe('Dee');
  expect((await visitor.another().logIn('Dee', '')).status).toBe(403);
});

test("another's name and address take over nothing, and lead to a form for a name", async () => {
  const browser = await newMember('s2', { preferred_username: 'ada', email: 'ada@example.org' });
  expect(await nameOf(browser)).toBeUndefined();
  const form = await browser.get('/site/sign-on/name');
  expect((await browser.submit(form, { name: 'Bob' })).text(ALERT)).toContain('is taken');
  const copy = Object.assign(visitor.another(), { cookies: new Map(browser.cookies) });
  await browser.submit(form, { name: 'Ada Two' });
  expect(await nameOf(browser)).toBe('Ada Two');
  expect(await preferences(browser)).not.toContain('is confirmed');
  expect((await copy.submit(form, { name: 'Ada Three' })).status).toBe(409);
  expect((await visitor.another().submit(form, { name: 'Stranger' })).status).toBe(400);
});

test('a user name that is an e-mail address is not published', async () => {
  expect(await nameOf(await newMember('s3', { preferred_username: 'e@example.org', name: 'Eve E' }))).toBe(
    'Eve E',
  );
});

test('an answer counts only once, and only in the browser that asked', async () => {
  await newMember('Fay');
  const [browser, other] = [visitor.another(), visitor.another()];
  const back = await wayBack(browser, 'Fay');
  expect((await other.get(back)).text(ALERT)).toContain('not begun in this browser');
  const { state } = Object.fromEntries(
    new URL((await other.get('/site/sign-on')).headers.location).searchParams,
  );
  expect((await other.get(back)).status).toBe(400);
  // With its own state, the other browser still lacks the code's verifier.
  expect(
    (await other.get((await wayBack(visitor.another(), 'Fay')).replace(/state=[^&]*/, `state=${state}`)))
      .status,
  ).toBe(400);
  expect(await nameOf(other)).toBeUndefined();

  const copy = Object.assign(visitor.another(), { cookies: new Map(browser.cookies) });
  expect((await browser.get(back)).status).toBe(303);
  expect((await copy.get(back)).text(ALERT)).toContain('has been used');
});

test('an ID token with another nonce is refused', async () => {
  const browser = visitor.another();
  const url = (await browser.get('/site/sign-on')).headers.location.replace(/nonce=[^&]*/, 'nonce=other');
  expect((await browser.get(await provider.signOn(url, 'Fay'))).status).toBe(503);
  expect(await nameOf(browser)).toBeUndefined();
});

test('a cancelled sign-on says so, and keeps the way back', async () => {
  const page = await signOn(visitor.another(), '', '/site/sign-on?next=/site/tools');
  expect([page.text(ALERT), page.field('next')]).toEqual([
    expect.stringContaining('cancelled'),
    '/site/tools',
  ]);
});

test('another server can finish a sign-on', async () => {
  await newMember('Gus');
  const [browser, second] = [visitor.another(), await anotherServer()];
  second.cookies = browser.cookies;
  await second.get(await wayBack(browser, 'Gus'));
  expect(await nameOf(browser)).toBe('Gus');
});

test('by default, a first sign-on makes an account only with an invitation', async () => {
  provider.people.s4 = { name: 'Hal' };
  const browser = await anotherServer({ registration: 'open' });
  expect((await signOn(browser, 's4')).text(ALERT)).toContain('No account here is linked');
  const link = (await (await signIn(visitor, 'Mod')).post('/site/invite')).one('#invitation-link').attribs
    .value;
  const invitation = link.replace('http://wiki.test', '');
  await signOn(browser, 's4', (await browser.get(invitation)).one('main a[href*="sign-on"]').attribs.href);
  expect(await nameOf(browser)).toBe('Hal');
  expect((await visitor.get(invitation)).status).toBe(404);
});

test('while the provider is down the wiki says so and passwords work, and then it recovers', async () => {
  provider.isDown = true;
  onTestFinished(() => void (provider.isDown = false));
  const browser = await anotherServer();
  const page = await browser.get('/site/sign-on');
  expect([page.status, page.text(ALERT)]).toEqual([503, expect.stringContaining('could not reach Acme')]);
  expect((await browser.submit(page, { name: 'Bob', password: PASSWORD })).status).toBe(303);
  provider.isDown = false;
  const back = await wayBack(browser, 'Gus');
  provider.isDown = true;
  expect((await browser.get(back)).status).toBe(503);
});

test('the log names a wrong client secret as the cause, and does not hold it', async () => {
  const causes = [];
  const client = new OidcProvider({ ...oidc, clientSecret: 'hush' }, (cause) => causes.push(cause));
  const { url, checks } = await client.begin('http://wiki.test/site/sign-on/callback');
  const answer = new URL(await provider.signOn(url, 'Gus'), 'http://wiki.test');
  await expect(client.finish(answer, checks)).rejects.toThrow('could not reach Acme');
  expect(causes).toEqual([expect.stringContaining('--oidc-client-secret')]);
  expect(causes[0]).not.toContain('hush');
});

describe('linking', () => {
  test('takes the password, confirms a verified address, and can be undone', async () => {
    provider.people.a1 = { email: 'Ada@example.org', email_verified: true };
    const ada = await signIn(visitor, 'Ada');
    expect((await ada.post('/site/link-sign-on', { password: 'a guess' })).status).toBe(403);
    const page = await ada.follow(await ada.get(await wayBackFromLinking(ada, 'a1')));
    expect(page.text()).toContain('ada@example.org is confirmed');
    expect(await nameOf(await newMember('a1'))).toBe('Ada');

    const bob = await signIn(visitor, 'Bob');
    expect((await bob.get(await wayBackFromLinking(bob, 'a1'))).text(ALERT)).toContain('another account');
    await bob.post('/site/unlink-sign-on', { issuer: provider.issuer, subject: 'a1', password: PASSWORD });
    expect(await preferences(ada)).toContain('is linked to');
    await ada.submit(page, { subject: 'a1', password: PASSWORD });
    expect(await nameOf(await newMember('a1', {}))).toBeUndefined();
  });

  test('does not come of merely signing on while logged in, nor does a second account', async () => {
    provider.people.c1 = { name: 'Cyril' };
    const cy = await signIn(visitor, 'Cy');
    expect((await signOn(cy, 'c1')).text(ALERT)).toContain('Link it in Preferences');
    expect(await nameOf(cy)).toBe('Cy');
  });

  test('holds only for the login that asked', async () => {
    const browser = await signIn(visitor, 'Bob');
    const back = await wayBackFromLinking(browser, 'b1');
    await browser.logIn('Cy', PASSWORD);
    expect((await browser.get(back)).text(ALERT)).toContain('nothing was linked');
    expect(await preferences(browser)).not.toContain('is linked to');
  });
});

describe('an account without a password', () => {
  const passwords = { 'new-password': PASSWORD, 'confirm-password': PASSWORD };

  test('cannot unlink, and sets a password only just after signing on', async () => {
    const ida = await newMember('Ida');
    const refused = await ida.post('/site/unlink-sign-on', { issuer: provider.issuer, subject: 'Ida' });
    expect(refused.text(ALERT)).toContain('Set a password first');
    advanceClock(11 * 60);
    for (const path of ['change-password', 'change-email', 'close-account', 'link-sign-on'])
      expect((await ida.post(`/site/${path}`, { ...passwords, email: '' })).text(ALERT)).toContain(
        'sign on again',
      );
    await signOn(ida, 'Ida');
    expect((await ida.get('/site/preferences')).all('[id="preferences:logins"] + ul li')).toHaveLength(1);
    await ida.post('/site/change-password', passwords);
    expect((await visitor.another().logIn('Ida', PASSWORD)).status).toBe(303);
  });

  test('can be closed, and its identity then leads nowhere', async () => {
    expect((await (await newMember('Jo')).post('/site/close-account')).status).toBe(303);
    expect(await nameOf(await newMember('Jo'))).toBeUndefined();
  });
});

test('a faithful copy keeps identities, and no import links one to an account that the wiki has', async () => {
  await newMember('Kim');
  const { stdout } = await wiki.run(['export', '--with-accounts']);
  expect((await wiki.run(['export'])).stdout).not.toContain(provider.issuer);
  const copy = await scratchWiki();
  await copy.load([account('Gus')]);
  await copy.run(['import', '-'], { input: stdout });
  const server = await serveInProcess(copy, { oidc });
  onTestFinished(server.close);
  expect((await signOn(server, 'Gus')).status).toBe(403);
  await signOn(server, 'Kim');
  expect(await nameOf(server)).toBe('Kim');
});

test.each([
  [{ CLIKI_OIDC_ISSUER: 'http://id.example.org' }, 'https://'],
  [{ CLIKI_OIDC_ISSUER: 'https://id.example.org/.well-known/openid-configuration' }, 'the issuer itself'],
  [{ CLIKI_OIDC_CLIENT_ID: '' }, 'needs --oidc-client-id'],
])('the server does not start with %j', async (wrong, cause) => {
  const settings = {
    CLIKI_OIDC_ISSUER: provider.issuer,
    CLIKI_OIDC_CLIENT_ID: 'id',
    CLIKI_OIDC_CLIENT_SECRET: 'hush',
    ...wrong,
  };
  const { status, stderr } = await wiki.attempt(['serve'], { settings });
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(stderr).not.toContain('hush');
});
