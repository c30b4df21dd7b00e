import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normalizeTitle, titleFault, titleKey } from '../../src/markup/title.js';
import { percentEncode } from '../../src/text.js';
import { ALERT, listed, signedInAs, targets } from '../support/pages.js';
import { withSite } from '../support/site.js';
import { address } from '../support/visitor.js';
import { PASSWORD } from '../support/wiki.js';
import { parseXml } from '../support/xml.js';

const AWKWARD = [
  ...[
    'C++',
    'C#',
    'TCP/IP',
    '100% Lisp',
    'Q&A',
    '.NET',
    'What?',
    'crane.lisp',
    'Closure (computing)',
    'Лисп',
  ],
  ...[
    '__proto__',
    'constructor',
    'site',
    'static',
    '/',
    '//example.org',
    'a/../b',
    '...',
    '%2F',
    '%',
    'a;b=c',
  ],
  ...['*', ':id', '?source', '<b>"\'&amp;', '$&', 'a\\b', 'ΟΔΟΣ', 'İstanbul', '\uffff', '𝔏'.repeat(200)],
  ...['wiki/site/tools', 'wiki/site/recent-changes'],
];
const piece = fc.oneof(
  fc.constantFrom(...'/%+?#&=;.\\"\'<>()|*_ ', '%25', '..', 'site', 'ß', 'e\u0301'),
  fc.string({ unit: 'binary', maxLength: 2 }),
  fc.string({ maxLength: 3 }),
);
const accepted = fc
  .array(piece, { minLength: 1, maxLength: 8 })
  .map((pieces) => normalizeTitle(pieces.join('')))
  .filter((title) => !titleFault(title));
const TITLES = [
  ...new Map(
    [...fc.sample(accepted, { seed: 1960, numRuns: 15 }), ...AWKWARD].map((t) => [titleKey(t), t]),
  ).values(),
];

describe.each([
  ['at the root', ''],
  ['below a path', '/wiki'],
])('%s', (_, base) => {
  let visitor;
  withSite({ settings: { CLIKI_BASE_URL: `http://wiki.test${base}/` } }, (started) => (visitor = started));

  async function open(path) {
    const page = await visitor.get(path);
    expect(page.status, path).toBe(200);
    return page;
  }
  const link = (page, to) => targets(page, 'a, link').find((href) => href.startsWith(`${base}/site/${to}`));

  test.each(TITLES)('the title %j works on every page', async (title) => {
    const path = `${base}/${percentEncode(title)}`;
    const tools = await open(`${base}/site/tools`);
    const absent = await visitor.get(path);
    expect(absent.status).toBe(404);

    const marker = title.replace(/[)|]/g, '\\$&');
    const text = `_(${marker} ) *(${marker} )`;
    const created = await visitor.submit(await open(link(absent, 'edit-article?title')), {
      content: 'Erstwhile',
      save: '',
    });
    expect(created.headers.location).toBe(path);
    await visitor.submit(await open(link(await open(path), 'edit-article?title')), {
      content: text,
      save: '',
    });

    const article = await open(path);
    expect(article.text('#article-title')).toBe(title);
    expect(targets(article, '#article a:not(.new)')).toEqual([path, path]);
    expect((await open(`${path}?source`)).body).toBe(text);
    expect(listed(await open(link(article, 'backlinks')))).toEqual([title, title, title, title]);
    expect((await open(link(article, 'rename'))).field('new-title')).toBe(title);
    expect((await open(link(article, 'login'))).field('next')).toBe(path);
    expect(parseXml((await open(link(article, 'feed/article'))).body).all('entry')).toHaveLength(2);

    const history = await open(link(article, 'history'));
    expect((await open(link(history, 'view-revision'))).text('#article-title')).toBe(title);
    const comparison = await visitor.follow(await visitor.submit(history, { 'undo-revision': '' }));
    expect(comparison.texts('del')).toEqual(['Erstwhile']);
    await visitor.follow(await visitor.submit(history, { undo: 'undo' }));
    expect((await open(`${path}?source`)).body).toBe('Erstwhile');

    expect(targets(await open(address(`${base}/site/search`, { query: title })), 'main ol a')[0]).toBe(path);
    expect(JSON.parse((await open(address(`${base}/site/suggest`, { query: title }))).body)[1]).toContain(
      title,
    );
    expect(targets(await open(`${base}/site/recent-changes`))).toContain(path);
    expect(listed(await open(`${base}/site/all-articles`))).toContain(title);
    expect((await open(`${base}/site/tools`)).body).toBe(tools.body);
  });
});

describe('what people type', () => {
  let visitor;
  withSite({}, (started) => (visitor = started));

  test.each([
    ['', 'cannot be empty'],
    ['\u200b\u00a0', 'cannot be empty'],
    ['x'.repeat(201), 'at most 200'],
    ['a\0b', 'control characters'],
    ['.', 'folders'],
    ['..', 'folders'],
    ...['site/x', 'SITE/', 'static/x', 'robots.txt', 'favicon.ico', 'sitemap.xml'].map((t) => [
      t,
      'itself uses',
    ]),
  ])('is refused as the title %j, with the reason and the text', async (title, reason) => {
    const page = await visitor.post('/site/edit-article', { title, content: 'My work.', save: '' });
    expect([page.status, page.field('content')]).toEqual([400, 'My work.']);
    expect(page.text(ALERT)).toContain(reason);
    expect(page.one('main [name="title"]').attribs.type).not.toBe('hidden');
  });

  test('stays text on every page, as a title, a summary, a name or a query', async () => {
    const typed = `"'></title></textarea><x-typed x-typed=1>&lt;`;
    const member = visitor.another();
    await member.post('/site/do-register', { name: typed, password: PASSWORD });
    const stale = await member.editor(typed);
    await member.save(typed, typed, typed);
    await member.save(typed, `${typed} *(${typed})`, typed);
    const [diff, old] = await member.revisions(typed);

    const fields = {
      title: typed,
      article: typed,
      name: typed,
      query: typed,
      next: `/${typed}`,
      old,
      diff,
      date: old,
    };
    const paths = [
      'edit-article',
      'history',
      'view-revision',
      'compare-revisions',
      'backlinks',
      'rename',
      'account',
    ];
    paths.push('search', 'login', 'register', 'recent-changes', 'all-articles', 'all-topics', 'orphans');
    const pages = [
      await member.read(typed),
      await member.read(`${typed}?`),
      await member.history(`${typed}?`),
      await member.submit(stale, { content: typed, summary: typed, save: '' }),
      await member.submit(stale, { content: typed, summary: typed, base: typed, preview: '' }),
      ...(await Promise.all(paths.map((path) => member.get(address(`/site/${path}`, fields))))),
    ];
    for (const page of pages) {
      expect(page.all('x-typed, [x-typed]'), page.url).toEqual([]);
      expect(signedInAs(page), page.url).toBe(typed);
    }
    const [entry] = parseXml((await member.get('/site/feed/recent-changes.atom')).body).all('entry');
    expect([entry.one('title').text, entry.one('author').one('name').text]).toEqual([
      `${typed}: ${typed}`,
      typed,
    ]);
    expect(entry.one('content').text).not.toContain('<x-typed');
  });
});
