import { expect, test } from 'vitest';
import { apiOf, conformingTo } from '../support/api.js';
import { distFiles, writeDist } from '../support/dists.js';
import { articles, withSite } from '../support/site.js';

let visitor, wiki, api;
const dump = articles({ Strings: '_Q(str) *(text)', Gone: 'Old. *(text)' });
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  api = apiOf(visitor);
  api.check = conformingTo((await api.get('/openapi.json')).json);
});
const names = async (query) => (await api.get(`/libraries?${query}`)).json.items.map(({ name }) => name);

test('gives no libraries until a dist is loaded, and then what the pages show', async () => {
  expect((await api.get('/libraries')).json).toMatchObject({
    status: 404,
    detail: expect.stringContaining('no Quicklisp dist'),
  });
  expect((await api.get('/articles/Strings')).json.library).toBe(null);

  const projects = { 'c+': ['c+ c+'], 'cl-str': ['str str c+', 'str.test str.test str'] };
  await wiki.run([
    'quicklisp',
    writeDist(wiki, distFiles('2020-01-01', { ...projects, gone: ['gone gone'] })),
  ]);
  await wiki.run([
    'quicklisp',
    writeDist(wiki, distFiles('2021-01-01', projects, { 'cl-str': '2021-01-01' })),
  ]);

  expect((await api.get('/articles/Strings')).json.library).toBe('cl-str');
  expect((await api.get('/libraries/STR')).json).toEqual({
    name: 'cl-str',
    title: 'Strings',
    system: 'str',
    released: '2021-01-01',
    repository: null,
    dependants: 0,
    dist: '2021-01-01',
    left: false,
    systems: ['str', 'str.test'],
    needs: ['c+'],
    neededBy: [],
  });
  expect((await api.get('/libraries/c%2B')).json).toMatchObject({
    title: null,
    dependants: 1,
    neededBy: ['cl-str'],
  });
  expect((await api.get('/libraries/gone')).json).toMatchObject({
    title: 'Gone',
    dist: '2020-01-01',
    left: true,
  });
  expect((await api.get('/libraries/none')).status).toBe(404);

  expect(await names('topic=text&sort=name')).toEqual(['cl-str', 'gone']);
  expect([await names('show=wanted'), await names('show=left')]).toEqual([['c+'], ['gone']]);
  const { next } = (await api.get('/libraries?sort=release&limit=1')).json;
  expect(await names(`sort=release&after=${next}`)).toEqual((await names('sort=release')).slice(1));

  await visitor.save('Strings', '_Q(-) No library.');
  expect((await api.get('/articles/Strings')).json.library).toBe(null);
  expect((await api.get('/libraries/cl-str')).json.title).toBe(null);
});
