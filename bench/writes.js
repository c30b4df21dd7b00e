// The processor time of a save and of an imported revision, beside that of another checkout.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { PASSWORD } from '../test/support/wiki.js';
import { generate, seeded } from './generate.js';
import { processorSeconds } from './processor-time.js';
import { createWiki, expected, load, printRow, signIn } from './wiki.js';

/** Few, because the checkouts take turns, and the machine's speed changes within seconds. */
const SAVES_A_TURN = 30;
const TURNS_A_ROUND = 10;
const WARM_UP_TURNS = 20;
const REVISIONS_OF_A_HISTORY = 10;

/** Makes edits that each add a sentence to an article. Every third also adds a link. */
function editorOf(lines) {
  const texts = new Map(lines.map(({ title, content }) => [title, content]));
  const titles = [...texts.keys()].filter((title) => texts.get(title));
  const random = seeded(7);
  const anyTitle = () => titles[Math.floor(random() * titles.length)];
  let count = 0;
  return () => {
    const title = anyTitle();
    const link = ++count % 3 === 0 ? ` See _(${anyTitle()}).` : '';
    texts.set(title, `${texts.get(title)}\n\nThis is remark ${count}.${link}`);
    return { title, content: texts.get(title), summary: `Remark ${count}` };
  };
}

function withHistories(lines) {
  const edits = Array.from({ length: (REVISIONS_OF_A_HISTORY - 1) * lines.length }, editorOf(lines));
  const dateAt = (i) => new Date(Date.UTC(2005, 0) + i * 60_000).toISOString();
  return [...lines, ...edits].map((line, i) => ({ ...line, date: dateAt(i) }));
}

async function wikiOf(checkout, database) {
  const wiki = await createWiki(database);
  if (checkout) wiki.bin = resolve(checkout, 'dist/cli/main.js');
  return wiki;
}

/** An import of one line stands for the command's start, which is set aside. */
async function secondsToImport(checkout, lines, { database }) {
  const seconds = [];
  for (const input of [lines.slice(0, 1), lines]) {
    const wiki = await wikiOf(checkout, database);
    try {
      seconds.push(await processorSeconds({ database }, () => load(wiki, input)));
    } finally {
      await wiki.destroy();
    }
  }
  return (seconds[1] - seconds[0]) / (lines.length - 1);
}

/** Serves the wiki, and returns a function that measures one turn of saves. */
async function startSaving(wiki, lines, { database }) {
  await load(wiki, lines);
  await wiki.addUser('bench');
  const visitor = await wiki.serve();
  const headers = await signIn(visitor, PASSWORD);
  const nextEdit = editorOf(lines);
  async function saveMany() {
    for (let i = 0; i < SAVES_A_TURN; i++) {
      const form = { ...nextEdit(), save: 'Save' };
      await expected(visitor.port, '/site/edit-article', { form, headers, status: 303 });
    }
  }
  for (let i = 0; i < WARM_UP_TURNS; i++) await saveMany();
  return async () => (await processorSeconds({ database, server: visitor.server }, saveMany)) / SAVES_A_TURN;
}

/** Runs the measures in turn, and prints the means. The second is the baseline's, if there is one. */
async function compare(name, measures, turns) {
  const means = measures.map(() => 0);
  for (let turn = 0; turn < turns; turn++)
    for (const [i, measure] of measures.entries()) means[i] += (1000 * (await measure())) / turns;
  const ratio = means.length > 1 ? [means[0] / means[1], 0.5] : [];
  printRow(name, ...[...means, ...ratio].map((value) => value.toFixed(2)));
}

export async function writes(options) {
  const { dump, baseline, database, row, rounds } = options;
  const lines = dump
    ? readFileSync(dump, 'utf8').trim().split('\n').map(JSON.parse)
    : [...new Map([...generate(1_200)].map((line) => [line.title, line])).values()];
  const checkouts = baseline ? [undefined, baseline] : [undefined];
  printRow('Milliseconds of processor time', 'this', ...(baseline ? ['baseline', 'ratio', 'target'] : []));

  const imports = {
    'An imported revision, one to an article': lines,
    'An imported revision, ten to an article': withHistories(lines),
  };
  for (const [name, input] of Object.entries(imports)) {
    const measures = checkouts.map((checkout) => () => secondsToImport(checkout, input, options));
    if (name.includes(row)) await compare(name, measures, rounds);
  }

  if (!'A save'.includes(row)) return;
  const wikis = await Promise.all(checkouts.map((checkout) => wikiOf(checkout, database)));
  try {
    const measures = await Promise.all(wikis.map((wiki) => startSaving(wiki, lines, options)));
    await compare('A save', measures, rounds * TURNS_A_ROUND);
  } finally {
    for (const wiki of wikis) await wiki.destroy();
  }
}
