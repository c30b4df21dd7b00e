import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fc from 'fast-check';
import openapiTS, { astToString } from 'openapi-typescript';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { attemptSave, query, scratchWiki } from '../support/operator.js';
import { rename } from '../support/pages.js';
import { account, from, signIn, TRUSTING } from '../support/site.js';

const SEED = Number(process.env.MIRROR_SEED ?? 1);
const STEPS = Number(process.env.MIRROR_STEPS ?? 150);
const TITLES = ['Alpha', 'Beta/Gamma', 'Δέλτα?', 'Sandbox', '100%'];
const VANDAL = '192.0.2.9';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const apiOf = ({ port }) => `http://127.0.0.1:${port}/site/api/v1`;

/** Compiles the mirror, strictly, against the types of the served openapi.json. */
async function compileMirror(wiki, visitor) {
  const document = JSON.parse((await visitor.get('/site/api/v1/openapi.json')).body);
  wiki.file('api.ts', astToString(await openapiTS(document)));
  wiki.file('package.json', '{ "type": "module" }');
  symlinkSync(pathOf('../../node_modules'), join(wiki.folder, 'node_modules'));
  copyFileSync(pathOf('../fixtures/mirror/mirror.ts'), join(wiki.folder, 'mirror.ts'));
  const program = ts.createProgram([join(wiki.folder, 'mirror.ts')], {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  });
  const faults = ts.getPreEmitDiagnostics(program);
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  program.emit();
  return (await import(pathToFileURL(join(wiki.folder, 'mirror.js')).href)).Mirror;
}

/** What the public may know of the wiki's histories, read from its tables, in the mirror's form. */
async function publicCopies(wiki) {
  const rows = await query(
    wiki,
    `select a.feed_id, a.title, a.withheld, r.number, r.time, r.author, r.summary, r.hidden, r.source, m.withheld_title
      from articles a join revisions r on r.article_id = a.id left join revision_marks m on m.revision_id = r.id`,
  );
  const copies = new Map();
  for (const { feed_id: id, title, withheld, hidden, source, ...row } of rows) {
    const file = title.startsWith('site/file/');
    if (!copies.has(id)) copies.set(id, { title: withheld ? null : title, file, revisions: new Map() });
    copies.get(id).revisions.set(Number(row.number), {
      date: new Date(Number(row.time)).toISOString(),
      author: row.author,
      summary: hidden || withheld || row.withheld_title ? '' : row.summary,
      deleted: source === '',
      hidden: hidden === 1,
      content: hidden || withheld || file ? undefined : source,
    });
  }
  return copies;
}

/** The kinds of change, each with how often it is drawn. A step has two titles and a number that no other has. */
function actsOn(wiki, { editor, vandal, moderator }) {
  async function moderate(page, hidden, { pick }) {
    const rows = await query(
      wiki,
      `select a.title, r.number from revisions r join articles a on a.id = r.article_id
        where r.hidden = ${hidden} and r.starter = 0 order by r.id`,
    );
    const row = rows[pick % rows.length];
    return row && moderator.post(page, { article: row.title, date: row.number });
  }
  const save = (visitor) => (step) =>
    attemptSave(visitor, step.title, `Text ${step.count}.`, { summary: `Step ${step.count}` });
  async function importOld({ title, other, count }) {
    const old = { date: new Date(Date.UTC(2003, 0, count)).toISOString(), summary: 'Old' };
    await wiki.load([
      { ...old, title: `Ancient ${count}`, content: 'Ancient.' },
      { ...old, title: count % 2 ? title : `Old ${other}`, content: `Imported ${count}.` },
    ]);
    return { status: 303 };
  }
  return {
    save: [6, save(editor)],
    vandalize: [2, save(vandal)],
    delete: [2, ({ title }) => attemptSave(editor, title, '')],
    rename: [4, ({ title, other }) => rename(moderator, title, other)],
    renameAway: [2, ({ title, count }) => rename(vandal, title, `Moved ${count}`)],
    revert: [1, () => moderator.post('/site/revert-author', { name: VANDAL })],
    hide: [4, (step) => moderate('/site/hide-revision', 0, step)],
    show: [2, (step) => moderate('/site/show-revision', 1, step)],
    upload: [
      2,
      ({ count }) => moderator.upload('notes.txt', Buffer.from(`Notes ${count}`), { replace: 't' }),
    ],
    purge: [1, () => moderator.post('/site/purge-file', { name: 'notes.txt' })],
    import: [1, importOld],
  };
}

function drawSteps(acts) {
  const names = Object.entries(acts).flatMap(([name, [weight]]) => Array(weight).fill(name));
  const title = fc.constantFrom(...TITLES);
  const step = fc.record({ name: fc.constantFrom(...names), title, other: title, pick: fc.nat() });
  return fc
    .sample(fc.noBias(step), { seed: SEED, numRuns: STEPS })
    .map((each, count) => ({ ...each, count }));
}

test('a generated client mirrors a wiki while two servers and imports change it', async () => {
  const wiki = await scratchWiki(TRUSTING);
  await wiki.load([account('Mod', 'moderator')]);
  const [first, second] = [await wiki.serve(), await wiki.serve()];
  const moderator = await signIn(first, 'Mod');
  const acts = actsOn(wiki, { editor: second, vandal: first.another(from(VANDAL)), moderator });
  const Mirror = await compileMirror(wiki, first);
  const mirror = new Mirror(apiOf(second));
  const catchUp = async (follower, limit) => {
    while ((await follower.pull(limit)) === limit);
    expect(follower.copies).toEqual(await publicCopies(wiki));
  };
  await catchUp(mirror, 3);
  await wiki.load([
    { title: 'Text Formatting', content: 'Ours.', feedId: crypto.randomUUID() },
    { title: 'Home', content: 'Welcome.', aliases: ['index'] },
  ]);

  const steps = drawSteps(acts);
  const done = new Set();
  async function change(queue) {
    for (let step; (step = queue.shift());) {
      const answer = await acts[step.name][1](step);
      expect(answer?.status ?? 0).toBeLessThan(500);
      if (answer?.status === 303) done.add(step.name);
    }
  }
  // The two are also compared on the way, since a later change could cover for one that was missed.
  while (steps.length > 0) {
    const queue = steps.splice(0, 15);
    let isChanging = true;
    const follow = async () => {
      while (isChanging) if ((await mirror.pull(3)) === 0) await sleep(10);
    };
    const changing = Promise.all([change(queue), change(queue)]).finally(() => (isChanging = false));
    await Promise.all([changing, follow()]);
    await catchUp(mirror, 3);
  }
  expect([...done].sort()).toEqual(Object.keys(acts).sort());
  await catchUp(new Mirror(apiOf(first)), 50);
  await wiki.run(['check']);
});
