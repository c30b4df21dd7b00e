import { expect, test } from 'vitest';
import { Refusal } from '../../../src/refusal.js';
import make from '../../../src/transfer/read/dokuwiki/convert.js';
import { convertAll, convertBatch } from '../../../src/transfer/read/parallel.js';

const shared = { pages: [{ id: 'a', title: 'Shared' }], sections: new Map() };
const conversion = { make, module: 'transfer/read/dokuwiki/convert.js', shared };

test('threads give the results in order, refuse one text alone, and read only a little ahead', async () => {
  const [count, oversized] = [3000, 2000];
  let taken = 0;
  function* inputs() {
    for (; taken < count; taken++)
      yield { id: 'b', text: taken === oversized ? 'x'.repeat(2 ** 20 + 1) : `[[a|${taken}]]` };
  }
  const results = [];
  let lead = 0;
  for await (const [, result] of convertAll(inputs(), conversion)) {
    lead = Math.max(lead, taken - results.length);
    results.push(result instanceof Refusal ? result.message : result.content);
  }
  expect(results).toEqual(
    Array.from({ length: count }, (_, at) =>
      at === oversized ? expect.stringContaining('1 MiB') : `_(Shared|${at})`,
    ),
  );
  expect(lead).toBeLessThan(2000);
});

test('a thread that cannot start fails the import', async () => {
  const inputs = Array(2000).fill({ id: 'b', text: 'text' });
  async function consume() {
    for await (const pair of convertAll(inputs, { ...conversion, module: 'missing.js' }))
      expect(pair).toHaveLength(2);
  }
  await expect(consume()).rejects.toThrow(/missing\.js/);
});

test('an overflowing stack refuses its text, and any other error is a fault', () => {
  const depthOf = (text) => (text === 'deep' ? 1 + depthOf(text) : text.length);
  expect(convertBatch(depthOf, ['deep', 'ab'])).toEqual([
    { refusal: expect.stringContaining('nested') },
    { output: 2 },
  ]);
  expect(() => convertBatch(depthOf, [null])).toThrow(TypeError);
});
