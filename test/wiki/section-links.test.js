import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listed, rename, revisionPath, targets, undoLatest } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';
import { address, Page } from '../support/visitor.js';

const LONG = 'long '.repeat(30).trim();
const GUIDE = `Start at _(#Content) or _(Long#heading 1). *(Manuals)
<h2>On Debian</h2><h2>C++</h2><h2>C</h2><h2>Content</h2><h2>On Debian</h2>
<h2>*print-base*</h2><h2>The #1 rule</h2><h2>Установка</h2><a name="Old_Name">Here.</a>`;
const dump = articles({
  Guide: GUIDE,
  Long: times(300, (i) => `<h2>Heading ${i}!</h2>`).join('') + '<a name="Heading 1"></a>',
  'C#': '<h2>Syntax</h2>',
  'Guide#1': 'A title.',
  [LONG]: `<h2>${LONG}</h2>`,
  Hub: '_(guide#content) _(Guide#1) _(Missing#Part) /(Manuals)',
});
let visitor, wiki;
withSite({ dump }, (...started) => ([visitor, wiki] = started));

const preview = async (content, fields) =>
  JSON.parse((await visitor.post('/site/preview', { content, ...fields })).body);
const hrefsIn = (html) => targets(new Page('', {}, Buffer.from(html)), 'a');
const sectionsOf = async (fields) => JSON.parse((await visitor.post('/site/sections', fields)).body).sections;

test.each([
  ['guide#on debian', '/Guide#on-debian'],
  ['Guide #on-debian-2', '/Guide#on-debian-2'],
  ['Guide#ON-DEBIAN-2', '/Guide#on-debian-2'],
  ['Guide#C++', '/Guide#c'],
  ['Guide#C', '/Guide#c-2'],
  ['Guide#Content', '/Guide#content-2'],
  ['Guide#old_name', '/Guide#Old_Name'],
  ['Guide#установка', `/Guide#${encodeURIComponent('установка')}`],
  ['Long#Heading 299!', '/Long#heading-299'],
  [`${LONG}#${LONG}`, `/${encodeURIComponent(LONG)}#${'long-'.repeat(15)}long`],
  ['C##Syntax', '/C%23#syntax'],
  ['Guide#1', '/Guide%231'],
  ['C#', '/C%23'],
  ['C# tips', '/C%23%20tips'],
  ["#'car", '/%23%27car'],
  ['Missing#Part', '/Missing'],
])('_(%s) leads where it says, without a warning', async (typed, href) => {
  const { html, warnings } = await preview(`_(${typed})`);
  expect([hrefsIn(html), warnings]).toEqual([[href], []]);
});

test('the preview warns of a missing section at its line, and knows which article the draft is', async () => {
  const content = '\n<h2>New</h2>_(#New)\n_(Guide#New)\n_(#On Debian)';
  const lines = async (fields) => (await preview(content, fields)).warnings.map(({ line }) => line);
  expect((await preview(content)).warnings).toEqual([
    { line: 3, message: 'The article "Guide" has no section "New".' },
    { line: 4, message: 'This article has no section "On Debian".' },
  ]);
  expect(await lines({ title: 'Guide' })).toEqual([4]);
  expect(await lines({ title: 'Guide', section: 'c' })).toEqual([]);
  expect(await lines({ title: 'Long', section: 'heading-0' })).toEqual([3, 4]);
});

test('each name that the editor is offered leads to a section of its own', async () => {
  const names = await sectionsOf({ title: 'guide' });
  expect(names.join()).toBe('On Debian,C++,C,Content,on-debian-2,print-base,the-1-rule,Установка,Old_Name');
  const { html, warnings } = await preview(names.map((name) => `_(Guide#${name})`).join(' '));
  expect([new Set(hrefsIn(html)).size, warnings]).toEqual([names.length, []]);
  expect(await sectionsOf({ content: '<h2>New</h2>', title: 'C#' })).toEqual(['New', 'Syntax']);
  expect(await sectionsOf({ title: 'Missing' })).toEqual([]);
});

test('links lead to sections from summaries and old revisions, below a base path and in the static site', async () => {
  const hub = [
    '/Guide#content-2',
    '/Guide%231',
    '/Missing',
    '/Guide',
    '/Guide#content-2',
    '/Long#Heading%201',
  ];
  expect(targets(await visitor.read('Hub'), '#article a')).toEqual(hub);
  const [number] = await visitor.revisions('Hub');
  expect(targets(await visitor.get(revisionPath('Hub', number)), '#article a')).toEqual(hub);

  const below = await wiki.serve({ CLIKI_BASE_URL: 'http://wiki.test/w' });
  expect(targets(await below.get('/w/Hub'), '#article a')).toEqual(hub.map((href) => `/w${href}`));

  await wiki.run(['export', 'site', '--format', 'html']);
  const exported = (name) => hrefsIn(readFileSync(join(wiki.folder, 'site', name)));
  expect(exported('hub.html').filter((href) => href.includes('#content'))).toEqual(
    times(2, () => 'guide.html#content-2'),
  );
  expect(exported('guide.html')).toEqual(expect.arrayContaining(['#content-2', 'long.html#Heading%201']));
});

test('backlinks, wanted articles, orphans and the check agree with the page, whatever becomes of the titles', async () => {
  const titles = ['P', 'P#1', 'P#2', 'Q', 'Q#1', '#1', 'R'];
  const links = '_(P#1) _(p#2) _(Q#1) _(#1)';
  await visitor.save('Source', links);
  const title = fc.constantFrom(...titles);
  const acts = fc.tuple(fc.constantFrom('save', 'save', 'delete', 'rename', 'rename', 'undo'), title, title);
  const backlinks = (article) => visitor.get(address('/site/backlinks', { article }));
  const listedIn = async (list) =>
    listed(await visitor.get(`/site/${list}`)).filter((name) => titles.includes(name.toUpperCase()));
  const sorted = (names) => [...new Set(names.map((name) => name.toUpperCase()))].sort();
  const states = new Set();

  for (const [step, [act, one, other]] of fc.sample(acts, { seed: 15, numRuns: 60 }).entries()) {
    if (act === 'rename') await rename(visitor, one, other);
    else if (act === 'undo') await undoLatest(visitor, one);
    else
      await visitor.post('/site/edit-article', {
        title: one,
        content: act === 'save' ? `Text ${step}.` : '',
        save: '',
      });

    const reached = [];
    for (const { attribs } of (await visitor.read('Source')).all('#article a:not([href^="#"])')) {
      const page = await visitor.get(attribs.href.split('#')[0]);
      const name = (page.status === 302 ? await visitor.follow(page) : page).text('#article-title');
      reached.push({ name, isLive: attribs.class === 'internal' });
    }
    const names = sorted(reached.map(({ name }) => name));
    states.add(names.join());
    const label = `step ${step}: ${act} ${one} ${other}`;
    expect(
      listed(await backlinks('Source'))
        .map((name) => name.toUpperCase())
        .sort(),
      label,
    ).toEqual(names);
    for (const name of names) expect(listed(await backlinks(name)), label).toEqual(['Source']);
    expect(sorted(await listedIn('wanted')), label).toEqual(
      sorted(reached.filter(({ isLive }) => !isLive).map(({ name }) => name)),
    );
    expect(sorted(await listedIn('orphans')), label).toEqual(
      sorted(await listedIn('all-articles')).filter((name) => !names.includes(name)),
    );
    if (step % 10 === 9) await wiki.run(['check']);
  }
  expect(states.size).toBeGreaterThan(5);
});
