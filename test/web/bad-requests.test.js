import { connect } from 'node:net';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ROUTES } from '../../src/web/routes.js';
import { ALERT } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const [FIRST, SECOND] = [3_800_000_000, 3_800_000_001];
const dump = [
  { title: 'Page', content: 'One.', number: FIRST },
  { title: 'Page', content: 'Two.', number: SECOND },
  { title: 'Prey', content: 'One.', number: FIRST, author: 'Bob' },
  { title: 'Prey', content: 'Two.', number: SECOND, author: 'Bob' },
  account('Mod', 'moderator'),
  account('Bob'),
];
let visitor, wiki;
withSite({ dump }, (...started) => ([visitor, wiki] = started));

function expectRefusal(page, status, cause) {
  expect([page.status, page.headers['content-type']]).toEqual([status, 'text/html; charset=utf-8']);
  expect(page.text(ALERT)).toContain(cause);
}

async function sendRaw(text) {
  const socket = connect(visitor.port, '127.0.0.1');
  socket.write(text, 'latin1');
  return Buffer.concat(await socket.toArray()).toString();
}

test.each([
  ['/site/history', 400, '"article" is missing'],
  ['/site/history?article=', 400, 'cannot be empty'],
  ['/site/history?article=Page&article=Page', 400, '"article" is given more than once'],
  ['/site/history?article=%FF', 400, '"article" is not encoded in UTF-8'],
  ['/site/history?article=Nothing', 404, 'no article "Nothing"'],
  ['/site/history?article=Page&start=-1', 400, '"start" must be a whole number'],
  ['/site/view-revision?article=Page', 400, '"date" is missing'],
  ['/site/view-revision?article=Page&date=1e3', 400, '"date" must be a whole number'],
  ['/site/view-revision?article=Page&date=99999999999999999999', 400, 'at most 15 digits'],
  ['/site/view-revision?article=Page&date=999999999999999', 404, 'no revision 999999999999999'],
  [`/site/compare-revisions?article=Page&old=${FIRST}`, 400, '"diff" is missing'],
  [`/site/compare-revisions?article=Page&old=5&diff=${FIRST}`, 404, 'no revision 5'],
  ['/site/edit-article', 400, '"title" is missing'],
  ['/site/edit-article?title=Page&from-revision=5', 404, 'no revision 5'],
  ['/site/edit-article?title=Nothing&from-revision=5', 404, 'no article "Nothing"'],
  ['/site/backlinks?article=a%00', 400, 'control characters'],
  ['/site/rename?article=Nothing', 404, 'no article'],
  ['/site/feed/article.atom', 400, '"title" is missing'],
  ['/site/feed/article.atom?title=Nothing', 404, 'no article'],
  ['/site/account?name=', 400, '"name" is empty'],
  ['/site/account?name=No%00body', 404, 'no account or editor'],
  ['/site/search?query=a&start=x', 400, '"start"'],
  ['/site/suggest?kind=__proto__', 400, '"kind" must be one of'],
  ['/site/all-articles?start=1.5', 400, '"start"'],
  ['/site/clhs/constructor', 404, 'not a standard'],
  ['/site/clhs/', 404, 'not a standard'],
  ['/site/HyperSpec/%2E%2E/x', 400, '".."'],
  ['/site/reset-password', 400, '"token" is missing'],
  ['/site/reset-password?token=x', 404, 'expired'],
  ['/sitemap.xml?page=2', 404, 'no page 2'],
  ['/site/', 404, 'no page'],
  ['/site/undo', 405, 'takes POST'],
  ['/static/', 404, 'no such file'],
  ['/100%', 400, 'malformed'],
  ['/%C3%28', 400, 'malformed'],
  ['/site/clhs/%ED%A0%80', 400, 'malformed'],
  ['/a%00b', 400, 'control characters'],
])('GET %s gets a %i page that names the cause', async (path, status, cause) => {
  expectRefusal(await visitor.get(path), status, cause);
});

describe('a request', () => {
  test.each(['POST', 'PUT', 'DELETE', 'PATCH', 'OPTIONS', 'TRACE', 'PROPFIND'])(
    'with the method %s for an article gets a page that says so',
    async (method) => {
      const page = await visitor.request(method, '/Page');
      expectRefusal(page, 405, method);
      expect(page.headers.allow).toBe('GET, HEAD');
    },
  );

  test.each(['application/json', 'text/plain', 'nonsense', ''])(
    'with a body of type %j is refused',
    async (type) => {
      const options = { body: '{"title":', headers: { 'content-type': type } };
      expectRefusal(
        await visitor.request('POST', '/site/edit-article', options),
        415,
        'x-www-form-urlencoded',
      );
    },
  );

  test('with a charset after its type, and characters that a script did not escape, is understood', async () => {
    const headers = { 'content-type': 'Application/X-WWW-Form-Urlencoded; charset=UTF-8' };
    await visitor.request('POST', '/site/edit-article', {
      body: 'title=Raw&content=100% é=è+%2B&save',
      headers,
    });
    expect(await visitor.source('Raw')).toBe('100% é=è +');
  });

  test('in parts saves nothing, wherever it is cut short', async () => {
    const fields = { title: 'Parts', save: 't', content: 'déjà', base: '0' };
    const parts = Object.entries(fields).map(
      ([name, value]) => `--B\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
    );
    const whole = Buffer.from(`${parts.join('')}--B--`);
    const headers = { 'content-type': 'multipart/form-data; boundary=B' };
    const post = (body) => visitor.request('POST', '/site/edit-article', { body, headers });
    for (let length = 0; length < whole.length; length++)
      expect((await post(whole.subarray(0, length))).status, `${length} bytes`).toBe(400);
    expect((await post(whole.subarray(0, -10))).field('content')).toBe('déjà');
    expect((await visitor.read('Parts')).status).toBe(404);
    expect((await post(whole)).status).toBe(303);
    expect(await visitor.source('Parts')).toBe('déjà');
  });

  test('with a text that is not UTF-8 gets the text back', async () => {
    const body = 'title=Latin&content=caf%E9&save=';
    const page = await visitor.request('POST', '/site/edit-article', { body, headers: FORM });
    expectRefusal(page, 400, 'UTF-8');
    expect(page.field('content')).toBe('café');
  });

  test.each([
    ['/site/edit-article', 8 * 1024 * 1024 + 1, '8 MiB'],
    ['/site/login', 64 * 1024 + 1, '64 KiB'],
  ])('to %s of %i bytes is refused unread', async (path, length, limit) => {
    const head = `POST ${path} HTTP/1.1\r\nhost: x\r\ncontent-type: ${FORM['content-type']}\r\ncontent-length: ${length}`;
    expect(await sendRaw(`${head}\r\n\r\n`)).toMatch(new RegExp(`^HTTP/1.1 413 .*text/html.*${limit}`, 's'));
  });

  test.each([
    ['a space in its address', 'GET /a b HTTP/1.1', 400],
    ['an overlong address', `GET /${'a'.repeat(17_000)} HTTP/1.1`, 431],
    ['a star for its address', 'OPTIONS * HTTP/1.1', 404],
    ['a whole URL for its address', 'GET http://wiki.test/Page HTTP/1.1', 200],
    ['a cookie that is none of ours', 'GET /Page HTTP/1.1\r\ncookie: cliki-login=%00%ff; =;;', 200],
  ])('with %s gets a page', async (_, head, status) => {
    const answer = await sendRaw(`${head}\r\nhost: x\r\nconnection: close\r\n\r\n`);
    expect(answer).toMatch(new RegExp(`^HTTP/1.1 ${status} .*text/html`, 's'));
  });
});

const GETS = ROUTES.filter(({ method }) => method === 'GET').map(({ path }) => path);
const QUERY = `?title=Page&article=Page&name=Bob&date=${FIRST}&old=${FIRST}&diff=${SECOND}&query=two`;

test.each(GETS)('HEAD %s answers as GET does, without the body', async (route) => {
  const path = route.replace('*', 'car') + QUERY;
  const [got, head] = [await visitor.get(path), await visitor.request('HEAD', path)];
  expect([head.status, head.headers['content-type'], head.body]).toEqual([
    got.status,
    got.headers['content-type'],
    '',
  ]);
});

test('no GET changes anything, whatever fields it has', async () => {
  const moderator = await signIn(visitor, 'Mod');
  const state = () =>
    Promise.all(['recent-changes', 'moderation-log'].map((page) => moderator.get(`/site/${page}`)));
  const before = await state();
  const fields = `${QUERY}&content=Spam&save=t&undo=t&undo-revision=${SECOND}&new-title=Spam`;
  for (const { path } of ROUTES) await moderator.get(path.replace('*', 'Page') + fields);
  expect((await state()).map(({ body }) => body)).toEqual(before.map(({ body }) => body));
});

test('no mix of fields makes any route fail, or damages the wiki', async () => {
  const odd = fc.oneof(
    fc.constantFrom(
      '',
      '%00',
      '%FF',
      '%',
      '%ED%A0%80',
      '+',
      '-1',
      '0',
      '9'.repeat(15),
      '__proto__',
      '%0D%0Ax:y',
    ),
    fc.constantFrom(
      'x'.repeat(900),
      '%CC%81'.repeat(150),
      '%F0%9D%85%A0'.repeat(80),
      '%27%22%5C',
      '%01%30',
      '::/0x',
    ),
    fc.string({ unit: 'binary', maxLength: 6 }).map(encodeURIComponent),
  );
  const field = (...good) => fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...good) }, odd);
  const [title, number] = [field('Prey', 'prey', 'Quarry'), field(FIRST, SECOND)];
  const fields = fc.record({
    ...{
      title,
      article: title,
      'new-title': title,
      query: field('two', '%22a+b', 'a*'),
      next: field('/Page'),
    },
    ...{
      date: number,
      old: number,
      diff: number,
      base: number,
      'undo-revision': number,
      'from-revision': number,
    },
    ...{
      name: field('Bob', '192.0.2.0/24'),
      content: field('_(Prey)', '*(Quarry)'),
      summary: odd,
      email: odd,
    },
    ...{ start: field(0, 1), page: field(1), token: odd, kind: field('article', 'topic'), question: odd },
  });
  const button = fc.constantFrom(
    'save',
    'save',
    'preview',
    'changes',
    'undo',
    'create',
    'reset-pw',
    'title=again',
  );
  const requests = fc.sample(fc.tuple(fields, button, field('Prey', 'car')), {
    seed: 1984,
    numRuns: 16 * ROUTES.length,
  });

  const moderator = await signIn(visitor, 'Mod');
  for (const [i, [values, pressed, rest]] of requests.entries()) {
    const { method, path } = ROUTES[i % ROUTES.length];
    const sender = i < 4 * ROUTES.length || path === '/site/logout' ? visitor : moderator;
    const form = [...Object.entries(values).map((pair) => pair.join('=')), pressed].join('&');
    const page = await (method === 'GET'
      ? sender.get(`${path.replace('*', rest)}?${form}`)
      : sender.request('POST', path, { body: form, headers: FORM }));
    expect(page.status, `${method} ${path} ${form}`).toBeLessThan(500);
    if (page.status >= 400) expect(page.headers['content-type'], path).toMatch(/^text\/html/);
  }
  expect(visitor.server.printed.stdout).not.toContain('"level":50');
  expect(await wiki.attempt(['check'])).toMatchObject({ status: 0 });
});
