import { beforeAll, describe, expect, test } from 'vitest';
import { png } from '../support/files.js';
import { account, signIn } from '../support/site.js';
import { address, articlePath } from '../support/visitor.js';
import { PASSWORD } from '../support/wiki.js';
import { edit, faultsOf, logIn, PHONE, press, retype, typeAtEnd, useSite } from './site.js';

const WORD = 'Unbreakable'.repeat(18);
const MODERATOR = 'Moderator'.repeat(3);
const MEMBER = 'Member'.repeat(10);
const [FIRST, SECOND] = [3786825600, 3786912000];
const AWKWARD = `${WORD} *(${WORD}) *(Unwritten) *(Unlisted) _(Wanted ${WORD}) _H(car) <code>${WORD}</code> https://example.org/${WORD}

<h2>${WORD}</h2><img src="/favicon.ico" width="3000" alt="An icon"><h2>Code</h2><pre>${WORD}</pre>
<code lang="lisp">(defun f (x &key (y 1/2)) ; note
  (((((list #'car :k "s" *z* #+sbcl nil))))))</code><code lang="diff">-old\n+new</code>
<h2>Table</h2><table width="3000"><tr><th>${WORD}<th>B<tr><td>1<td>2</table>
<h2>Depth</h2>${'<blockquote>'.repeat(40)}deep`;

const site = useSite({
  settings: { CLIKI_CAPTCHA: 'on' },
  prepare: async (wiki) => {
    await wiki.addUser(MODERATOR, '--role', 'administrator');
    const by = { author: '2001:db8:1234:5678:9abc:def0:1234:5678', summary: WORD };
    await wiki.load([
      account(MEMBER),
      account('Vandal'),
      { type: 'ban', name: 'Vandal', until: '2999-01-01T00:00:00Z', reason: WORD },
      { title: WORD, content: `Old ${WORD}\nGone.`, date: '2020-01-01T00:00:00Z', ...by },
      { title: WORD, content: AWKWARD, date: '2020-01-02T00:00:00Z', ...by },
      { title: 'Unlisted', content: 'A topic.', date: '2020-01-01T00:00:00Z' },
      { title: 'Deleted', content: 'Once.', date: '2020-01-01T00:00:00Z' },
      { title: 'Deleted', content: '', date: '2020-01-02T00:00:00Z' },
    ]);
  },
});

const FILE = `${WORD.slice(0, 190)}.png`;
beforeAll(async () => {
  const member = await signIn(site.visitor, MEMBER);
  await member.upload(FILE, await png(40, 900), { summary: WORD });
  await member.upload(FILE, await png(1_500, 300), { replace: 't' });
  await member.upload('notes.txt', 'Notes.');
  const administrator = await signIn(site.visitor.another(), MODERATOR);
  await administrator.post('/site/protect', { article: 'Unlisted' });
  await administrator.post('/site/settings', {
    name: `The ${'Inseparable'.repeat(4)} wiki of a small community`,
    accent: '#ffee00',
    navigation: `<h2>Ours</h2><ul><li>_(Sandbox)<li>_(${WORD})</ul>`,
    footer: `Kept by _(volunteers). https://example.org/${WORD}`,
    licence: 'CC BY-SA 4.0',
  });
  await member.save('Gallery', `<img src="site/file/${FILE}" alt="Teal"> <img src="site/file/${WORD}">`);
});

const go = (path, parameters) => (page) => page.goto(parameters ? address(path, parameters) : path);
const article = WORD;

/** Each kind of page, with how to get there. */
const FOR_ANYONE = {
  'the front page': go('/'),
  'the API': go('/site/api'),
  'the guide': go('/site/help'),
  'all articles': go('/site/all-articles'),
  "a topic's article": go('/Unlisted'),
  'the source of a protected article': go('/site/edit-article', { title: 'Unlisted' }),
  async "an article's menu"(page) {
    await page.goto('/Sandbox');
    await page.getByText('More', { exact: true }).click();
  },
  async 'a summary at a link'(page) {
    await page.goto('/Unlisted');
    await page.locator('.ui-topic a').first().focus();
    await page.getByRole('tooltip').waitFor();
  },
  'an awkward article': go(`${articlePath(WORD)}?merged`),
  'a missing article': go(articlePath(`${WORD}x`)),
  'a deleted article': go('/Deleted'),
  'a topic without an article': go('/Unwritten'),
  'an old revision': go('/site/view-revision', { article, date: FIRST }),
  'a comparison': go('/site/compare-revisions', { article, old: FIRST, diff: SECOND }),
  backlinks: go('/site/backlinks', { article }),
  'a file to download': go('/site/file-info', { name: 'notes.txt' }),
  'a missing file': go('/site/file-info', { name: `x${FILE}` }),
  'recent changes': go('/site/recent-changes'),
  async 'the filtered changes of an import'(page) {
    await go('/site/recent-changes', { by: 'anonymous' })(page);
    await page.getByRole('link', { name: /^An import of/ }).click();
    await page.getByRole('heading', { name: 'Imported changes' }).waitFor();
  },
  'search results': go('/site/search', { query: 'car' }),
  'a search without results': go('/site/search', { query: `${WORD}y`, 'as-typed': 1 }),
  'a symbol': go('/site/clhs/car'),
  'the list of files': go('/site/files'),
  'the missing files': go('/site/files', { show: 'missing' }),
  'an article with pictures': go('/Gallery'),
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
    await page.getByRole('search').getByRole('combobox').fill('unb');
    await page.getByRole('listbox').getByRole('option').waitFor();
    await page.keyboard.press('ArrowDown');
  },
  async 'the editor, with a warning and completions'(page) {
    await typeAtEnd(await edit(page, WORD), '\n_H(nonesuch) _(unb');
    await page.locator('.ui-warnings', { hasText: 'nonesuch' }).waitFor();
    await page.keyboard.press('Control+Space');
    await page.getByRole('listbox').getByRole('option').waitFor();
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
  'a banned account': go('/site/account', { name: 'Vandal' }),
  'a range': go('/site/account', { name: '2001:db8::/32' }),
  'the list of accounts': go('/site/users'),
  'making a moderator': go('/site/make-moderator', { name: MEMBER }),
  'reverting an author': go('/site/revert-author', { name: '2001:db8:1234:5678:9abc:def0:1234:5678' }),
  async 'the blacklist'(page) {
    await page.request.post('/site/ban', { form: { name: '192.0.2.0/24' } });
    await page.goto('/site/blacklist');
  },
  'the links to a host': go('/site/outside-links', { host: 'example.org' }),
  async 'the blocked hosts'(page) {
    await page.request.post('/site/block-host', { form: { host: `${WORD}.example`, reason: WORD } });
    await page.goto('/site/outside-links');
    await page.getByRole('button', { name: 'Unblock' }).waitFor();
  },
  async 'a protected article'(page) {
    await page.request.post('/site/protect', { form: { article } });
    await page.goto(articlePath(article));
    await page.getByRole('img', { name: /^Protected/ }).waitFor();
    await page.request.post('/site/unprotect', { form: { article } });
  },
  'a picture': go('/site/file-info', { name: FILE }),
  'replacing a file': go('/site/upload', { name: FILE, replace: 't' }),
  'deleting a file': go('/site/delete-file', { name: FILE }),
  'purging a file': go('/site/purge-file', { name: FILE }),
  'the moderation log': go('/site/moderation-log'),
  settings: go('/site/settings'),
  protecting: go('/site/protect', { article }),
  preferences: go('/site/preferences'),
  async 'a new token'(page) {
    await page.goto('/site/preferences');
    const form = page.locator('form[action$="make-token"]');
    await form.getByLabel('Name of the token').fill(WORD.slice(0, 100));
    await form.getByLabel('Present password').fill(PASSWORD);
    await press(page, 'Make a token');
    await page.locator('#token').waitFor();
  },
  'logging out': go('/site/logout'),
  async 'a conflict in the plain create form'(page) {
    await press(await edit(page), 'Plain box');
    await page.getByLabel('Title').fill(WORD);
    await typeAtEnd(page, WORD);
    await press(page, 'Save');
    await page.locator('.ui-conflict').waitFor();
  },
};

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
