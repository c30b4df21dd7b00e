import { expect, test } from 'vitest';
import { attemptSave, exported } from '../support/operator.js';
import { account, from, signIn, TRUSTING, withSite } from '../support/site.js';

let visitor, moderator, member, wiki;
withSite({ settings: TRUSTING, dump: [account('Mod', 'moderator'), account('Bob')] }, async (...started) => {
  [visitor, wiki] = started;
  [moderator, member] = [await signIn(visitor, 'Mod'), await signIn(visitor, 'Bob', from('192.0.2.200'))];
});

let vandals = 0;

/**
 * Saves a history, where each word is a paragraph and `!` marks a vandal's revision. Resolves to the steps
 * that clean up: `revert` gives the titles that need a look.
 */
async function vandalise(title, history) {
  const name = `10.0.0.${++vandals}`;
  const bad = visitor.another(from(name));
  const secret = `тайна${vandals}слово`;
  for (const words of history) {
    const text = words.replace('!', '').replace('X', secret).replaceAll(' ', '\n\n');
    await attemptSave(words.startsWith('!') ? bad : member, title, text);
  }
  const date = (await visitor.revisions(title)).reverse()[history.findIndex((words) => words.includes('X'))];
  return {
    secret,
    hide: () => moderator.post('/site/hide-revision', { article: title, date }),
    revert: async () =>
      (await moderator.follow(await moderator.post('/site/revert-author', { name }))).texts(
        'main h2 ~ ul li > a:first-child',
      ),
  };
}

const HISTORIES = [
  ['spam after the hidden text', ['a b', '!a b X', '!a b X spam'], 'a b'],
  ['spam before the hidden text', ['a b', '!a b spam', '!a b spam X'], 'a b'],
  ['a cut after the hidden text', ['a b c d', '!X a b c d', '!X a b'], 'a b c d'],
  ['a good edit between', ['a b c d', '!X a b c d', 'X a b good d', '!X a b good d spam'], 'a b good d'],
  ["spam on another's hidden text", ['a b c', 'X a b c', '!X a b c spam'], 'a b c'],
  ["a cut of another's hidden text", ['a b c', 'X a b c', '!a b'], 'a b c'],
];

test.each(
  HISTORIES.flatMap((row) => [
    ['hide', 'revert', ...row],
    ['revert', 'hide', ...row],
  ]),
)('%s, then %s, leaves the good text: %s', async (first, second, name, history, good) => {
  const title = `${first} ${name}`;
  const steps = await vandalise(title, history);
  await steps[first]();
  await steps[second]();
  expect(await visitor.source(title)).toBe(good.replaceAll(' ', '\n\n'));
  expect(JSON.stringify(await exported(wiki))).not.toContain(steps.secret);
});

test('an article that was deleted for the spam that replaced its text needs a look', async () => {
  expect(await (await vandalise('Replaced', ['a b', '!spam', ''])).revert()).toEqual(['Replaced']);
  expect(await (await vandalise('Planted', ['!spam', ''])).revert()).toEqual([]);
});
