import { expect, test } from 'vitest';
import { withSite } from '../support/site.js';

const ROOT = 'https://wiki.example/lisp';
let visitor, page;
withSite({ settings: { CLIKI_BASE_URL: ROOT } }, async (served) => {
  [visitor, page] = [served, await served.get('/lisp/site/api')];
});

const sectionOf = (id) => `section:has([id="api:${id}"])`;

test('it shows every operation of the document, with its parameters and statuses', async () => {
  const { paths } = JSON.parse((await visitor.get(page.one('a[href$="openapi.json"]').attribs.href)).body);
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => ({ ...each, line: `${method.toUpperCase()} ${path}` })),
  );
  expect(page.texts('.ui-api-line')).toEqual(operations.map(({ line }) => line));
  for (const { operationId, parameters = [], responses } of operations) {
    const names = page.texts(`${sectionOf(operationId)} li > :first-child`);
    const statuses = Object.keys(responses).filter((status) => status !== 'default');
    expect(names).toEqual(expect.arrayContaining([...parameters.map(({ name }) => name), ...statuses]));
  }
});

test('it spells out bodies, answers, limits and errors', () => {
  const save = page.text(sectionOf('saveArticle'));
  for (const words of ['needs a token', 'base integer, 0 or more, optional', 'merged boolean'])
    expect(save).toContain(words);
  const files = page.text(sectionOf('listFiles'));
  for (const words of [
    'limit in the query: integer, 1 to 1000, 100 by default',
    'items list of objects',
    'sha256 string',
  ])
    expect(files).toContain(words);
  expect(files).not.toContain('needs a token');
  expect(page.texts('[id="api:errors"] + p + ul code')).toContain('edit-conflict');
  expect(page.text()).not.toMatch(/`|undefined/);
});

test("its examples have the wiki's address, it loads nothing from elsewhere, and Tools leads to it", async () => {
  expect(page.text('pre')).toBe(`curl '${ROOT}/site/api/v1/articles?limit=5'`);
  for (const { attribs } of page.all('[src], link[href]'))
    expect(attribs.src ?? attribs.href).toMatch(/^\/lisp\//);
  expect((await visitor.get('/lisp/site/tools')).text('a[href="/lisp/site/api"]')).toBe('The API');
});
