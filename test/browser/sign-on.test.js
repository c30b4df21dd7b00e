import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLIENT, TestProvider } from '../support/provider.js';
import { account } from '../support/site.js';
import { PASSWORD, TestWiki } from '../support/wiki.js';
import { launchChromium } from './chromium.js';
import { faultsOf, PHONE, press } from './site.js';

let provider, wiki, browser, root, server;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

// The wiki is private, below a base path, and starts while the provider is down. As `localhost` it is another site
// than the provider, so the browser applies its rules for cookies between sites.
beforeAll(async () => {
  provider = await TestProvider.start();
  const port = await freePort();
  root = `http://localhost:${port}/wiki/`;
  wiki = await TestWiki.create();
  await wiki.load([
    { title: 'Plan', content: 'The secret plan.' },
    account('Ada'),
    account('Mod', 'moderator'),
  ]);
  ({ server } = await wiki.serve({
    CLIKI_PORT: String(port),
    CLIKI_BASE_URL: root,
    CLIKI_LOG_LEVEL: 'info',
    CLIKI_READ_POLICY: 'accounts',
    CLIKI_OIDC_ISSUER: provider.issuer,
    CLIKI_OIDC_CLIENT_ID: CLIENT.clientId,
    CLIKI_OIDC_CLIENT_SECRET: CLIENT.clientSecret,
    CLIKI_OIDC_LABEL: 'Acme',
  }));
  provider.admit(`${root}site/sign-on/callback`);
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  await wiki?.destroy();
  provider.close();
});

async function open(address, options) {
  const page = await browser.newPage({ baseURL: root, ...options });
  await page.goto(address);
  return page;
}

async function logIn(name, address, options) {
  const page = await open(address, options);
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Log in');
  return page;
}

async function atProvider(page, subject) {
  await page.getByLabel('Person').fill(subject);
  await press(page, 'Sign on');
}

test('without scripts, a member links an identity, and then signs on to the page that they asked for', async () => {
  const options = { javaScriptEnabled: false };
  const page = await logIn('Ada', 'site/preferences', options);
  await page.locator('form[action$="/link-sign-on"]').getByLabel('Present password').fill(PASSWORD);
  await press(page, 'Link to Acme');
  await atProvider(page, 'ada-at-acme');
  expect(await page.getByRole('status').textContent()).toContain('Your account is linked');

  const later = await open('Plan', options);
  await later.getByRole('link', { name: 'Continue with Acme' }).click();
  await atProvider(later, 'ada-at-acme');
  await later.getByText('The secret plan.').waitFor();
  expect(later.url()).toBe(`${root}Plan`);
});

test('a link to a section leads through the sign-on to that section', async () => {
  const page = await open('Plan#budget');
  await page.getByRole('link', { name: 'Continue with Acme' }).click();
  await atProvider(page, 'ada-at-acme');
  await page.getByText('The secret plan.').waitFor();
  expect(page.url()).toBe(`${root}Plan#budget`);
});

test('somebody who is invited signs on, and chooses a name because theirs is taken', async () => {
  provider.people.new = { preferred_username: 'Ada', email: 'other.ada@example.org', email_verified: true };
  const moderator = await logIn('Mod', 'site/invite', PHONE);
  await press(moderator, 'Invite');
  const page = await open(await moderator.getByLabel("The invitation's link").inputValue(), PHONE);
  expect([...(await faultsOf(moderator)), ...(await faultsOf(page))]).toEqual([]);
  await page.getByRole('link', { name: 'Continue with Acme' }).click();
  await atProvider(page, 'new');
  await page.getByLabel('Name').fill('Ada Lovelace');
  expect(await faultsOf(page)).toEqual([]);
  await press(page, 'Make the account');
  await page.waitForURL(root);
  await page.goto('site/preferences');
  expect(await page.locator('main').textContent()).toContain('other.ada@example.org is confirmed');
  expect(await faultsOf(page)).toEqual([]);

  const { stdout, stderr } = server.printed;
  expect(stdout).toContain('/site/sign-on/callback?code=…');
  expect(stdout + stderr).not.toContain(CLIENT.clientSecret);
  expect(stdout).not.toMatch(/invitation=\w/);
});
