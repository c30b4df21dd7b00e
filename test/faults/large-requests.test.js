import { expect, test } from 'vitest';
import { ALERT } from '../support/pages.js';
import { attemptSave, beginSave, scratchWiki } from '../support/operator.js';
import { times } from '../support/site.js';

const MiB = 1024 * 1024;
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=256' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

test('on a small heap, oversized saves that come together each get their text back', async () => {
  const visitor = await (await scratchWiki(SMALL_HEAP)).serve();
  const length = Math.floor(7.9 * MiB);
  for (const [count, character, escaped] of [
    [4, '"', '&quot;'],
    [32, 'a', 'a'],
  ]) {
    const body = Buffer.from(`title=Huge&save=t&content=${character.repeat(length)}`);
    const whole = Buffer.from(`${escaped.repeat(length)}</textarea>`);
    const results = times(count, async () => {
      const { status, bytes } = await visitor.request('POST', '/site/edit-article', { body, headers: FORM });
      return [
        status,
        bytes
          .subarray(0, bytes.lastIndexOf('</textarea>') + 11)
          .subarray(-whole.length)
          .equals(whole),
      ];
    });
    expect(await Promise.all(results)).toEqual(times(count, () => [413, true]));
  }
  expect((await visitor.save('Small', 'Still served.')).text('#article')).toBe('Still served.');
});

test('a text that the heap cannot hold once parsed is refused with the cause', async () => {
  const visitor = await (await scratchWiki({ NODE_OPTIONS: '--max-old-space-size=96' })).serve();
  const content = `<table>${'<col><td>a'.repeat(100_000)}`;
  const page = await attemptSave(visitor, 'Table', content);
  expect([page.status, page.field('content') === content]).toEqual([413, true]);
  expect(page.text(ALERT)).toContain('memory');
  expect((await visitor.save('Long', 'word '.repeat(5_000))).status).toBe(200);
});

test('large requests that stall are dropped for one that is whole', async () => {
  const visitor = await (await scratchWiki()).serve();
  const stalled = await Promise.all(times(32, () => beginSave(visitor, 8 * MiB)));
  for (const socket of stalled) socket.on('error', () => {}).write(Buffer.alloc(1.5 * MiB, 'a'));
  const content = 'word '.repeat(100_000).trim();
  expect((await attemptSave(visitor, 'Whole', content)).status).toBe(303);
  await Promise.any(stalled.map(({ ended }) => ended));
  for (const socket of stalled) socket.destroy();
});
