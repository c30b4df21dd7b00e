import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { failureOf, NEW_PROCESSES, ON_SQLITE, scratchWiki } from '../support/operator.js';
import { TestWiki } from '../support/wiki.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

let unused;
beforeAll(
  async () => (unused = await TestWiki.create({ CLIKI_PORT: '0' }, { ...ON_SQLITE, ...NEW_PROCESSES })),
);
afterAll(() => unused.destroy());

test.each([
  ['--port', '65536', /from 0 to 65535/],
  ['--host', '127.0.0.1:8080', /without a port/],
  ['--host', '', /an address or a host name/],
  ['--base-url', 'example.org/wiki', /http:\/\/ or https:\/\//],
  ['--base-url', 'https://example.org/?a=b', /without a query/],
  ['--trust-proxy', '10.0.0.0/33', /CIDR/],
  ['--hyperspec-url', 'file:///spec', /http:\/\/ or https:\/\//],
  ['--name', 'site/wiki', /title of the About article/],
  ['--edit-policy', 'members', /anyone, accounts, nobody/],
  ['--log-level', 'loud', /info, trace/],
  ['--smtp-url', 'smtp://127.0.0.1', /needs --mail-from/],
  ['--mail-from', 'wiki', /e-mail address/],
])('%s "%s" is refused before anything is made', async (flag, value, cause) => {
  const message = await failureOf(unused, ['serve', flag, value]);
  expect(message).toContain(flag);
  expect(message).toMatch(cause);
  expect(readdirSync(unused.folder)).toEqual([]);
});

test('a bad variable is named', async () => {
  expect(await failureOf(unused, ['serve'], { settings: { CLIKI_CAPTCHA: 'yes' } })).toContain(
    'CLIKI_CAPTCHA',
  );
});

test.each([
  ['--database mysql://me:hunter2@127.0.0.1/wiki', /postgres:\/\//],
  ['--database postgres://127.0.0.1:1/hunter2@127.0.0.1/wiki', /percent-encoded/],
  ['--database postgres://me:a@/hunter2@127.0.0.1/wiki', /percent-encoded/],
  ['--data postgres://me:hunter2@127.0.0.1/wiki', /goes in --database/],
  ['--databse=postgres://me:hunter2@127.0.0.1/wiki', /unknown option/],
  ['--smtp-url http://me:hunter2@127.0.0.1', /smtp:\/\//],
])('%s is refused without printing the password', async (flags, cause) => {
  const message = await failureOf(unused, ['serve', ...flags.split(' ')]);
  expect(message).toMatch(cause);
  expect(message).not.toContain('hunter2');
});

test('a flag wins over its variable, and an empty variable is not set', async () => {
  const wiki = await scratchWiki({ CLIKI_DATABASE: '' }, { ...ON_SQLITE, ...NEW_PROCESSES });
  await wiki.run(['import', '-', '--data', 'elsewhere'], { input: '{"title":"A","content":"a"}' });
  expect(existsSync(`${wiki.folder}/elsewhere/cliki.db`)).toBe(true);
  expect(existsSync(wiki.data)).toBe(false);
});

test("--version is the package's", async () => {
  expect((await unused.run(['--version'])).stdout).toBe(`${JSON.parse(read('package.json')).version}\n`);
});

test('a mistyped command gets a suggestion', async () => {
  expect(await failureOf(unused, ['serv'])).toContain('Did you mean serve?');
});

test.each(['serve', 'import', 'export', 'check', 'user add'])(
  'the manual has every flag of cliki %s',
  async (command) => {
    const flags = (await unused.run([...command.split(' '), '--help'])).stdout.match(/(?<=^ {2})--[\w-]+/gm);
    expect(flags.filter((flag) => !read('docs/commands.md').includes(flag))).toEqual([]);
  },
);
