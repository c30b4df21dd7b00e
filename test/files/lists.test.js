import { expect, test } from 'vitest';
import { png, sizeOf } from '../support/files.js';
import { listed, rename, rows, targets } from '../support/pages.js';
import { account, articles, signIn, withSite } from '../support/site.js';

const dump = [
  account('Ada'),
  ...articles({
    One: '<img src="site/file/map.png"> <a href="./site/file/MAP.PNG?x#y">a</a> <img src="site/file/Lost%20é.png">',
    Two: '<a href="/site/x/../file/%6Dap.png">a</a> <a href="site/file/lost  e&#x301;.png">b</a>',
    Three: '<code><img src="site/file/100%25.txt"></code> <a href="//example.org/site/file/100%25.txt">a</a>',
  }),
];
let visitor, member;
withSite({ dump }, async (started) => {
  visitor = started;
  member = await signIn(visitor, 'Ada');
  await member.upload('map.png', await png(900, 300));
  await member.upload('100%.txt', 'text');
  await member.upload('Old map.png', await png(30, 20));
});

const list = (parameters) => visitor.get(`/site/files?${new URLSearchParams(parameters)}`);
const notes = async (parameters) => (await list(parameters)).texts('main li .ui-quiet');
const offers = async (query) =>
  JSON.parse((await visitor.get(`/site/files?query=${query}`, { accept: 'application/json' })).bytes);

test('Tools leads to all the files, by name, with thumbnails and their uses in any spelling', async () => {
  expect(targets(await visitor.get('/site/tools'))).toEqual(
    expect.arrayContaining(['/site/files', '/site/upload']),
  );
  const page = await list();
  expect(page.texts('main li [dir]')).toEqual(['100%.txt', 'map.png', 'Old map.png']);
  expect(await notes()).toEqual([
    '4 bytes, unused',
    expect.stringMatching(/KiB, in 2 articles$/),
    expect.any(String),
  ]);
  const thumbnail = await visitor.get(page.all('main img')[0].attribs.src);
  expect(await sizeOf(thumbnail.bytes)).toEqual([240, 80]);
});

test.each([
  [{ query: 'MAP' }, ['map.png', 'Old map.png']],
  [{ query: 'old png' }, ['Old map.png']],
  [{ query: '%' }, ['100%.txt']],
  [{ query: 'site' }, []],
  [{ show: 'unused' }, ['100%.txt', 'Old map.png']],
  [{ show: 'unused', query: 'map' }, ['Old map.png']],
  [{ show: 'missing', query: 'map' }, []],
  [{ start: 2 }, ['Old map.png']],
])('%j lists %j', async (parameters, names) => {
  expect((await list(parameters)).texts('main li [dir]')).toEqual(names);
});

test('an unknown list is refused', async () => {
  expect((await list({ show: 'odd' })).status).toBe(400);
});

test('the picker is offered the newest first, and before those the names that start with its query', async () => {
  expect((await offers('')).map(({ name }) => name)).toEqual(['Old map.png', '100%.txt', 'map.png']);
  expect((await offers('map')).map(({ name }) => name)).toEqual(['map.png', 'Old map.png']);
  expect(await offers('txt')).toEqual([
    { name: '100%.txt', path: 'site/file/100%25.txt', isPicture: false, thumbnail: null, size: 4 },
  ]);
});

test('the missing files follow renames, deletions and uploads', async () => {
  await rename(member, 'One', 'Uno');
  const page = await list({ show: 'missing' });
  expect(rows(page)).toEqual(['Lost é.png in 2 articles Upload']);
  await member.save('Uno', '');
  expect(await notes({ show: 'missing' })).toEqual(['in 1 article']);
  const name = (await member.get(targets(page, 'main li a')[1])).field('name');
  await member.upload('a.png', await png(1, 1), { name });
  expect(listed(await list({ show: 'missing' }))).toEqual([]);
});
