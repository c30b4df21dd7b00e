import { expect, test } from 'vitest';
import { withSite } from '../support/site.js';

let visitor;
withSite({}, (started) => (visitor = started));

const convert = (from, content) => visitor.post('/site/convert', { from, content });

test('a long text is converted, with the links into this wiki', async () => {
  const answer = await convert(
    'markdown',
    `# Top\n\n${`[it](http://127.0.0.1:${visitor.port}/Guide)\n\n`.repeat(200)}`,
  );
  expect(JSON.parse(answer.body)).toEqual({
    content: `<h1>Top</h1>${'\n\n_(Guide|it)'.repeat(200)}`,
    warnings: [],
  });
});

test('a link leads into this wiki also under the name that the browser has for it', async () => {
  const host = `localhost:${visitor.port}`;
  const fields = { from: 'markdown', content: `[a](http://${host}/A) [b](http://localhost:1/B)` };
  const answer = await visitor.post('/site/convert', fields, { host, origin: `http://${host}` });
  expect(JSON.parse(answer.body).content).toBe('_(a) <a href="http://localhost:1/B">b</a>');
});

test.each([
  ['an unknown format', 'rtf', 'a', 400, /html, markdown/],
  ['deep nesting', 'html', '<div>'.repeat(1000), 400, /100 elements deep/],
  ['too much text', 'html', 'a'.repeat(2 ** 20 + 1), 413, /1 MiB/],
])('%s is refused with the cause', async (_, from, content, status, cause) => {
  const answer = await convert(from, content);
  expect([answer.status, answer.text()]).toEqual([status, expect.stringMatching(cause)]);
});
