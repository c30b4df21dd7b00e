import { expect, test } from 'vitest';
import { times, withSite } from '../support/site.js';

let visitor;
withSite({}, (started) => (visitor = started));

test('an article in more topics than a write can name shows at once in one that it joins', async () => {
  const content = `A member.\n\n${times(1_200, (i) => `*(t${i})`).join(' ')}`;
  await visitor.save('Member', content);
  await visitor.save('List', '/(zebra)');
  expect((await visitor.read('List')).text('#article')).toBe('');
  await visitor.save('Member', `${content} *(zebra)`);
  expect((await visitor.read('List')).text('#article')).toBe('Member - A member');
});
