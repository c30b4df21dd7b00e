import { describe, expect, test } from 'vitest';
import { targets } from '../support/pages.js';
import { account, articles, signIn, times, withSite } from '../support/site.js';

const dump = [
  ...times(120, (i) => ({ title: `Fish ${String(i).padStart(3, '0')}`, content: 'It swims. *(fish)' })),
  ...articles({
    fish: 'They swim. Mostly.',
    Äpfel: '*(fruit) *(plant)',
    fruit: '/(fruit)',
    Ωmega: 'Last.',
    42: 'A number.',
  }),
  { title: 'Flora', content: '/(plant)', aliases: ['plant'] },
  { title: 'Text Formatting', content: 'Another dialect.' },
  { title: 'Rules', content: '<h2>One</h2>Be kind.', protected: true },
  account('Mod', 'moderator'),
];
let visitor, moderator, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
});

test("a topic's members are below its article, in pages, unless it lists them itself", async () => {
  const first = await visitor.read('fish');
  expect([first.text('#article'), first.text('.ui-topic h2')]).toEqual([
    'They swim. Mostly.',
    '120 articles in this topic',
  ]);
  const second = await visitor.get(targets(first, 'a[rel="next"]')[0].split('#')[0]);
  expect([first, second].map((page) => page.texts('.ui-topic li').length)).toEqual([100, 20]);
  expect([second.texts('.ui-topic li').at(-1), second.all('a[rel="next"]')]).toEqual([
    'Fish 119 - It swims',
    [],
  ]);
  expect((await visitor.get('/fish?start=500')).texts('.ui-topic li')).toEqual(second.texts('.ui-topic li'));
  for (const title of ['fruit', 'Flora', '42'])
    expect((await visitor.read(title)).all('.ui-topic')).toEqual([]);
});

test('all articles has a count, and letters that lead into it', async () => {
  const page = await visitor.get('/site/all-articles');
  expect(page.text()).toContain('131 articles');
  expect(page.texts('.ui-letters a').join(' ')).toBe('All A C F I R S T Ω');
  const firstAt = async (path) => (await visitor.get(path)).texts('.ui-titles a')[0];
  const paths = targets(page, '.ui-letters a');
  expect(await Promise.all([paths[0], paths[1], paths.at(-1)].map(firstAt))).toEqual([
    '42',
    'Äpfel',
    'Ωmega',
  ]);
});

test('a summary is that of the live article, under any of its titles', async () => {
  expect(JSON.parse((await visitor.get('/site/summary?title=FISH')).body)).toEqual({
    title: 'fish',
    summary: 'They swim',
  });
  expect(JSON.parse((await visitor.get('/site/summary?title=plant')).body).title).toBe('Flora');
  expect((await visitor.get('/site/summary?title=Nothing')).status).toBe(404);
});

test("the front page has the wiki's name, and the editor leads to a guide that no import replaces", async () => {
  expect((await visitor.get('/')).text('h1')).toBe('CLiki');
  expect(targets(await visitor.editor('fish'))).toContain('/site/help');
  expect((await visitor.get('/site/help')).text('#article')).toContain('_H(');
});

describe('whoever may not edit', () => {
  test('gets the reason and the source, and no editor', async () => {
    const page = await visitor.editor('Rules');
    expect([page.field('content'), page.one('textarea').attribs.readonly]).toEqual([
      '<h2>One</h2>Be kind.',
      '',
    ]);
    expect([page.text('[role="status"]'), page.all('[name="save"], [name="answer"]')]).toEqual([
      expect.stringContaining('protected'),
      [],
    ]);
    const offers = async (who) =>
      (await who.read('Rules'))
        .texts('.ui-actions a')
        .filter((words) => /Edit|Source|Rename|protection/.test(words));
    expect([await offers(visitor), await offers(moderator)]).toEqual([
      ['Source'],
      ['Rename', 'Lift the protection', 'Edit'],
    ]);
  });

  test('without an account is offered to log in, which leads on to the editor', async () => {
    const stranger = await wiki.serve({ CLIKI_EDIT_POLICY: 'accounts', CLIKI_CAPTCHA: 'on' });
    for (const page of [await stranger.read('fish'), await stranger.editor('fish')]) {
      const [login] = targets(page, 'main a[href^="/site/login"]');
      expect((await stranger.get(login)).field('next')).toBe('/site/edit-article?title=fish');
    }
  });
});
