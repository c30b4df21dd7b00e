import { describe, expect, test } from 'vitest';
import { infoPath } from '../support/files.js';
import { exported, failureOf, asLines, scratchWiki } from '../support/operator.js';
import { ALERT, rename, targets, undoLatest } from '../support/pages.js';
import { account, articles, from, signIn, TRUSTING, withSite } from '../support/site.js';

const dump = [
  account('Mod', 'moderator'),
  account('Ada'),
  ...articles({ Imported: 'Old text.', Oak: '*(tree)' }),
];
let visitor, moderator, ada, wiki;
withSite({ dump, settings: TRUSTING }, async (started, served) => {
  [visitor, wiki] = [started, served];
  [moderator, ada] = await Promise.all(['Mod', 'Ada'].map((name) => signIn(started, name)));
});

/** A member who watches these titles, and no others. */
async function watcherOf(...titles) {
  for (const { attribs } of (await ada.get('/site/watches')).all('main li [name="article"]'))
    await ada.post('/site/unwatch', { article: attribs.value });
  for (const article of titles) expect((await ada.post('/site/watch', { article })).status).toBe(303);
  return ada;
}
const summaries = async (member, which = 'li') =>
  (await member.get('/site/watchlist')).texts(`main ${which} .ui-summary`);
const watched = async (member) => (await member.get('/site/watches')).texts('main li a');
const control = (page) => page.texts('.ui-watch button')[0];

test('the control on a cached page follows the watch, and strangers get none', async () => {
  const member = await watcherOf();
  expect(control(await visitor.read('Oak'))).toBeUndefined();
  expect((await visitor.post('/site/watch', { article: 'Oak' })).status).toBe(403);
  for (const label of ['Watch', 'Unwatch', 'Watch']) {
    const page = await member.read('Oak');
    expect(control(page)).toBe(label);
    expect((await member.submit(page, { article: 'Oak' })).headers.location).toBe('/Oak');
  }
  expect(control(await moderator.read('Oak'))).toBe('Watch');
});

test('a title that no article can have is refused, and comes back in the form', async () => {
  const page = await (await watcherOf()).post('/site/watch', { article: 'site/x', from: 'watches' });
  expect([page.status, page.field('article')]).toEqual([400, 'site/x']);
  expect(page.text(ALERT)).toContain('site/');
});

test('missing articles and files can be watched, and imports are not listed', async () => {
  const member = await watcherOf('Imported', 'later', 'LATER', 'site/file/plan.txt');
  expect(control(await member.read('Later'))).toBe('Unwatch');
  expect(control(await member.get(infoPath('plan.txt')))).toBe('Unwatch');
  await visitor.save('Later', 'Text.', 'made');
  await moderator.upload('plan.txt', 'Plan.', { summary: 'uploaded' });
  expect(control(await member.get(infoPath('plan.txt')))).toBe('Unwatch');
  expect(await summaries(member)).toEqual(['uploaded', 'made']);
  expect(await watched(member)).toEqual(['Imported', 'Later', 'plan.txt']);
});

test('a topic covers its members from joining to leaving, also under a new title', async () => {
  const member = await watcherOf('fish');
  await visitor.save('Cod', '*(Fish)', 'joins');
  await visitor.save('Cod', 'No topic.', 'leaves');
  await visitor.save('Cod', 'Still none.', 'outside');
  await visitor.save('Fish', 'They swim.', 'topic');
  await rename(moderator, 'Fish', 'Fishes');
  await visitor.save('Eel', '*(Fish)', 'by the alias');
  await visitor.save('Eel', '', 'deleted');
  expect(await summaries(member)).toEqual(['deleted', 'by the alias', '', 'topic', 'leaves', 'joins']);
  await member.post('/site/unwatch', { article: 'Fish' });
  expect(await summaries(member)).toEqual([]);
});

describe('a watch', () => {
  test('follows a rename and its undo, and ignores a new article under the old title', async () => {
    const member = await watcherOf('First');
    await visitor.save('First', 'Text.');
    await rename(moderator, 'First', 'Second');
    expect(control(await member.read('Second'))).toBe('Unwatch');
    await rename(moderator, 'Second', 'Third');
    await undoLatest(moderator, 'Third');
    await visitor.post('/site/edit-article', { title: 'First', content: 'New.', base: 0, save: 't' });
    expect(await watched(member)).toEqual(['Second']);
    expect(control(await member.read('First'))).toBe('Watch');
  });

  test('on a missing title follows the article that a rename has brought there, even without the alias', async () => {
    const member = await watcherOf('Wanted');
    await visitor.save('Sketch', 'Text.');
    await rename(moderator, 'Sketch', 'Wanted');
    await rename(moderator, 'Wanted', 'Final');
    expect(await watched(member)).toEqual(['Final']);
    await moderator.post('/site/remove-alias', { article: 'Final', alias: 'Wanted' });
    expect(await watched(member)).toEqual(['Final', 'Wanted']);
  });

  test('stays with its article through a swap and the revert of that', async () => {
    for (const title of ['Left', 'Right']) await visitor.save(title, `${title}.`);
    const [member, vandal] = [await watcherOf('Left', 'Unwritten'), visitor.another(from('192.0.2.9'))];
    for (const [from, to] of [
      ['Left', 'Unwritten'],
      ['Right', 'Left'],
      ['Unwritten', 'Right'],
    ])
      await rename(vandal, from, to);
    expect(await watched(member)).toEqual(['Right']);
    await moderator.post('/site/revert-author', { name: '192.0.2.9' });
    expect(await watched(member)).toEqual(['Left', 'Unwritten']);
  });

  test('stays with the title of a deleted article that makes room', async () => {
    for (const text of ['Text.', '']) await visitor.save('Room', text);
    const member = await watcherOf('Room');
    await visitor.save('Lodger', 'Text.');
    await rename(moderator, 'Lodger', 'Room');
    expect(await watched(member)).toEqual(['Room']);
    expect(control(await member.read('Room'))).toBe('Unwatch');
  });

  test('tells nothing of a withheld article, and can still be ended', async () => {
    await visitor.save('Plain', 'Spam.');
    const member = await watcherOf('Plain');
    await rename(moderator, 'Plain', 'Secretname');
    const date = (await moderator.revisions('Secretname')).at(-1);
    await moderator.post('/site/hide-revision', { article: 'Secretname', date });
    expect([await watched(member), await summaries(member)]).toEqual([['Plain'], []]);
    expect((await member.post('/site/unwatch', { article: 'Plain' })).headers.location).toBe('/Plain');
    expect(await watched(member)).toEqual([]);
  });
});

test("others' later changes are unseen until the button is pressed, which covers only what was shown", async () => {
  await visitor.save('Marks', 'One.', 'before');
  const member = await watcherOf('Marks');
  await member.save('Marks', 'Two.', 'own');
  await visitor.save('Marks', 'Three.', 'shown');
  await member.read('Marks');
  const page = await member.get('/site/watchlist');
  expect(await summaries(member, '.ui-fresh')).toEqual(['shown']);
  await visitor.save('Marks', 'Four.', 'meanwhile');
  await member.submit(page, { until: page.field('until') });
  expect(await summaries(member, '.ui-fresh')).toEqual(['meanwhile']);
});

test("the editor's box survives a preview and a conflict, and a script's save leaves the watch alone", async () => {
  await visitor.save('Boxed', 'One.');
  const member = await watcherOf();
  const isTicked = (page) => page.all('[name="watch"][checked]').length === 1;
  const form = await member.editor('Boxed');
  expect([isTicked(form), (await visitor.editor('Boxed')).all('[name="watch"]')]).toEqual([false, []]);
  const preview = await member.submit(form, { content: 'Mine.', watch: 't', preview: 't' });
  await visitor.save('Boxed', 'Theirs.');
  const conflict = await member.submit(preview, { save: 't' });
  expect([isTicked(preview), conflict.status, isTicked(conflict), await watched(member)]).toEqual([
    true,
    409,
    true,
    [],
  ]);
  await member.post('/site/edit-article', { title: 'Boxed', content: 'Mine.', watch: 't', save: 't' });
  await member.save('Boxed', 'By a script.');
  const again = await member.editor('Boxed');
  expect(isTicked(again)).toBe(true);
  await member.post('/site/edit-article', {
    title: 'Boxed',
    content: 'Last.',
    watched: again.field('watched'),
    save: 't',
  });
  expect(await watched(member)).toEqual([]);
});

test('the feed needs its secret, and follows changes and watches', async () => {
  const member = await watcherOf('Fed');
  const feed = targets(await member.get('/site/watchlist')).find((href) => href.includes('.atom'));
  expect((await member.get('/site/preferences')).body).toContain(feed);
  expect((await visitor.get(feed)).body).not.toContain('<entry>');
  await visitor.save('Fed', 'Fodder.', 'for the feed');
  const page = await visitor.get(feed);
  expect(page.body).toMatch(/Fed: for the feed[^]*Fodder/);
  expect(page.headers['cache-control']).toContain('private');
  await member.post('/site/unwatch', { article: 'Fed' });
  expect((await visitor.get(feed)).body).not.toContain('<entry>');
  for (const query of ['', '?token=0123456789abcdef'])
    expect((await visitor.get(`/site/feed/watchlist.atom${query}`)).status).toBe(403);
});

test('a faithful dump moves watches, choices and links that stop mail, and the public one has none', async () => {
  const member = await watcherOf('bird');
  for (const text of ['*(bird)', 'Flown.']) await visitor.save('Owl', text, text);
  await member.post('/site/choose-mail', { mail: 'daily' });
  const ofWatching = (lines) => lines.filter(({ type }) => type?.startsWith('watch'));
  expect(ofWatching(await exported(wiki))).toEqual([]);

  const [lines, copy] = [await exported(wiki, '--with-accounts'), await scratchWiki()];
  for (let i = 0; i < 2; i++) await copy.load(lines);
  expect(ofWatching(await exported(copy, '--with-accounts'))).toEqual(ofWatching(lines));
  const [stranger, name] = [await copy.serve(), 'Ada'];
  expect(await summaries(await signIn(stranger, name), '.ui-fresh')).toEqual(['Flown.', '*(bird)']);
  const { token, mail } = lines.find((line) => line.type === 'watcher' && line.account === name);
  expect([mail, (await stranger.post(`/site/unsubscribe?token=${token}`)).status]).toEqual(['daily', 200]);
  const input = asLines([{ type: 'watcher', account: name, mail: 'hourly' }]);
  expect(await failureOf(copy, ['import', '-'], { input })).toMatch(/line 1: "mail" is "hourly"/);
});
