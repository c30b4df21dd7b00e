import { pino } from 'pino';
import { afterAll, afterEach, beforeAll, vi } from 'vitest';
import { openStore } from '../../src/store/store.js';
import { Urls } from '../../src/urls.js';
import { buildApp } from '../../src/web/app.js';
import { Visitor } from './visitor.js';
import { TestWiki } from './wiki.js';

const SETTINGS = {
  name: 'CLiki',
  description: 'the common lisp wiki',
  trustProxy: ['127.0.0.1'],
  editPolicy: 'anyone',
  registration: 'open',
  captcha: false,
  rateLimit: false,
};

/** Stops the clock, and moves it on. It runs again after the test. */
export function advanceClock(seconds) {
  vi.setSystemTime(Date.now() + seconds * 1000);
}

/** One more server of the wiki, in this process. Resolves to a visitor, who can `close` it. */
export async function serveInProcess({ data, database }, settings) {
  const store = await openStore({ data, database });
  const urls = new Urls({ origin: 'http://wiki.test', basePath: '', hyperspec: 'http://clhs.test/' });
  const app = await buildApp({ ...SETTINGS, data, ...settings }, store, urls, pino({ level: 'silent' }));
  await app.listen({ host: '127.0.0.1', port: 0 });
  const close = () => app.close().then(() => store.close());
  return Object.assign(new Visitor(app.server.address().port), { close, services: app.services });
}

/**
 * Like `withSite`, but the server runs in the test's own process, where a test can move its clock and
 * watch its statements. `settings` may be a function, for those that an earlier hook brings.
 */
export function withSiteInProcess({ settings, dump = [], postgres }, ready) {
  let wiki, visitor;
  beforeAll(async () => {
    wiki = await TestWiki.create({}, { postgres });
    await wiki.load([{ title: 'index', content: 'Welcome.' }, ...dump]);
    visitor = await serveInProcess(wiki, typeof settings === 'function' ? settings() : settings);
    await ready(visitor, wiki);
  });
  afterEach(() => void vi.useRealTimers());
  afterAll(async () => {
    await visitor?.close();
    await wiki?.destroy();
  });
}
