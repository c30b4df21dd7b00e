import { describe, expect, test } from 'vitest';
import { ALERT, listed, targets } from '../support/pages.js';
import { articles, withSite } from '../support/site.js';

let visitor;
const dump = [
  ...articles({
    Hunchentoot: 'A *(web) server. See _(Drakma).',
    'Café Noir': 'Black.',
    C: 'A language.',
    'A B': 'Spaced.',
    'X Y': 'Spaced.',
    'X+Y': 'Added.',
    Tarball: '_P(https://example.org/a.tgz) _P(https://example.org/b.tgz)',
  }),
  { title: 'Dated', content: 'Old. *(web)', author: 'Ada', date: '2020-05-01T12:00:00Z' },
];
withSite({ dump, settings: { CLIKI_NAME: 'Parens', CLIKI_DESCRIPTION: 'all about them' } }, (started) => {
  visitor = started;
});

describe('an article', () => {
  test('has its title and nothing but its content where scripts look for them', async () => {
    const page = await visitor.read('hunchentoot');
    expect(page.text('#article-title')).toBe('Hunchentoot');
    expect(page.text('#article')).toBe('A web server. See Drakma.');
    expect(page.one('link[rel="canonical"]').attribs.href).toBe(`${visitor.origin}/Hunchentoot`);
    expect(page.one('meta[name="description"]').attribs.content).toBe('A web server');
  });

  test('links to its history, backlinks, form and feed, and to the form for a new one', async () => {
    expect(targets(await visitor.read('Hunchentoot'), 'a, link[rel="alternate"]')).toEqual(
      expect.arrayContaining([
        '/Hunchentoot',
        '/site/history?article=Hunchentoot',
        '/site/backlinks?article=Hunchentoot',
        '/site/edit-article?title=Hunchentoot',
        '/site/edit-article?create=t',
        '/site/feed/article.atom?title=Hunchentoot',
      ]),
    );
  });

  test('says at its foot when and by whom it was last changed, and names its topics', async () => {
    const page = await visitor.read('Dated');
    expect(page.one('main footer time').attribs.datetime).toBe('2020-05-01T12:00:00Z');
    expect(targets(page, 'main footer a')).toEqual(
      expect.arrayContaining(['/web', '/site/account?name=Ada']),
    );
  });

  test('has a table of contents outside its content from four headings on', async () => {
    const three = '<h2>One</h2><h2>Two</h2><h3>Three</h3>';
    expect(targets(await visitor.save('Headed', three), 'main nav a[href^="#"]')).toEqual([]);
    const page = await visitor.save('Headed', `${three}<h2>One</h2>`);
    const ids = page.all('#article :is(h2, h3)').map(({ attribs }) => `#${attribs.id}`);
    expect(targets(page, 'main nav a[href^="#"]')).toEqual(ids);
    expect(new Set(ids).size).toBe(4);
    expect(page.all('#article nav')).toEqual([]);
  });

  test('gives its source as plain text', async () => {
    const page = await visitor.get('/Hunchentoot?source');
    expect(page.headers['content-type']).toBe('text/plain; charset=utf-8');
    expect(page.body).toBe('A *(web) server. See _(Drakma).');
  });

  test('redirects a download to its first such link, and has none without one', async () => {
    expect((await visitor.get('/Tarball?download')).headers.location).toBe('https://example.org/a.tgz');
    expect((await visitor.get('/C?download')).status).toBe(404);
    expect((await visitor.get('/Nothing?download')).status).toBe(404);
  });
});

describe('an address', () => {
  test.each(['/CAF%C3%89%20NOIR', '/Cafe%CC%81%20Noir', '/%20caf%C3%A9%C2%A0%C2%A0noir%E2%80%8B'])(
    '%s finds the article, which keeps its own spelling',
    async (path) => expect((await visitor.get(path)).text('#article-title')).toBe('Café Noir'),
  );

  test('with pluses leads to the title with spaces, unless an article has the pluses', async () => {
    expect((await visitor.get('/a+b')).headers.location).toBe('/A%20B');
    expect((await visitor.get('/a+b?source')).headers.location).toBe('/A%20B?source');
    expect((await visitor.get('/X+Y')).text('#article')).toBe('Added.');
  });

  test.each(['/C++', '/C%2B%2B', '/+C', '/A++B'])(
    '%s is not taken for a title that lacks the pluses',
    async (path) => {
      const page = await visitor.get(path);
      expect([page.status, page.text('h1')]).toEqual([404, decodeURIComponent(path.slice(1))]);
    },
  );

  test('is decoded once', async () => {
    expect((await visitor.get('/A%2520B')).text('h1')).toBe('A%20B');
  });
});

describe('where there is no article', () => {
  test('the page offers to create one, and suggests near titles', async () => {
    const page = await visitor.read('Hunchentot');
    expect(page.status).toBe(404);
    expect(targets(page)).toEqual(
      expect.arrayContaining(['/site/edit-article?title=Hunchentot', '/Hunchentoot']),
    );
  });

  test('a topic lists its members', async () => {
    const page = await visitor.read('Web');
    expect(page.status).toBe(404);
    expect(listed(page)).toEqual(['Dated', 'Hunchentoot']);
  });

  test('a deleted one links to its history', async () => {
    await visitor.save('Doomed', 'Soon gone.');
    const page = await visitor.save('doomed', '');
    expect([page.status, page.text('h1')]).toEqual([404, 'Doomed']);
    expect(targets(page)).toContain('/site/history?article=Doomed');
    expect((await visitor.get('/Doomed?source')).status).toBe(404);
  });

  test('an address that no article can have says why', async () => {
    expect((await visitor.read('x'.repeat(201))).text(ALERT)).toContain('at most 200 characters');
  });
});

describe('a new wiki', () => {
  test('has its description in the title of its front page', async () => {
    const page = await visitor.get('/');
    expect(page.text('title')).toContain('all about them');
    expect(page.text('#article')).toContain('Welcome to Parens');
    expect((await visitor.read('index')).one('link[rel="canonical"]').attribs.href).toBe(
      `${visitor.origin}/`,
    );
  });

  test.each(['/', '/Nothing', '/site/tools', '/site/history', '/site/nothing'])(
    'has its name, a search box and working links to its main pages on %s',
    async (path) => {
      const page = await visitor.get(path);
      expect(page.text('header')).toMatch(/Parens.*all about them/);
      expect(page.one('form:has([name="query"])').attribs.action).toBe('/site/search');
      for (const target of ['/', '/site/recent-changes', '/Parens', '/site/help', '/site/tools']) {
        expect(targets(page, 'body a')).toContain(target);
        expect((await visitor.get(target)).status).toBe(200);
      }
    },
  );
});
