import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attemptSave, exported } from '../support/operator.js';
import { ALERT, listed, rename, rows, undoLatest } from '../support/pages.js';
import { account, from, signIn, TRUSTING, withSite } from '../support/site.js';

let visitor, moderator, member, wiki;
const dump = [account('Mod', 'moderator'), account('Rogue', 'moderator'), account('Bob')];
withSite({ settings: TRUSTING, dump }, async (...started) => {
  [visitor, wiki] = started;
  [moderator, member] = [await signIn(visitor, 'Mod'), await signIn(visitor, 'Bob', from('192.0.2.200'))];
});

let vandals = 0;
function vandal(address = `10.0.${vandals >> 8}.${vandals++ % 256}`) {
  return Object.assign(visitor.another(from(address)), { name: address });
}
const lines = (...texts) => texts.join('\n\n');
const revert = async ({ name }, fields) =>
  moderator.follow(await moderator.post('/site/revert-author', { name, ...fields }));
const create = (author, title, content) => attemptSave(author, title, content, { base: 0 });
const needingALook = (page) => page.texts('main h2 ~ ul li > a:first-child');

/** The title and text of the article that an address leads to, or its status. */
async function at(title) {
  let page = await visitor.read(title);
  if (page.status === 302) page = await visitor.follow(page);
  return page.status === 200 ? `${page.text('#article-title')}: ${page.text('#article')}` : page.status;
}

describe('titles', () => {
  test('an article comes back to a title where the vandal put spam', async () => {
    const bad = vandal();
    await member.save('SBCL', 'A compiler.');
    await member.save('Linker', '_(SBCL)');
    await rename(bad, 'SBCL', 'junk');
    await create(bad, 'SBCL', 'Spam.');
    expect(needingALook(await moderator.get(`/site/revert-author?name=${bad.name}`))).toEqual([]);
    expect(needingALook(await revert(bad))).toEqual([]);
    expect([await at('SBCL'), await at('junk')]).toEqual(['SBCL: A compiler.', 404]);
    expect((await visitor.read('Linker')).texts('#article a.internal')).toEqual(['SBCL']);
    expect(await visitor.revisions('SBCL (deleted)')).toHaveLength(3);
  });

  test('two articles that were swapped go back', async () => {
    const bad = vandal();
    for (const title of ['Page', 'Petty']) await member.save(title, `${title}.`);
    for (const [title, to] of [
      ['Page', 'Aaa'],
      ['Petty', 'Page'],
      ['Aaa', 'Petty'],
    ])
      await rename(bad, title, to);
    await revert(bad);
    expect([await at('Page'), await at('Petty'), await at('Aaa')]).toEqual([
      'Page: Page.',
      'Petty: Petty.',
      404,
    ]);
  });

  test("a title that somebody else's article has now needs a look", async () => {
    const bad = vandal();
    await member.save('Seat', 'First.');
    await rename(bad, 'Seat', 'Floor');
    await create(member, 'Seat', 'Second.');
    expect(needingALook(await moderator.get(`/site/revert-author?name=${bad.name}`))).toEqual(['Floor']);
    expect(needingALook(await revert(bad))).toEqual(['Floor']);
    expect(await at('Seat')).toBe('Seat: Second.');
  });

  test('an alias that a moderator removed does not come back', async () => {
    const bad = vandal();
    await member.save('Tidy', 'Text.');
    await rename(member, 'Tidy', 'Neat');
    expect((await moderator.post('/site/remove-alias', { alias: 'Neat' })).status).toBe(400);
    await moderator.submit(await moderator.get('/site/rename?article=Neat'), { alias: 'Tidy' });
    await rename(bad, 'Neat', 'Tidy');
    await revert(bad);
    expect([await at('Neat'), await at('Tidy')]).toEqual(['Neat: Text.', 404]);
  });

  test("only a moderator renames onto a deleted article's title, whose history stays", async () => {
    for (const [title, text] of [
      ['Cog', 'Cog.'],
      ['Cogs', 'Cogs.'],
      ['Cogs', ''],
    ])
      await attemptSave(member, title, text);
    expect((await rename(member, 'Cog', 'Cogs')).status).toBe(409);
    await rename(moderator, 'Cog', 'Cogs');
    expect([await at('Cogs'), await at('Cog')]).toEqual(['Cogs: Cog.', 'Cogs: Cog.']);
    expect(listed(await visitor.get('/site/deleted-articles'))).toContain('Cogs (deleted)');
    expect(await visitor.revisions('Cogs (deleted)')).toHaveLength(3);
  });
});

describe('texts', () => {
  test('a buried change goes, and one that a later edit changed needs a look until somebody edits', async () => {
    const bad = vandal();
    for (const [title, later] of [
      ['Buried', lines('spam', 'two', 'three!')],
      ['Tangled', lines('spam!', 'two', 'three')],
    ]) {
      await member.save(title, lines('one', 'two', 'three'));
      await bad.save(title, lines('spam', 'two', 'three'));
      await member.save(title, later);
    }
    const preview = () => moderator.get(`/site/revert-author?name=${bad.name}`);
    expect(needingALook(await preview())).toEqual(['Tangled']);
    expect(needingALook(await revert(bad))).toEqual(['Tangled']);
    expect([await at('Buried'), await at('Tangled')]).toEqual([
      'Buried: one two three!',
      'Tangled: spam! two three',
    ]);
    await member.save('Tangled', 'Mended.');
    expect(needingALook(await preview())).toEqual([]);
  });

  test('the later work of an author who was reverted before does not come back', async () => {
    const [first, second] = [vandal(), vandal()];
    await member.save('Again', 'Good.');
    await first.save('Again', 'Spam.');
    await revert(first);
    await first.save('Again', 'More spam.');
    await second.save('Again', 'Other spam.');
    await revert(second);
    expect(await at('Again')).toBe('Again: Good.');
  });

  test("spam that an editor's undo brought back goes too", async () => {
    const [first, second] = [vandal(), vandal()];
    await member.save('Half', 'Good.');
    await first.save('Half', 'Spam.');
    await second.save('Half', 'Other.');
    await undoLatest(member, 'Half');
    expect(needingALook(await revert(first))).toEqual([]);
    expect(await at('Half')).toBe('Half: Good.');
  });

  test('a range loses its anonymous edits only, and is banned in the same step', async () => {
    await member.save('Ranged', 'a');
    await vandal('192.0.2.1').save('Ranged', lines('spam', 'a'));
    await vandal('192.0.3.1').save('Ranged', lines('spam', 'a', 'b'));
    await revert({ name: '192.0.2.9/24' }, { ban: 't' });
    expect(await at('Ranged')).toBe('Ranged: a b');
    expect((await attemptSave(vandal('192.0.2.3'), 'Ranged', 'More.')).status).toBe(403);
    await moderator.post('/site/unban', { name: '192.0.2.0/24' });
  });

  test("reverting a moderator takes back the moderator's reverts", async () => {
    const good = vandal();
    await member.save('Wronged', 'One.');
    await good.save('Wronged', 'Two.');
    await (await signIn(visitor, 'Rogue')).post('/site/revert-author', { name: good.name });
    expect(await at('Wronged')).toBe('Wronged: One.');
    await revert({ name: 'Rogue' });
    expect(await at('Wronged')).toBe('Wronged: Two.');
  });
});

describe('undoing any one revision', () => {
  const undoChange = async (article, i) =>
    member.post('/site/undo-change', { article, date: (await visitor.revisions(article))[i] });

  test('keeps the later edits, and adds nothing the second time', async () => {
    for (const text of [lines('a', 'b'), lines('A', 'b'), lines('A', 'B')]) await member.save('Steps', text);
    expect([(await undoChange('Steps', 1)).status, (await undoChange('Steps', 2)).status]).toEqual([
      303, 303,
    ]);
    expect([await at('Steps'), (await visitor.revisions('Steps')).length]).toEqual(['Steps: a B', 4]);
  });

  test('gives the editor on a clash', async () => {
    for (const text of ['a', 'b', 'c']) await member.save('Clashing', text);
    const form = await undoChange('Clashing', 1);
    expect([form.status, form.field('content')]).toEqual([409, 'a']);
    await member.submit(form, { save: '' });
    expect(await at('Clashing')).toBe('Clashing: a');
  });

  test('gives back the alias that a rename took', async () => {
    for (const title of ['Owner', 'Thief']) await member.save(title, `${title}.`);
    await rename(member, 'Owner', 'Keeper');
    await rename(visitor, 'Thief', 'Owner');
    await member.save('Owner', 'Edited.');
    await undoChange('Owner', 1);
    expect([await at('Owner'), await at('Thief')]).toEqual(['Keeper: Owner.', 'Thief: Edited.']);
  });
});

describe('a form', () => {
  test('follows its article, when that is renamed and its title reused', async () => {
    await member.save('Moving', 'Mine.');
    const [editor, renaming] = [
      await member.editor('Moving'),
      await member.get('/site/rename?article=Moving'),
    ];
    await rename(visitor, 'Moving', 'Moved');
    await create(visitor, 'Moving', 'A stranger.');
    await member.submit(editor, { content: 'Edited.', save: '' });
    await member.submit(renaming, { 'new-title': 'Settled' });
    expect([await at('Moved'), await at('Moving')]).toEqual(['Settled: Edited.', 'Moving: A stranger.']);
  });

  test.each([
    ['/site/rename?article=Guarded', { 'new-title': 'Unguarded' }],
    ['/site/history?article=Guarded', { undo: 'undo' }],
    ['/site/view-revision?article=Guarded&date=', { base: '' }],
  ])('from %s publishes no address when the login has ended', async (path, fields) => {
    for (const text of ['One.', 'Two.']) await member.save('Guarded', text);
    const before = await visitor.revisions('Guarded');
    const address = path.replace(/date=$/, `date=${before[1]}`);
    const refused = await visitor.submit(await member.get(address), fields);
    expect([refused.status, refused.text(ALERT)]).toEqual([403, expect.stringContaining('login has ended')]);
    for (const page of [refused, await visitor.get(address)])
      expect(page.text()).toContain('address will be shown');
    expect(await visitor.revisions('Guarded')).toEqual(before);
  });
});

test('whatever vandals do, and in whichever order they are reverted, all is as before', async () => {
  const title = fc.constantFrom('A', 'B', 'C', 'Old A', 'Old B', 'Gone', 'X', 'Y');
  const kind = fc.constantFrom('edit', 'append', 'blank', 'create', 'rename', 'rename', 'rename');
  const acts = fc.array(fc.record({ who: fc.nat(2), kind, title, to: title }), {
    minLength: 4,
    maxLength: 14,
  });
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const runs = Number(process.env.TEST_RUNS ?? 25);

  for (const [run, [night, sequence]] of fc
    .sample(fc.tuple(acts, order), { seed: 12, numRuns: runs })
    .entries()) {
    const named = (name) => `${name} ${run}`;
    const look = () =>
      Promise.all(['A', 'B', 'C', 'Old A', 'Old B', 'Gone', 'X', 'Y'].map((name) => at(named(name))));
    for (const name of ['Old A', 'Old B', 'C', 'Gone'])
      await attemptSave(member, named(name), lines(name, 'two', 'three'));
    for (const name of ['A', 'B']) await rename(member, named(`Old ${name}`), named(name));
    await attemptSave(member, named('Gone'), '');
    const before = await look();

    const gang = [vandal(), vandal(), vandal()];
    for (const [i, { who, kind, title, to }] of night.entries()) {
      const [bad, target] = [gang[who], named(title)];
      if (kind === 'rename') await rename(bad, target, named(to));
      else if (kind === 'create') await create(bad, target, `Spam ${i}.`);
      else if (kind === 'append')
        await attemptSave(bad, target, lines(await visitor.source(target), `Spam ${i}.`).slice(-99));
      else await attemptSave(bad, target, kind === 'blank' ? '' : lines(`Spam ${i}.`, 'two', 'three'));
    }
    for (const who of sequence) await revert(gang[who]);

    const story = JSON.stringify({ night, sequence });
    expect(await look(), story).toEqual(before);
    expect(rows(await visitor.history(named('Gone'))).at(-1), story).toContain('Bob');
  }
  await wiki.run(['check']);
  expect((await exported(wiki, '--with-accounts')).some(({ revert }) => revert === 'reverted')).toBe(true);
});
