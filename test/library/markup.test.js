import { describe, expect, test } from 'vitest';
import { render } from '../../src/library/markup.js';
import { articlePath } from '../support/visitor.js';
import { articles, withSite } from '../support/site.js';

const MIB = 1024 * 1024;
const hrefs = (source, options) =>
  [...render(source, options).html.matchAll(/(?:href|src)="(.*?)"/g)].map(([, url]) => url);
const among = (texts) => (title) =>
  articles(texts).find((each) => each.title.toLowerCase() === title.toLowerCase());

test('it returns the HTML, and what the source says as plain data', () => {
  expect(render('\n\nA _(Fish) & _(fish|more). *(Sea)\n<h2>Use</h2>\n_H(nonesuch)')).toEqual({
    html: expect.stringContaining('<a href="/Fish" class="internal">Fish</a> &amp;'),
    links: ['Fish'],
    topics: ['Sea'],
    headings: [{ level: 2, id: 'use', text: 'Use' }],
    summary: 'A Fish & more',
    warnings: [{ line: 5, message: expect.stringContaining('nonesuch') }],
  });
  expect(render('')).toEqual({ html: '', links: [], topics: [], headings: [], summary: '', warnings: [] });
});

test('a link to a section counts for its article, unless an article has the whole title', () => {
  const source = '_(Guide#Use) _(guide) _(Issue#1) _(#Own)<h2>Own</h2>';
  expect(render(source)).toMatchObject({ links: ['Guide', 'Issue'], warnings: [] });
  expect(hrefs(source)).toEqual(['/Guide#use', '/Guide', '/Issue#1', '#own']);
  expect(render(source, { article: among({ 'Issue#1': '' }) }).links).toEqual(['Guide', 'Issue#1']);
});

test('it warns of sections and empty topics only where an option has told of them', () => {
  const source = '_(Guide#Gone)\n/(fish)';
  expect(render(source, { article: among({ Guide: undefined }) }).warnings).toEqual([]);
  expect(render(source, { article: among({ Guide: 'Text.' }), members: () => undefined }).warnings).toEqual([
    { line: 1, message: 'The article "Guide" has no section "Gone".' },
    { line: 2, message: expect.stringContaining('"fish" has no articles') },
  ]);
});

test('nesting that a save would refuse is a warning', () => {
  expect(render(`\n${'<div>'.repeat(101)}x`).warnings).toContainEqual({
    line: 2,
    message: expect.stringContaining('line 2 goes deeper'),
  });
});

test('each title is asked for once, and only if the page shows it', () => {
  const asked = [];
  const members = () => [{ title: 'Cod', content: 'Eats _(krill). Not _(hay). *(Fish)' }];
  render('_(Sea) _(sea) *(SEA) /(Fish)', { members, article: (title) => void asked.push(title) });
  expect(asked).toEqual(['Sea', 'krill']);
});

test('an endless topic is cut', () => {
  const { html } = render('/(all)', {
    *members() {
      for (;;) yield { title: 'One' };
    },
  });
  expect(html.match(/<li>/g)).toHaveLength(10_000);
  expect(html).toContain('This list is cut short.');
});

test.each(['https://example.org/wiki', '/wiki/', '..'])('the roots can be %s', (root) => {
  const source = '_(C++) <a href="/site/tools">t</a> <img src="/site/file/a.png"> _H(car)';
  const paths = ['C%2B%2B', 'site/tools', 'site/file/a.png', 'Body/f_car_c.htm'];
  expect(hrefs(source, { root, hyperspecRoot: root }).map((url) => url.split('#')[0])).toEqual(
    paths.map((path) => `${root.replace(/\/$/, '')}/${path}`),
  );
});

test('href says where titles lead', () => {
  const href = (title, exists) => (exists ? `${title}.html` : undefined);
  expect(render('_(guide#Use) _(Gone)', { href, article: among({ Guide: undefined }) }).html).toContain(
    '<a href="Guide.html#use" class="internal">guide#Use</a> <span class="new">Gone</span>',
  );
});

test.each(['javascript:alert(1)', ' JaVa\tScript:x', '\x01javascript:x', 'data:text/html,x', 'vbscript:x'])(
  'the address %j makes no link',
  (address) => {
    expect(hrefs('_(a) _(a#b) *(c) /(d)', { href: () => address, members: () => [{ title: 'e' }] })).toEqual(
      [],
    );
  },
);

test('what options return stays text', () => {
  const bad = '"><b>\ud800';
  const options = {
    article: () => ({ title: bad }),
    members: () => [{ title: bad }],
    root: '/"><b>',
    hyperspecRoot: '/"><b>',
  };
  for (const href of [undefined, () => bad])
    expect(render('_(a) /(b) _H(car) <img src="/c">', { ...options, href }).html).not.toMatch(/<b>|"">/);
});

test.each([
  [[], 'The source must be a string, not undefined.'],
  [[Buffer.from('x')], 'The source must be a string, not bytes.'],
  [['', null], 'The options must be an object, not null.'],
  [['', { exists: () => true }], 'There is no option "exists".'],
  [['', { members: [] }], 'The option members must be a function, not an array.'],
  [['', { root: 'javascript:x' }], 'The option root must be a path'],
  [['', { root: 'https://' }], 'The option root must be a path'],
  [['', { hyperspecRoot: '/clhs?page=' }], 'The option hyperspecRoot must be a path'],
  [['_(a)', { href: () => 1 }], 'The result of the option href must be a string, not a number.'],
  [['_(a)', { article: async () => ({ title: 'a' }) }], 'must be an object with a title, not a promise.'],
  [
    ['_(a)', { article: () => ({ title: 'a', content: 1 }) }],
    'The content of an article from the option article',
  ],
  [['/(a)', { members: () => 'b' }], 'must be a list of articles, not a string.'],
  [['/(a)', { members: () => [{}] }], 'The title of an article from the option members'],
])('%j is refused: %s', (input, message) => {
  expect(() => render(...input)).toThrow(TypeError);
  expect(() => render(...input)).toThrow(message);
});

test("the limit is the wiki's, in bytes", () => {
  const full = 'é'.repeat(MIB / 2);
  expect(render(` ${full}\r\n`).html).toContain(full);
  expect(() => render(`${full}x`)).toThrow(RangeError);
  expect(() => render(`${full}x`)).toThrow('1,048,577 bytes');
  expect(() => render('/(a)', { members: () => [{ title: 'Big', content: `${full}x` }] })).toThrow(
    '"Big" is too large',
  );
});

describe('beside a wiki', () => {
  const texts = {
    Cod: 'A *(fish) of the _(guide#Deep water), unlike _(Trout) or _(#Fins).<h2>Fins</h2>',
    Fish: '/(fish) _(GUIDE#old) _(Guide#none) _(Issue#1) _(Gone#x) <a href="/site/tools">Tools</a> _H(car)',
    Guide:
      '<h2>Deep water</h2><a name="Old"></a><code lang="lisp">(car x)</code><code lang="c">int x;</code>',
    'Issue#1': 'שלום _(cod). *(Fish)',
  };
  let visitor;
  withSite({ dump: articles(texts) }, (ready) => (visitor = ready));

  test.each(Object.keys(texts))('%s has the same HTML', async (title) => {
    const article = among(texts);
    const { html } = render(texts[title], { article, members: () => ['Cod', 'Issue#1'].map(article) });
    expect((await visitor.get(articlePath(title))).body).toContain(`<div id="article">${html}</div>`);
  });
});
