import { describe, expect, test } from 'vitest';
import { png } from '../../support/files.js';
import { folderOf, read, shownText } from './reading.js';

const PICTURE = await png(2, 2);
const readFiles = (files) => read(folderOf(files));
const kindsIn = ({ items }) => items.filter(({ type }) => type === 'unconverted').map(({ kind }) => kind);

describe('a GitHub wiki', () => {
  const WIKI = {
    '_Sidebar.md': '[[Home]]',
    'Home.md': '# Welcome\n\nHello.',
    'more/Getting-started.md': 'How.\n\n## On Linux?\n\n## On Linux?',
    'Angular.js.md': 'A framework.',
    'images/a b.png': PICTURE,
  };

  test.each([
    ['[[getting started]]', '_(getting started)'],
    ['[[Begin|Getting-started#on-linux-1]]', '_(Getting started#on-linux-2|Begin)'],
    ['[x](Getting started "How")', '_(Getting started|x)'],
    ['[x](Angular.js) [y](Vue.js) [z](Not-written)', '_(Angular.js|x) _(Vue.js|y) _(Not written|z)'],
    ['[x](Home#welcome)', '_(Welcome|x)'],
    [
      '[x](https://github.com/o/r/wiki/Getting-started) [y](https://github.com/o/r/wiki)',
      '_(Getting started|x) _(Welcome|y)',
    ],
    ['[x](https://github.com/o/other/wiki/Home)', '<a href="https://github.com/o/other/wiki/Home">x</a>'],
    [
      '[[x|https://a.example/]] [[1]](https://a.example/)',
      '<a href="https://a.example/">x</a> <a href="https://a.example/">[1]</a>',
    ],
    ['[[/images/a b.png|alt=Plan]]', '<img src="site/file/images/a%20b.png" alt="Plan">'],
    ['`[[a|b]]` [[1, 2]] %%a%% ==b==', '<code>[[a|b]]</code> [[1, 2]] %%a%% ==b=='],
    ['| a |\n|-|\n| [[x|Home]] |', expect.stringContaining('<td>_(Welcome|x)</td>')],
  ])('%j', async (markdown, source) => {
    expect((await readFiles({ ...WIKI, 'A.md': markdown })).sources.A).toEqual(source);
  });

  test('Home is the main page, and the sidebar is no article', async () => {
    const { revisions } = await readFiles({ ...WIKI, 'index.md': 'A list.' });
    expect(Object.fromEntries(revisions.map(({ title, aliases }) => [title, aliases]))).toEqual({
      Welcome: ['index'],
      'Getting started': undefined,
      'Angular.js': undefined,
      'index (index)': undefined,
    });
  });

  test('without a sidebar, its links tell which side the label is on', async () => {
    const { sources } = await readFiles({ 'A.md': '[[x|B c]] [[y|Unwritten]]', 'B-c.md': 'b' });
    expect(sources.A).toBe('_(B c|x) _(Unwritten|y)');
  });
});

describe('a vault', () => {
  const VAULT = {
    '.obsidian/app.json': '{}',
    'deep/er/Note.md': '---\ntitle: Deeper\n---\nFar.',
    'deep/Note.md':
      '---\naliases:\n  - Memo\n---\nFirst. ^b1\n\n## Part one\n\nInside.[^n]\n\n## Two\n\nOut.\n\n[^n]: Aside.',
    'C#.md': 'Sharp.',
    'files/pic.png': PICTURE,
  };

  test.each([
    [
      '[[note]] [[er/Note|x]] [[Memo]] [[C#]] [[Not-yet]]',
      '_(note) _(Deeper|x) _(Note|Memo) _(C#) _(Not-yet)',
    ],
    ['[[Note#Part one|x]] [[Note#^b1|y]]', '_(Note#part-one|x) _(Note#block-b1|y)'],
    ['[[#Own part]]\n## Own part', '<a href="#own-part">Own part</a>\n\n<h2>Own part</h2>'],
    [
      '![[pic.png|200]] ![](pic.png)',
      '<img src="site/file/files/pic.png" alt="" width="200"> <img src="site/file/files/pic.png" alt="">',
    ],
    ['a %%one\n\ntwo%%b `%%c%%`\n\n    %% d %%', 'a b <code>%%c%%</code>\n\n<pre>\n%% d %%\n</pre>'],
    ['==a *b*== if x==1 or y==2', '<mark>a <em>b</em></mark> if x==1 or y==2'],
    ['$a_1*(b)_2$ costs $5 or $6', '<code>$a_1*(b)_2$</code> costs $5 or $6'],
    ['$$\nx_1\n$$', '<pre>\n$$\nx_1\n$$</pre>'],
    ['- [ ] a\n- [x] b', '<ul>\n<li>☐ a</li>\n<li>☑ b</li>\n</ul>'],
    ['---\ntags: [a, "#b c"]\n---\nOn #lisp, not #1.', 'On *(lisp|#lisp), not #1.\n\n*(a) *(b c)'],
  ])('%j', async (markdown, source) => {
    expect((await readFiles({ ...VAULT, 'A.md': markdown })).sources.A).toBe(source);
  });

  test.each([
    ['> [!warning]- Hot\n> Careful.', 'Warning: Hot Careful.'],
    ['!!! note "Hot"\n\n    Careful.\n\nAfter.', 'Note: Hot Careful. After.'],
    [
      'a[^x] b[^y] c[^x] d^[Four.]\n\n[^y]: Two.\n[^x]: One\n\n    more.\n\n[^z]: Unused.',
      'a1 b2 c1 d3 One more. Two. Four. Unused.',
    ],
    ['![[Note#Part one]]', 'Note > Part one Inside.1 Aside.'],
    ['![[Note#^b1]]', 'Note First.'],
    ['a ![[A]]', 'a A'],
  ])('%j reads %j', async (markdown, text) => {
    const { sources } = await readFiles({ ...VAULT, 'A.md': markdown });
    expect(shownText(sources.A.replace('<cite>', '').replace('</cite>', ' ')).replace(/\s+/g, ' ')).toBe(
      text,
    );
  });

  test('a linked block gets an anchor, aliases come along, and the trash stays out', async () => {
    const { sources, revisions } = await readFiles({
      ...VAULT,
      'A.md': '[[Note#^b1]]',
      '.trash/Old.md': 'x',
    });
    expect(sources.Note).toMatch(/^<a name="block-b1"><\/a>First\.\n/);
    expect(revisions.find(({ title }) => title === 'Note').aliases).toEqual(['Memo']);
    expect(sources.Old).toBeUndefined();
  });

  test('what stays as written is reported by its kind', async () => {
    const result = await readFiles({ 'A.md': '{% include a %} $x$ `{% b %}`\n\n```mermaid\na\n```' });
    expect(kindsIn(result).sort()).toEqual(['Liquid tag', 'formula', 'mermaid block']);
  });
});

describe('MDX', () => {
  test.each([
    ['<X>[[A|x]] [[option]]</X> $a <i>b</i>$', '_(A|x) [[option]] $a <i>b</i>$'],
    [
      'import {\n  A,\n} from "a";\nexport const v = "1.*";\n\nIs {v}{/* no */} <Term a={{ b: 1 }}>*it*</Term>.',
      'Is 1.* <em>it</em>.',
    ],
    ['export function F() {\n  const a = 1;\n\n  return <b />;\n}\n\nText.', 'Text.'],
    [
      '<X />\n\n```js\nimport a from "a";\n<Y />\n```\n\n`<Z />` List<String>',
      '<code lang="js">\nimport a from "a";\n<Y />\n</code>\n\n<code><Z /></code> List&lt;String>',
    ],
    [
      '<Tabs>\n  <TabItem value="a" label="One">\n    ```\n    x\n    ```\n  </TabItem>\n  <TabItem value="b">y</TabItem>\n</Tabs>',
      '<b>One</b>\n\n<pre>\nx\n</pre>\n\n<b>b</b> y',
    ],
    [
      ':::tip[Try]\n- a\n:::\nb',
      '<blockquote>\n\n<strong>Tip:</strong> Try\n\n<ul>\n<li>a</li>\n</ul>\n</blockquote>\n\nb',
    ],
    [
      '<Link to="/docs/own-address#id">x</Link> [y](./guide/setup) [z](guide/02-setup.mdx)',
      '_(setup#a-part|x) _(setup|y) _(setup|z)',
    ],
    [
      '<img src={require("@site/static/img/a.png").default} /> ![](/img/a.png)',
      '<img src="site/file/img/a.png"> <img src="site/file/img/a.png" alt="">',
    ],
  ])('%j', async (markdown, source) => {
    const { sources } = await readFiles({
      'docs/A.md': markdown,
      'docs/01-guide/02-setup.mdx': '---\nslug: /own-address\n---\n## A part {#id}',
      'static/img/a.png': PICTURE,
    });
    expect(sources.A).toBe(source);
  });

  test('partials are included with their own links and props, and are no articles', async () => {
    const result = await readFiles({
      'a.mdx':
        'import B from "./parts/b.md";\nimport Gone from "./_gone.md";\n\n<B who="you" />\n\n<Gone /><Chart />',
      'parts/b.md': 'import C from "@site/parts/_c.mdx";\n\n# Title\n\nFor {props.who}: <C />',
      'parts/_c.mdx': 'import B from "./b.md";\n\n[d](../d.md)<B />',
      'd.md': 'd',
    });
    expect(result.sources).toEqual({ Title: 'For you: _(d)', d: 'd' });
    expect(result.notes.join('\n')).toMatch(/would include itself[^]*_gone\.md is not in/);
    expect(kindsIn(result)).toEqual(['MDX component <Chart>']);
  });

  test('a page whose partials multiply without bound is skipped', async () => {
    const part = (n) => `import P from "./_${n + 1}.md";\n\n${'<P />'.repeat(40)}`;
    const { skips } = await readFiles({ 'a.md': part(0), '_1.md': part(1), '_2.md': 'x', 'b.md': 'b' });
    expect(skips).toEqual([expect.stringMatching(/^a\.md: It includes more than 1000 files/)]);
  });
});

test.each(['draft: true', 'published: false', 'publish: false'])(
  'a page with "%s" stays out',
  async (field) => {
    const { sources, skips } = await readFiles({
      'A.md': '---\ndraft: false\npublish: true\n---\n![[Plan]]',
      'Plan.md': `---\n${field}\n---\nUnfinished.`,
    });
    expect(sources).toEqual({ A: '_(Plan)' });
    expect(skips).toEqual([expect.stringContaining(`remove "${field}"`)]);
  },
);

test('a tag that has a label and an address becomes a topic', async () => {
  const { sources } = await readFiles({ 'A.md': '---\ntags: [{label: Guide, permalink: /g}, b]\n---\na' });
  expect(sources.A).toBe('a\n\n*(Guide) *(b)');
});

test("in a vault, a picture's text may end in its width, and a drawing is named by its file", async () => {
  const { sources } = await readFiles({
    '.obsidian/app.json': '{}',
    'A.md': '![Plan|200](a.png)',
    'a.png': PICTURE,
    'Map.md': '---\nexcalidraw-plugin: parsed\n---\n# Text Elements\nNorth',
  });
  expect(Object.keys(sources)).toEqual(['A', 'Map']);
  expect(sources.A).toBe('<img src="site/file/a.png" alt="Plan" width="200">');
});

test.each(['A.md', 'A.mdx'])('the title of fenced code stands above it in %s', async (name) => {
  const { sources } = await readFiles({ [name]: '```js title="src/<a>.js" {1}\nx\n```' });
  expect(shownText(sources.A)).toMatch(/^src\/<a>\.js\s+x$/);
});

test('hidden HTML stays out, unless a script may have shown it or GitHub did', async () => {
  const page = { 'A.md': 'a<span style="display: none">b</span><b hidden>c</b><i id="more" hidden>d</i>' };
  expect(shownText((await readFiles(page)).sources.A)).toBe('ad');
  expect(shownText((await readFiles({ ...page, '_Sidebar.md': 'x' })).sources.A)).toBe('abcd');
});
