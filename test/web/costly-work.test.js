import { expect, test } from 'vitest';
import { withSiteInProcess } from '../support/in-process.js';
import { revisionPath } from '../support/pages.js';
import { account, signIn, times } from '../support/site.js';

const NUMBER = 3_800_000_000;
let visitor, member;
withSiteInProcess(
  { dump: [account('Bob'), { title: 'Page', content: 'Old.', number: NUMBER }] },
  async (started) => {
    visitor = started;
    member = await signIn(visitor, 'Bob');
  },
);

test('while costly anonymous work is past its bound, that gets 503, and readers and editors are served', async () => {
  const old = revisionPath('Page', NUMBER);
  let finish;
  const stuck = new Promise((resolve) => (finish = resolve));
  const queued = times(300, () => visitor.services.costlyWork.run(() => stuck).catch(() => 'refused'));

  const refused = await visitor.get(old);
  expect([refused.status, refused.headers['retry-after']]).toEqual([503, '5']);
  expect((await visitor.read('Page')).status).toBe(200);
  expect((await visitor.get('/site/recent-changes')).status).toBe(200);
  expect((await member.get(old)).status).toBe(200);
  expect((await visitor.save('Page', 'New.')).text('#article')).toBe('New.');

  finish('done');
  expect(new Set(await Promise.all(queued))).toEqual(new Set(['done', 'refused']));
  expect((await visitor.get(old)).text('#article')).toBe('Old.');
});
