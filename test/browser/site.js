import axe from 'axe-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { address } from '../support/visitor.js';
import { PASSWORD, TestWiki } from '../support/wiki.js';
import { LAN_HOST, launchChromium } from './chromium.js';

const PATIENCE_MS = 60_000;

export const PHONE = { viewport: { width: 360, height: 740 } };

/** An assertion that is retried until it holds. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });

/**
 * A running wiki and a browser, for the tests of one file. `site.visitor` is somebody else, without a browser.
 * Every test fails if one of its pages logs an error, breaches the content security policy or asks another host.
 */
export function useSite({ settings, prepare } = {}) {
  let wiki, browser;
  const contexts = [];
  const faults = [];

  const site = {
    /** A tab in a new browser profile. */
    async open({ host = '127.0.0.1', ...options } = {}) {
      const baseURL = `http://${host}:${site.visitor.port}`;
      const context = await browser.newContext({
        baseURL,
        viewport: { width: 1280, height: 800 },
        ...options,
      });
      contexts.push(context);
      context.setDefaultTimeout(PATIENCE_MS);
      context.on('weberror', (error) => faults.push(error.error().message));
      context.on('console', (message) => isFault(message) && faults.push(message.text()));
      context.on('request', (request) => {
        const url = request.url();
        if (!url.startsWith(`${baseURL}/`) && !url.startsWith('data:')) faults.push(`Asked for ${url}`);
      });
      return context.newPage();
    },
    openOnLan: () => site.open({ host: LAN_HOST }),
  };

  beforeAll(async () => {
    wiki = await TestWiki.create(settings);
    await prepare?.(wiki);
    site.visitor = await wiki.serve();
    browser = await launchChromium();
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await wiki?.destroy();
  });
  return site;
}

/** Chromium also logs each refusal, such as a 404 or a 409, which tests provoke. A missing asset is a fault. */
function isFault(message) {
  const isRefusal =
    message.text().startsWith('Failed to load resource') && !message.location().url.includes('/static/');
  return message.type() === 'error' && !isRefusal;
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const textBox = (page) => page.getByRole('textbox', { name: 'Text', exact: true });
/** What a save would send. */
export const typedText = (page) => page.locator('textarea').inputValue();

/** Opens the form for this article, or the create form. */
export async function edit(page, title) {
  await page.goto(address('/site/edit-article', title ? { title } : { create: 't' }));
  return page;
}

export async function typeAtEnd(page, text) {
  await textBox(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}

export async function retype(page, text) {
  await textBox(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

export async function save(page) {
  await press(page, 'Save');
  await page.locator('#article-title').waitFor();
}

export async function logIn(page, name) {
  await page.goto('/site/login');
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Log in');
  await page.locator('.ui-account summary').waitFor();
}

export async function answerQuestion(page, within = '.ui-question') {
  const [operator, ...words] = (await page.locator(`${within} code`).textContent()).slice(1, -1).split(' ');
  const [a, b] = words.map(Number);
  const values = { '+': a + b, '-': a - b, '*': a * b, max: Math.max(...words), min: Math.min(...words) };
  await page.locator(`${within} [inputmode="numeric"]`).fill(String(values[operator]));
}

/** What axe finds, and whether the page is wider than the window. */
export async function faultsOf(page) {
  await page.evaluate(axe.source);
  const { violations, overflow } = await page.evaluate(async () => ({
    violations: (await window.axe.run({ preload: false, resultTypes: ['violations'] })).violations,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  }));
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
  return overflow > 0 ? [...faults, `scrolls sideways by ${overflow} px`] : faults;
}
