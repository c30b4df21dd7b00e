import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { address, articlePath } from '../support/visitor.js';
import { edit, logIn, PHONE, press, retype, typeAtEnd, useSite } from './site.js';

const WORD = 'Unbreakable'.repeat(18);
const MODERATOR = 'Moderator'.repeat(3);
const [FIRST, SECOND] = [3786825600, 3786912000];
const AWKWARD = `${WORD} *(${WORD}) *(Unwritten) _(Wanted ${WORD}) _H(car) <code>${WORD}</code> https://example.org/${WORD}

<h2>${WORD}</h2><img src="/favicon.ico" width="3000" alt="An icon"><h2>Code</h2><pre>${WORD}</pre>
<code lang="lisp">(defun f (x &key (y 1/2)) ; note
  (((((list #'car :k "s" *z* #+sbcl nil))))))</code><code lang="diff">-old\n+new</code>
<h2>Table</h2><table width="3000"><tr><th>${WORD}<th>B<tr><td>1<td>2</table>
<h2>Depth</h2>${'<blockquote>'.repeat(40)}deep`;

const site = useSite({
  settings: { CLIKI_CAPTCHA: 'on' },
  prepare: async (wiki) => {
    await wiki.addUser(MODERATOR, '--role', 'moderator');
    const by = { author: '2001:db8:1234:5678:9abc:def0:1234:5678', summary: WORD };
    await wiki.load([
      { title: WORD, content: `Old ${WORD}\nGone.`, date: '2020-01-01T00:00:00Z', ...by },
      { title: WORD, content: AWKWARD, date: '2020-01-02T00:00:00Z', ...by },
      { title: 'Deleted', content: 'Once.', date: '2020-01-01T00:00:00Z' },
      { title: 'Deleted', content: '', date: '2020-01-02T00:00:00Z' },
    ]);
  },
});

const go = (path, parameters) => (page) => page.goto(parameters ? address(path, parameters) : path);
const article = WORD;

/** Each kind of page, with how to get there. */
const FOR_ANYONE = {
  'the guide': go('/Text%20Formatting'),
  'an awkward article': go(`${articlePath(WORD)}?merged`),
  'a missing article': go(articlePath(`${WORD}x`)),
  'a deleted article': go('/Deleted'),
  'a topic without an article': go('/Unwritten'),
  'an old revision': go('/site/view-revision', { article, date: FIRST }),
  'a comparison': go('/site/compare-revisions', { article, old: FIRST, diff: SECOND }),
  backlinks: go('/site/backlinks', { article }),
  'recent changes': go('/site/recent-changes'),
  'search results': go('/site/search', { query: 'car' }),
  'a search without results': go('/site/search', { query: `${WORD}y` }),
  'a symbol': go('/site/clhs/car'),
  tools: go('/site/tools'),
  'a list': go('/site/wanted'),
  renaming: go('/site/rename', { article }),
  registering: go('/site/register'),
  'logging in': go('/site/login'),
  'an error': go('/site/history'),
  async 'a confirmation'(page) {
    await go('/site/history', { article })(page);
    await press(page, 'Undo');
    await page.locator('.ui-question').waitFor();
  },
  async 'search suggestions'(page) {
    await page.goto('/');
    await page.getByRole('combobox').fill('unb');
    await page.getByRole('option').waitFor();
    await page.keyboard.press('ArrowDown');
  },
  async 'the editor, with a warning and completions'(page) {
    await typeAtEnd(await edit(page, WORD), '\n_H(nonesuch) _(unb');
    await page.locator('.ui-warnings', { hasText: 'nonesuch' }).waitFor();
    await page.keyboard.press('Control+Space');
    await page.getByRole('option').waitFor();
  },
  async 'the editor, with a draft on offer and changes'(page) {
    await typeAtEnd(await edit(page, WORD), WORD);
    await page.reload();
    await retype(page, 'Short.');
    await press(page, 'Show changes');
    await page.locator('.ui-diff').waitFor();
  },
};

const FOR_A_MODERATOR = {
  history: go('/site/history', { article }),
  'an account': go('/site/account', { name: '2001:db8:1234:5678:9abc:def0:1234:5678' }),
  'reverting an author': go('/site/revert-author', { name: '2001:db8:1234:5678:9abc:def0:1234:5678' }),
  async 'the blacklist'(page) {
    await page.request.post('/site/ban', { form: { name: '192.0.2.0/24' } });
    await page.goto('/site/blacklist');
  },
  'the moderation log': go('/site/moderation-log'),
  preferences: go('/site/preferences'),
  'logging out': go('/site/logout'),
  async 'a conflict in the plain create form'(page) {
    await press(await edit(page), 'Plain box');
    await page.getByLabel('Title').fill(WORD);
    await typeAtEnd(page, WORD);
    await press(page, 'Save');
    await page.locator('.ui-conflict').waitFor();
  },
};

async function faultsOf(page) {
  await page.evaluate(axe.source);
  const { violations, overflow } = await page.evaluate(async () => ({
    violations: (await window.axe.run({ preload: false, resultTypes: ['violations'] })).violations,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  }));
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
  return overflow > 0 ? [...faults, `scrolls sideways by ${overflow} px`] : faults;
}

describe.each([
  ['anyone', FOR_ANYONE, async () => {}],
  ['a moderator', FOR_A_MODERATOR, (page) => logIn(page, MODERATOR)],
])('for %s', (_, pages, enter) => {
  test.each(Object.keys(pages))(
    '%s passes axe and fits the window, light and dark, wide and narrow',
    async (kind) => {
      const page = await site.open();
      await enter(page);
      await pages[kind](page);
      for (const viewport of [page.viewportSize(), PHONE.viewport]) {
        await page.setViewportSize(viewport);
        for (const colorScheme of ['light', 'dark']) {
          await page.emulateMedia({ colorScheme });
          // The scripts learn of a new width in the next frame.
          await page.evaluate(
            () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
          );
          expect(await faultsOf(page), `${colorScheme} at ${viewport.width} px`).toEqual([]);
        }
      }
    },
  );
});
