import { describe, expect, test } from 'vitest';
import { ALERT, rows } from '../support/pages.js';
import { times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const MIB = 1024 * 1024;
const FUTURE = 6_000_000_000;
let visitor;
const dump = ['Ahead', 'Twin', 'Other twin'].map((title) => ({ title, content: 'Early.', number: FUTURE }));
withSite({ dump }, (started) => (visitor = started));

describe('a save', () => {
  test('changes nothing in a text but its line ends and the space around it', async () => {
    const text = '\tTabs, \u00a0, e\u0301, \0, \x01\x30, 😀 and </textarea>  \n\n\n<pre>\n&amp;</pre> .';
    await visitor.save('Exact', ` \r\nOne\r\ntwo\r${text}\r\n `);
    expect(await visitor.source('Exact')).toBe(`One\ntwo\n${text}`);
  });

  test('from the create form overwrites only the article whose clash it was shown', async () => {
    const form = await visitor.get('/site/edit-article?create=t');
    const clash = await visitor.submit(form, { title: 'Twin', content: 'Mine.', save: '' });
    const again = await visitor.submit(clash, { title: 'Other twin', save: '' });
    expect([clash.status, again.status, await visitor.source('Other twin')]).toEqual([409, 409, 'Early.']);
    await visitor.submit(again, { save: '' });
    expect(await visitor.source('Other twin')).toBe('Mine.');
  });

  test('of a large text waits its turn among many, and is answered with its form', async () => {
    const fields = { title: '', content: 'a'.repeat(300_000), save: '' };
    const answers = await Promise.all(
      Array.from({ length: 50 }, () => visitor.post('/site/edit-article', fields)),
    );
    expect(
      answers.filter(({ status, body }) => status === 400 && body.includes(fields.content)),
    ).toHaveLength(50);
  });

  test.each(['', 'a'])('that is far too large gets every character back, after %j', async (lead) => {
    const content = lead + '😀'.repeat(1_100_000);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const page = await visitor.request('POST', '/site/edit-article', {
      body: `title=Vast&save=t&content=${content}`,
      headers,
    });
    expect([page.status, page.body.includes(`${content}</textarea>`)]).toEqual([413, true]);
  });

  test('is numbered with its universal time', async () => {
    await visitor.save('Timed', 'Text.');
    const [number] = await visitor.revisions('Timed');
    const { datetime } = (await visitor.history('Timed')).one('main time').attribs;
    expect(number).toBe(Date.parse(datetime) / 1000 + 2_208_988_800);
  });

  test('is numbered above the revision before, whatever the time', async () => {
    await visitor.save('Ahead', 'Late.');
    expect(await visitor.revisions('Ahead')).toEqual([FUTURE + 1, FUTURE]);
  });

  test('of unchanged text adds no revision, also through the form', async () => {
    await visitor.save('Same', '<b>One</b> &amp;\ntwo');
    await visitor.save('SAME', '<b>One</b> &amp;\r\ntwo\r\n', 'Nothing');
    expect((await visitor.submit(await visitor.editor('Same'), { save: '' })).status).toBe(303);
    expect(await visitor.revisions('Same')).toHaveLength(1);
  });

  test('keeps the spelling that the title was created with, through a deletion too', async () => {
    await visitor.save('ΟΔΟΣ', 'One.');
    await visitor.save('οδος', '');
    const page = await visitor.follow(
      await visitor.submit(await visitor.editor('Οδοσ'), { content: 'Two.', save: '' }),
    );
    expect([page.text('#article-title'), page.text('#article')]).toEqual(['ΟΔΟΣ', 'Two.']);
    expect(await visitor.revisions('οδος')).toHaveLength(3);
  });

  test('may have a text of 1 MiB and a summary of 500 characters', async () => {
    const text = 'é\r\n'.repeat(1_000) + 'x'.repeat(MIB - 3_000);
    await visitor.save('Largest', text, '😀'.repeat(500));
    expect(Buffer.byteLength(await visitor.source('Largest'))).toBe(MIB);
    expect(rows(await visitor.history('Largest'))[0]).toContain('😀'.repeat(500));
  });

  test('may be sent in parts, as by curl -F', async () => {
    const form = new FormData();
    form.set('title', 'Parts & λ');
    form.set('content', new Blob(['One+%41\r\n\r\n--two']), 'name="title".txt');
    form.set('save', '');
    const page = await fetch(`${visitor.origin}/site/edit-article`, { method: 'POST', body: form });
    expect(page.status).toBe(200);
    expect(await visitor.source('Parts & λ')).toBe('One+%41\n\n--two');
  });

  test('in parts whose text is cut off stores nothing', async () => {
    const part = (name, value) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
    const body = part('title', 'Cut') + part('save', '') + part('content', 'Half a te');
    const headers = { 'content-type': 'multipart/form-data; boundary="b"' };
    const page = await visitor.request('POST', '/site/edit-article', { body, headers });
    expect([page.status, page.text(ALERT)]).toEqual([400, expect.stringContaining('cut short')]);
    expect((await visitor.read('Cut')).status).toBe(404);
  });

  test('by many scripts at once keeps every text', async () => {
    await Promise.all(times(20, (i) => visitor.save('Crowded', `Text ${i}`, `Summary ${i}.`)));
    const summaries = rows(await visitor.history('Crowded')).map((row) => /Summary \d+/.exec(row)[0]);
    expect(summaries.sort()).toEqual(times(20, (i) => `Summary ${i}`).sort());
  });
});

describe('a refused save', () => {
  test.each([
    ['a text past the limit', { content: `${'é'.repeat(MIB / 2)}x` }, 413, '1,048,577'],
    ['a long summary', { summary: 'x'.repeat(501) }, 400, 'at most 500'],
    ['deep nesting', { content: `\n${'<div>\n'.repeat(101)}x` }, 400, '100 deep, and line 102'],
    ['no text', { content: '\n \n' }, 400, 'needs some text'],
    ['a base that is no number', { base: 'latest' }, 400, '"base"'],
  ])('of %s gives back all that was typed, and names the cause', async (_, fields, status, cause) => {
    const typed = { title: 'Refused', content: '\n<b> & "text" ', summary: ' "Why" ', base: '0', ...fields };
    const page = await visitor.post('/site/edit-article', { ...typed, save: '' });
    expect([page.status, page.text(ALERT)]).toEqual([status, expect.stringContaining(cause)]);
    for (const name in typed) expect(page.field(name) === typed[name], name).toBe(true);
    expect((await visitor.read('Refused')).status).toBe(404);
  });

  test('without a text field deletes nothing', async () => {
    expect((await visitor.post('/site/edit-article', { title: 'Sandbox', save: '' })).status).toBe(400);
    expect((await visitor.read('Sandbox')).status).toBe(200);
  });
});

describe('before saving', () => {
  test('a preview names the line of a list that is empty, and of no other', async () => {
    await visitor.save('Listed', '*(Peopled)');
    const content = '\n/(Peopled) /(Own) *(Own)\n/(Deserted)';
    const { warnings } = JSON.parse((await visitor.post('/site/preview', { content })).body);
    expect(warnings).toEqual([{ line: 3, message: expect.stringContaining('"Deserted" has no articles') }]);
  });

  test('a preview shows the text and its warnings at their lines, keeps every field and stores nothing', async () => {
    const typed = { title: 'Draft', content: '\n\n_(Sandbox)\n_H(nonesuch)', summary: 'Why' };
    const page = await visitor.submit(await visitor.get('/site/edit-article?create=t'), {
      ...typed,
      preview: '',
    });
    expect(page.all('#article a.internal[href="/Sandbox"]')).toHaveLength(1);
    expect(page.text()).toMatch(/Line 4\W.*nonesuch/);
    for (const name in typed) expect(page.field(name)).toBe(typed[name]);
    expect((await visitor.read('Draft')).status).toBe(404);
    expect((await visitor.follow(await visitor.submit(page, { save: '' }))).text('#article-title')).toBe(
      'Draft',
    );
  });

  test("the editor's script gets the same rendering", async () => {
    const content = '<h2>A</h2>_(Sandbox) _H(nonesuch) <code lang="lisp">(car x)</code>';
    const { html, warnings } = JSON.parse((await visitor.post('/site/preview', { content })).body);
    expect((await visitor.save('Live', content)).body).toContain(html);
    expect(warnings).toEqual([{ line: 1, message: expect.stringContaining('nonesuch') }]);
  });

  test("the changes shown are the editor's own, not those of somebody quicker", async () => {
    await visitor.save('Changing', 'one\ntwo\nthree');
    const form = await visitor.editor('Changing');
    await visitor.save('Changing', 'one\ntwo\ntheirs');
    const page = await visitor.submit(form, { content: 'mine\ntwo\nthree', changes: '' });
    expect([page.texts('del'), page.texts('ins')]).toEqual([['one'], ['mine']]);
    expect(page.field('base')).toBe(form.field('base'));
  });

  test('the form can start from an old revision, which then replaces the latest', async () => {
    await visitor.save('Older', 'one');
    await visitor.save('Older', 'two');
    const [, first] = await visitor.revisions('Older');
    const form = await visitor.get(address('/site/edit-article', { title: 'Older', 'from-revision': first }));
    expect(form.text()).toContain('old revision');
    await visitor.submit(form, { save: '' });
    expect(await visitor.source('Older')).toBe('one');
  });
});
