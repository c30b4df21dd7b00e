import { Readable } from 'node:stream';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, test } from 'vitest';
import { ENDPOINTS } from '../../dist/web/api/endpoints.js';
import { API, apiOf, conformingTo, path, tokenOf } from '../support/api.js';
import { png } from '../support/files.js';
import { account, articles, signIn, times, withSite } from '../support/site.js';

const dump = [
  ...articles({ Lisp: 'A language. *(fish) _(Nowhere) _(cod 1)', Guarded: 'Text.' }),
  ...times(7, (i) => ({ title: `Cod ${i}`, content: 'A haddock. *(Fish) _(Lisp)' })),
  account('Ada'),
  account('Mod', 'moderator'),
];

describe('the API', () => {
  let visitor, moderator, reader, ada, token, document;
  withSite({ dump, settings: { CLIKI_UPLOAD_LIMIT: '0.1' } }, async (served, wiki) => {
    [visitor, moderator, token] = [served, await signIn(served, 'Mod'), await tokenOf(wiki, 'Ada')];
    [reader, ada] = [apiOf(visitor), apiOf(visitor, token)];
    document = (await reader.get('/openapi.json')).json;
    reader.check = ada.check = conformingTo(document);
  });
  const titles = ({ json }) => json.items.map(({ title }) => title);
  const problem = ({ status, json }) => `${status} ${json.code}: ${json.detail}`;

  test('describes every endpoint in a document that a validator accepts', async () => {
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(Object.values(document.paths).flatMap(Object.values)).toHaveLength(ENDPOINTS.length);
    expect((await new Validator().validate({ ...document, info: {} })).valid).toBe(false);
  });

  test('gives an article as its page has it', async () => {
    const { json } = await reader.get('/articles/lisp');
    expect(json).toMatchObject({
      title: 'Lisp',
      content: dump[0].content,
      topics: ['fish'],
      links: ['Cod 1', 'Nowhere'],
    });
    expect((await visitor.read('Lisp')).body).toContain(json.html);
  });

  test.each(['TCP/IP', 'C++ & 100% "so"?#', 'a;b', '%2F', 'revisions', '😀'.repeat(200)])(
    'takes the title %s as one segment',
    async (title) => {
      const { status, json } = await ada.put(path`/articles/${title}`, { content: 'Text.' });
      expect([status, json.title]).toEqual([201, title]);
      expect((await reader.get(path`/articles/${title}/revisions/${json.revision}`)).json.title).toBe(title);
    },
  );

  test('saves, merges and refuses as the form does', async () => {
    const save = (body) => ada.put('/articles/Shared', body);
    const { revision: base } = (await save({ content: 'a\r\n\r\nb', base: 0 })).json;
    expect(await save({ content: 'a\n\nb' })).toMatchObject({
      status: 200,
      json: { revision: base, merged: false },
    });
    await visitor.save('Shared', 'A\n\nb');
    const merged = await save({ content: 'a\n\nB', base });
    expect([merged.status, merged.json.merged, await visitor.source('Shared')]).toEqual([
      200,
      true,
      'A\n\nB',
    ]);
    expect(await save({ content: 'x\n\nb', base })).toMatchObject({
      status: 409,
      json: {
        code: 'edit-conflict',
        revision: merged.json.revision,
        content: 'x\n\nB',
        clashes: [{ line: 1, mine: 'x', theirs: 'A' }],
      },
    });
    expect((await save({ content: 'New.', base: 0 })).status).toBe(409);
    expect((await ada.delete(`/articles/Shared?base=${base}`)).status).toBe(409);
    expect(await visitor.source('Shared')).toBe('A\n\nB');
  });

  test('saves one section', async () => {
    await ada.put('/articles/Long', { content: '<h2>One</h2>\na\n<h2>Two</h2>\nb' });
    await ada.put('/articles/Long', { section: 'one', content: '<h2>One</h2>\nA' });
    expect(await visitor.source('Long')).toBe('<h2>One</h2>\nA\n<h2>Two</h2>\nb');
    expect((await ada.put('/articles/Long', { section: 'three', content: 'x' })).status).toBe(404);
  });

  test('follows an article through a rename, a deletion and its return', async () => {
    await ada.put('/articles/Old', { content: 'Text.' });
    await ada.put('/articles/Linker', { content: '_(Old)' });
    const [{ id }] = [(await reader.get('/articles/Old')).json, await reader.get('/articles/Linker')];
    const renamed = await ada.post('/articles/Old/rename', { title: 'New', summary: 'Better' });
    expect((await reader.get('/articles/Old')).json).toMatchObject({ id, ...renamed.json, author: 'Ada' });
    expect((await reader.get('/articles/Linker')).json.links).toEqual(['New']);
    expect(titles(await reader.get('/articles/Old/backlinks'))).toEqual(['Linker']);
    expect(problem(await ada.post('/articles/New/rename', { title: 'Lisp' }))).toMatch(/^409 conflict/);

    expect((await ada.delete('/articles/Old?summary=Gone')).json.title).toBe('New');
    for (const method of ['get', 'delete'])
      expect(problem(await ada[method]('/articles/New'))).toBe('404 not-found: "New" is deleted.');
    const { items } = (await reader.get('/articles/New/revisions')).json;
    expect(items.map(({ summary, deleted, renamedFrom }) => [summary, deleted, renamedFrom])).toEqual([
      ['Gone', true, null],
      ['Better', false, 'Old'],
      ['', false, null],
    ]);
    expect((await ada.put('/articles/New', { content: 'Back.' })).status).toBe(201);
  });

  test('keeps hidden text, and a withheld title, from the next request on', async () => {
    const { revision: date } = (await ada.put('/articles/Slur', { content: 'Foul.', summary: 'Foul' })).json;
    await ada.put('/articles/Guarded', { content: 'Foul.', summary: 'Foul' });
    const [latest] = (await reader.get('/articles/Guarded/revisions')).json.items;
    const urls = [
      '/articles/Slur',
      '/articles/Slur/revisions',
      '/articles',
      '/search?query=foul',
      '/articles/Guarded',
      '/articles/Guarded/revisions',
      `/articles/Guarded/revisions/${latest.revision}`,
    ];
    const leaks = async () =>
      (await Promise.all(urls.map((url) => reader.get(url)))).map(
        ({ status, json }) => status === 200 && /Foul|Slur/.test(JSON.stringify(json)),
      );
    expect(await leaks()).toEqual(urls.map(() => true));
    await moderator.post('/site/hide-revision', { article: 'Slur', date });
    await moderator.post('/site/hide-revision', { article: 'Guarded', date: latest.revision });
    expect(await leaks()).toEqual(urls.map(() => false));
    expect(problem(await reader.get('/articles/Slur/revisions'))).toBe(
      '404 not-found: There is no article "Slur".',
    );
  });

  test.each([
    '/articles?',
    '/topics?',
    '/topics/FISH?',
    '/articles/Lisp/backlinks?',
    '/search?query=haddock&',
  ])('gives %s in pages that add up to the whole', async (url) => {
    const whole = await reader.get(url);
    const found = [];
    for (let after = ''; after !== null;) {
      const page = await reader.get(`${url}limit=2&after=${after}`);
      expect(page.json.items.length).toBeGreaterThan(0);
      found.push(...titles(page));
      after = page.json.next;
    }
    expect([found, whole.json.next]).toEqual([titles(whole), null]);
  });

  test('says when it has corrected a query', async () => {
    const { json } = await reader.get('/search?query=hadock&limit=1');
    expect([json.corrected, json.items[0].excerpt]).toEqual([
      'haddock',
      expect.stringContaining('A haddock.'),
    ]);
  });

  test('uploads a body, and lists it', async () => {
    const [red, blue] = [await png(9, 9, 'red'), await png(9, 9, 'blue')];
    const url = path`/files/${'a/b c.png'}`;
    const { status, json } = await ada.put(url, red, { 'content-type': 'application/x-www-form-urlencoded' });
    expect([status, json.name, json.type]).toEqual([201, 'a/b c.png', 'image/png']);
    expect(problem(await ada.put(`${url}?replace=false`, blue))).toMatch(/^409 conflict/);
    const replaced = await ada.put(url, blue, { 'content-type': 'image/png' });
    expect([replaced.status, (await reader.get('/files')).json.items]).toEqual([200, [replaced.json]]);
    expect((await visitor.get(new URL(json.url).pathname)).bytes.length).toBe(replaced.json.size);
    expect((await ada.put('/files/data.json', { a: 1 })).status).toBe(201);
    expect(problem(await ada.put('/files/none.txt', ''))).toMatch(/^400 invalid.*empty/);
  });

  test('refuses a file past the limit, whether its length is announced or not', async () => {
    const bytes = Buffer.alloc(200_000, 'a');
    expect(problem(await ada.put('/files/big.txt', bytes))).toMatch(/^413 too-large.*0.1 MiB/);
    const answer = await fetch(`http://127.0.0.1:${visitor.port}${API}/files/big.txt`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${token}` },
      body: Readable.from([bytes, bytes]),
      duplex: 'half',
    });
    expect([answer.status, (await answer.json()).code]).toEqual([413, 'too-large']);
  });

  test('renders and converts for anybody', async () => {
    const { json } = await reader.post(
      '/render',
      { content: '_(Lisp)\n_H(nonesuch)<script>x</script>' },
      { origin: 'http://other.test' },
    );
    expect(json.html).toMatch(/^<p><a href="\/Lisp" class="internal">(?![^]*<script)/);
    expect(json.warnings[0]).toEqual({ line: 2, message: expect.stringContaining('nonesuch') });
    expect((await reader.post('/convert', { from: 'markdown', content: '# A' })).json.content).toMatch(
      /^<h\d>A</,
    );
  });

  const JSON_TYPE = { 'content-type': 'application/json' };
  test.each([
    ['put', '/articles/X', { text: 'a' }, '400 invalid: The field "content" is missing.'],
    ['put', '/articles/X', { content: 'a', bass: 1 }, '400 invalid: The field "bass" is unknown.'],
    ['put', '/articles/X', { content: 1 }, '400 invalid: The field "content" must be string.'],
    ['put', '/articles/X', { content: 'a', base: 1e30 }, '400 invalid: The field "base" must be <='],
    ['put', '/articles/X', { content: '\ud800' }, 'half of a surrogate pair'],
    ['put', '/articles/X', { content: 'a'.repeat(2 ** 20 + 1) }, '413 too-large: An article can hold'],
    [
      'put',
      '/articles/X',
      'content=a',
      '415 wrong-type',
      { 'content-type': 'application/x-www-form-urlencoded' },
    ],
    ['put', '/articles/X', undefined, '415 wrong-type'],
    ['put', '/articles/X', '{"content":', 'not valid JSON', JSON_TYPE],
    ['put', '/articles/X', '', 'must be a JSON object', JSON_TYPE],
    ['put', '/articles/X', `{"a":${'['.repeat(1e5)}`, 'must be a JSON object', JSON_TYPE],
    ['put', '/articles/X', '{"content":"a","__proto__":{}}', '"__proto__" is unknown', JSON_TYPE],
    ['put', '/articles/X', Buffer.from('{"content":"é"}', 'latin1'), 'not encoded in UTF-8', JSON_TYPE],
    ['put', '/articles/site%2Ffile%2Fa.png', { content: 'a' }, '400 invalid: The title'],
    ['post', '/convert', { from: 'rtf', content: '' }, 'must be one of: html, markdown'],
    ['get', '/articles/%E9', undefined, '400 invalid: The address is malformed'],
    ['get', '/articles/a%00', undefined, '400 invalid'],
    ['get', '/articles/TCP/IP', undefined, '404 not-found: The API has nothing'],
    ['get', '', undefined, '404 not-found'],
    ['get', '/articles/?limit=1', undefined, '404 not-found: No address of the API ends in "/".'],
    ['get', '/files/', undefined, '404 not-found: No address of the API ends in "/".'],
    ['put', '/files/a.txt', 'a', '"Content-Type" is no media type', { 'content-type': 'text' }],
    ['post', '/articles/X', undefined, '405 wrong-method: This address takes GET, HEAD, PUT, DELETE'],
    ['get', '/articles?limit=0', undefined, 'The parameter "limit" must be >= 1.'],
    ['get', '/articles?limit=1&limit=2', undefined, 'The parameter "limit" must be integer.'],
    ['get', '/articles?after=nonsense', undefined, 'no position in a list'],
    ['get', `/articles?after=${btoa('[[1,2]]')}`, undefined, 'belongs to another list'],
    ['get', '/articles/Lisp/revisions/x', undefined, 'The parameter "number" must be integer.'],
    ['get', `/articles/Lisp/revisions/${2 ** 50}`, undefined, '404 not-found'],
    ['get', '/search', undefined, 'The parameter "query" is missing.'],
    ['get', `/search?query=${'a'.repeat(201)}`, undefined, 'at most 200 characters'],
  ])('names the fault of bad request %#', async (method, url, body, cause, headers) => {
    const answer = await ada[method](url, body, headers);
    expect([answer.headers['content-type'], problem(answer)]).toEqual([
      'application/problem+json; charset=utf-8',
      expect.stringContaining(cause),
    ]);
  });

  test.each([
    ['put', '/articles/Guarded?base=1', { content: 'a' }, '"base" is unknown. Fields belong in the body.'],
    ['put', '/articles/Guarded', { content: 'a' }, 'no "If-" header', { 'if-match': '"old"' }],
    ['put', '/articles/Guarded', { content: 'a' }, 'no "If-" header', { 'if-none-match': '*' }],
    ['delete', '/articles/Guarded?bass=1', undefined, 'The parameter "bass" is unknown.'],
    ['delete', '/articles/Guarded', { base: 1 }, 'A DELETE takes no body.', { 'content-length': 10 }],
    ['put', '/files/a.txt?replase=false', 'a', 'The parameter "replase" is unknown.'],
    ['put', '/files/a.txt', 'a', 'whole and uncompressed', { 'content-range': 'bytes 0-0/2' }],
    ['put', '/files/a.txt', 'a', 'whole and uncompressed', { 'content-encoding': 'br' }],
    ['put', '/files/a.txt', '--a--', 'bytes alone', { 'content-type': 'multipart/form-data; boundary=a' }],
  ])(
    'changes nothing for write %#, a part of which it would ignore',
    async (method, url, body, cause, headers) => {
      const end = async () => (await reader.get('/changes?limit=1000')).json.next;
      const before = await end();
      expect(problem(await ada[method](url, body, headers))).toContain(cause);
      expect(await end()).toBe(before);
    },
  );

  test('takes an empty object as the body of a DELETE', async () => {
    await ada.put('/articles/Brief', { content: 'Text.' });
    expect((await ada.delete('/articles/Brief', {}, { 'content-length': 2 })).status).toBe(200);
  });

  test('takes JSON with a byte-order mark, and a null character in any text', async () => {
    const body = `\ufeff${JSON.stringify({ content: 'a\0', summary: 'b\0' })}`;
    expect((await ada.put('/articles/Odd', body, JSON_TYPE)).status).toBe(201);
    for (const url of ['/search?query=a%00', `/articles?after=${btoa('[["\\u0000"]]')}`])
      expect((await reader.get(url)).status).toBe(200);
  });

  test.each(['/articles/Lisp', '/search?query=language', `/topics/fish?after=${btoa('[["a"]]')}`])(
    'answers %s with 304 until it changes, to any origin',
    async (url) => {
      const { headers } = await reader.get(url);
      const again = () => reader.get(url, undefined, { 'if-none-match': headers.etag });
      expect(await again()).toMatchObject({ status: 304, headers: { 'access-control-allow-origin': '*' } });
      await ada.put(path`/articles/${`Language ${url.length}`}`, { content: '*(fish)' });
      await ada.put('/articles/Lisp', { content: `${dump[0].content} ${url.length}` });
      expect((await again()).status).toBe(200);
    },
  );

  test("lets another origin's script send a token, and read a problem", async () => {
    const { status, headers } = await reader.options('/articles/Lisp');
    expect([status, headers['access-control-allow-headers']]).toEqual([
      204,
      expect.stringContaining('authorization'),
    ]);
    expect((await reader.get('/articles/None')).headers['access-control-allow-origin']).toBe('*');
  });
});

describe('the API of a private wiki below a path', () => {
  let visitor, stranger, ada, token;
  const settings = { CLIKI_READ_POLICY: 'accounts', CLIKI_BASE_URL: 'https://example.org/wiki/' };
  withSite({ dump, settings }, async (served, wiki) => {
    [visitor, token] = [served, await tokenOf(wiki, 'Ada')];
    [stranger, ada] = [apiOf(served, undefined, '/wiki'), apiOf(served, token, '/wiki')];
  });

  test.each(ENDPOINTS)('wants a token at $method $path', async ({ method, path: template }) => {
    const url = template.replace(':number', '1').replace(/:\w+/, 'Lisp');
    const own = method === 'GET' ? [await ada.get(url)] : [];
    const refused = await stranger[method.toLowerCase()](url);
    expect([refused.status, refused.headers['www-authenticate']]).toEqual([401, 'Bearer']);
    for (const { headers } of [...own, refused])
      expect([headers['cache-control'], headers['access-control-allow-origin']]).toEqual([
        'private, no-cache',
        undefined,
      ]);
  });

  test('gives addresses below the path, and a file to the token', async () => {
    expect((await ada.get('/openapi.json')).json.servers).toEqual([
      { url: `https://example.org/wiki${API}` },
    ]);
    expect((await ada.get('/articles/Lisp')).json.html).toContain('href="/wiki/Cod%201"');
    const { pathname } = new URL((await ada.put('/files/a.txt', 'Secret.')).json.url);
    expect((await visitor.get(pathname, { authorization: `Bearer ${token}` })).body).toBe('Secret.');
    expect((await visitor.get(pathname, { authorization: 'Bearer of-a-proxy' })).status).toBe(403);
  });
});
