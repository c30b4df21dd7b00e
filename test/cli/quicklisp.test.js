import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { distFiles, writeDist } from '../support/dists.js';
import { exported, failureOf, scratchWiki } from '../support/operator.js';

const ASH = { ash: ['ash ash'] };
const TREES = { ...ASH, elm: ['elm elm ash'], oak: ['oak oak ash', 'oak-extra oak-extra oak'] };
const FIRST = distFiles('2023-01-01', TREES);
const SECOND = distFiles('2024-01-01', { ...ASH, oak: TREES.oak }, { oak: '2023-12-01' });

const load = async (wiki, files, ...flags) =>
  (await wiki.run(['quicklisp', writeDist(wiki, files), ...flags])).stdout;
const distOf = async (wiki) => (await exported(wiki, '--with-accounts')).find(({ type }) => type === 'dist');
const libraryOf = async (wiki, name) => (await distOf(wiki)).libraries.find((each) => each.name === name);

test('a newer dist replaces the facts, and keeps repositories and the projects that left', async () => {
  const wiki = await scratchWiki();
  const source = writeDist(
    wiki,
    { 'source.txt': 'git https://github.com/ann/oak.git\n' },
    'checkout/projects/oak',
  );
  expect(await load(wiki, FIRST)).toBe('Loaded Quicklisp 2023-01-01: 3 projects, 0 with a repository.\n');
  expect(await load(wiki, FIRST, '--sources', dirname(source))).toContain('1 with a repository');
  expect(await load(wiki, SECOND)).toContain('Since 2023-01-01, 0 came and 1 left.');
  expect(await libraryOf(wiki, 'oak')).toEqual({
    name: 'oak',
    system: 'oak',
    released: '2023-12-01',
    repository: 'https://github.com/ann/oak',
    systems: ['oak', 'oak-extra'],
    needs: ['ash'],
  });
  await load(wiki, distFiles('2024-06-01', ASH));
  expect(await libraryOf(wiki, 'elm')).toMatchObject({ lastDist: '2023-01-01', needs: ['ash'] });

  wiki.file('checkout/projects/oak/source.txt', 'https https://trees.example/oak.tgz\n');
  await load(wiki, distFiles('2025-01-01', TREES), '--sources', join(source, '../..'));
  expect((await distOf(wiki)).libraries.filter((each) => each.lastDist ?? each.repository)).toEqual([]);
  expect(await exported(wiki)).toEqual([]);
  await wiki.run(['check']);

  expect((await wiki.run(['quicklisp', '--unload'])).stdout).toBe('Unloaded Quicklisp 2025-01-01.\n');
  expect(await distOf(wiki)).toBeUndefined();
  expect(await load(wiki, FIRST)).toContain('3 projects');
});

test("a dist is found from Quicklisp's own folder, and read as Windows saves it", async () => {
  const wiki = await scratchWiki();
  const files = Object.entries(FIRST).map(([name, text]) => [name, `\uFEFF${text.replaceAll('\n', '\r\n')}`]);
  const folder = writeDist(wiki, Object.fromEntries(files), 'quicklisp/dists/quicklisp');
  await wiki.run(['quicklisp', join(folder, '../..')]);
  expect(await libraryOf(wiki, 'elm')).toMatchObject({ needs: ['ash'] });
});

test('a dist that is older, damaged or cut short is refused with the cause, and changes nothing', async () => {
  const wiki = await scratchWiki();
  expect(await failureOf(wiki, ['quicklisp', 'nowhere'])).toContain('There is no folder nowhere');
  expect(existsSync(join(wiki.data, 'cliki.db'))).toBe(false);

  const many = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`z${i}`, [`z${i} z${i}`]]));
  const dates = Object.fromEntries(Object.keys(many).map((name) => [name, '2022-01-01']));
  await load(wiki, distFiles('2023-01-01', { ...TREES, ...many }, dates));
  const before = await distOf(wiki);
  const changed = (name, change) => ({ ...SECOND, [name]: change(SECOND[name]) });
  const withoutLastLine = (text) => text.replace(/.*\n$/, '');
  for (const [files, cause] of [
    [distFiles('2022-01-01', TREES), "older than the wiki's, 2023-01-01"],
    [FIRST, 'with projects that these files lack (z0'],
    [distFiles('2024-01-01', many), 'releases.txt is from an older dist'],
    [
      distFiles('2024-01-01', { oak: [`oak oak ${Object.keys(many).join(' ')}`] }),
      'lack systems that others need',
    ],
    [distFiles('2999-01-01', TREES), 'in the future'],
    [changed('distinfo.txt', (text) => text.replace('quicklisp', 'ultralisp')), 'the dist "ultralisp"'],
    [changed('distinfo.txt', (text) => text.slice(0, -3)), '"2024-01-" is no date'],
    [changed('distinfo.txt', () => FIRST['distinfo.txt']), 'from different dists'],
    [
      changed('releases.txt', withoutLastLine),
      'releases.txt is cut short or from another dist: it lacks oak',
    ],
    [changed('releases.txt', (text) => text.replace('2023-12-01', '2023-02-30')), 'has no date'],
    [changed('releases.txt', () => '<html>\n404\n'), 'holds a web page'],
    [changed('systems.txt', withoutLastLine), 'it lacks the systems of oak/oak-extra.asd'],
    [changed('systems.txt', (text) => text.slice(0, -2)), 'systems.txt is cut short'],
    [changed('systems.txt', (text) => text.replace('oak oak ash', 'oak oak a\0h')), 'is damaged: line 3'],
    [changed('systems.txt', () => ''), 'systems.txt is empty'],
  ])
    expect(await failureOf(wiki, ['quicklisp', writeDist(wiki, files)])).toContain(cause);
  const folder = writeDist(wiki, SECOND);
  expect(await failureOf(wiki, ['quicklisp', folder, '--sources', folder])).toContain('is no checkout');
  expect(await distOf(wiki)).toEqual(before);
});

test('a faithful copy carries the facts, also into a wiki that has loaded the dist already', async () => {
  const [wiki, empty, loaded] = [await scratchWiki(), await scratchWiki(), await scratchWiki()];
  await load(wiki, FIRST);
  await load(wiki, SECOND);
  await load(loaded, SECOND);
  const dist = await distOf(wiki);
  for (const copy of [empty, loaded]) {
    await copy.load([dist]);
    expect(await distOf(copy)).toEqual(dist);
  }
  const importing = (line) => ['import', wiki.file('dist.jsonl', JSON.stringify(line))];
  expect((await wiki.run(importing(dist))).stdout).toContain('libraries: 0 added, 3 unchanged');
  const libraries = [{ ...dist.libraries[0], repository: 'javascript:alert(1)' }];
  expect(await failureOf(wiki, importing({ ...dist, libraries }))).toContain(
    'must be an http:// or https://',
  );
});
