// Requests a second on one core, as a share of what a bare Fastify server does with the same answers.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { serialize } from 'node:v8';
import { articlePath } from '../test/support/visitor.js';
import { PASSWORD } from '../test/support/wiki.js';
import { generate, seeded } from './generate.js';
import { cpuSeconds, createWiki, expected, load, median, pin, printRow, signIn } from './wiki.js';

const [SERVER_CORE, CLIENT_CORE] = [0, 1];
const CONNECTIONS = 32;
/** Several times what the page cache holds, so that asked for in turn, none is ever in it. */
const COPIES = 10_000;
const SET_BY_NODE = ['date', 'connection', 'keep-alive', 'content-length'];

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

function contentOf({ dump, article }) {
  const lines = dump
    ? readFileSync(dump, 'utf8').trim().split('\n').map(JSON.parse)
    : [...generate(1_200, 251)];
  const live = [...new Map(lines.map((line) => [line.title, line])).values()].filter(
    ({ content }) => content,
  );
  const sample = article
    ? { title: basename(article, extname(article)), content: readFileSync(article, 'utf8') }
    : { title: 'Sample', content: live.find(({ content }) => content.length > 3_000).content };
  return { lines, live, sample };
}

async function largestList(port, live) {
  const pages = [];
  for (const { title } of live.filter(({ content }) => content.includes('/('))) {
    const { body } = await expected(port, articlePath(title));
    pages.push({ title, items: body.toString().split('class="internal"').length });
  }
  return pages.sort((a, b) => b.items - a.items)[0].title;
}

/** Words as often as the articles have them, so the common ones are searched for too. Half the queries have two. */
function queriesFrom(live, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  return Array.from({ length: 3_000 }, (_, i) => {
    const words = pick(live)
      .content.replace(/<[^>]*>/g, ' ')
      .match(/[A-Za-z]{3,}/g) ?? ['lisp'];
    return `/site/search?query=${pick(words)}${i % 2 ? `+${pick(words)}` : ''}`;
  });
}

export async function throughput(options) {
  const { lines, live, sample } = contentOf(options);
  const wiki = await createWiki(options.database);
  try {
    await load(wiki, [...lines, sample]);
    await wiki.addUser('bench');
    const visitor = await wiki.serve();
    const { port } = visitor;
    const signedIn = await signIn(visitor, PASSWORD);
    pin(visitor.server.pid, SERVER_CORE);
    const random = seeded(7);
    const one = [articlePath(sample.title)];
    const row = (name, target, paths, extra) =>
      measure(wiki, visitor, { name, target, paths, ...options, ...extra });

    async function saveOften(signal) {
      for (let i = 0; !signal.aborted; i++) {
        const form = {
          title: 'Sandbox',
          content: `${sample.content}\n\n${Date.now()} ${i}`,
          summary: '',
          save: 'Save',
        };
        await Promise.all([
          expected(port, '/site/edit-article', { form, headers: signedIn, status: 303 }),
          sleep(200),
        ]);
      }
    }

    printRow('Requests a second on one core', 'wiki', 'floor', 'share', 'target', 'floor busy');
    const target = (onSqlite, onPostgres) => (options.database ? onPostgres : onSqlite);
    await row('An article, anonymous reader', target(80, 25), one);
    await row('The same, compressed with brotli', target(80, 25), one, {
      headers: { 'accept-encoding': 'gzip, deflate, br' },
    });
    await row('The largest topic page', target(50), [articlePath(await largestList(port, live))]);
    await row('The recent-changes feed', target(50), ['/site/feed/recent-changes.atom']);
    await row('A signed-in reader', target(40), one, { headers: signedIn });
    const atRandom = Array.from({ length: 20_000 }, () =>
      articlePath(live[Math.floor(random() * live.length)].title),
    );
    await row('Articles at random, with five saves a second', target(20), atRandom, { meanwhile: saveOften });
    await row('Search, with varied queries', target(5), queriesFrom(live, random));

    const copies = Array.from({ length: COPIES }, (_, i) => ({ ...sample, title: `${sample.title} ${i}` }));
    await load(wiki, copies);
    await row(
      'An article that no cache holds',
      target(10),
      copies.map(({ title }) => articlePath(title)),
    );
  } finally {
    await wiki.destroy();
  }
}

async function measure(
  wiki,
  { port, server },
  { name, target, paths, headers = {}, meanwhile, seconds, rounds },
) {
  const answers = new Map();
  // A page is compressed once it is asked for again.
  await expected(port, paths[0], { headers });
  for (const path of new Set(paths)) {
    const answer = await expected(port, path, { headers });
    for (const header of SET_BY_NODE) delete answer.headers[header];
    answers.set(path, answer);
  }
  const titleOf = (path) =>
    paths.length === 1 ? '' : /<title>(.*?)<\/title>/.exec(answers.get(path).body)[1];
  const files = [
    wiki.file('paths', paths.map((path) => `${path}\t${titleOf(path)}\n`).join('')),
    wiki.file('body', answers.get(paths[0]).body),
  ];

  const floor = fork(here('floor.js'), [wiki.file('answers', serialize(answers))]);
  try {
    const [floorPort] = await once(floor, 'message');
    pin(floor.pid, SERVER_CORE);
    const results = [];
    // The first round only warms both up.
    for (let round = 0; round <= rounds; round++) {
      const stop = new AbortController();
      const background = meanwhile?.(stop.signal);
      const ours = await wrk(server.pid, port, { files, headers, seconds }).finally(() => stop.abort());
      await background;
      const bare = await wrk(floor.pid, floorPort, { files, headers, seconds });
      if (round > 0)
        results.push({ ours: ours.rate, bare: bare.rate, share: ours.rate / bare.rate, busy: bare.busy });
    }
    const middle = (field) => median(results.map((result) => result[field]));
    const percent = (field) => `${(100 * middle(field)).toFixed(1)}%`;
    printRow(
      name,
      Math.round(middle('ours')),
      Math.round(middle('bare')),
      percent('share'),
      target ? `${target}%` : '',
      percent('busy'),
    );
  } finally {
    floor.kill();
  }
}

/** `busy` is the server's use of its core. Well under 100%, the load generator is what was measured. */
async function wrk(pid, port, { files, headers, seconds }) {
  const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const command = [
    'wrk',
    '-t1',
    `-c${CONNECTIONS}`,
    `-d${seconds}s`,
    ...flags,
    '-s',
    here('check.lua'),
    `http://127.0.0.1:${port}`,
  ];
  const before = cpuSeconds(pid);
  const { stdout } = await promisify(execFile)('taskset', [
    '--cpu-list',
    String(CLIENT_CORE),
    ...command,
    '--',
    ...files,
  ]);
  const { requests, microseconds, failed } = JSON.parse(/^RESULT (.*)/m.exec(stdout)[1]);
  if (failed > 0 || requests === 0)
    throw new Error(`${failed} of ${requests} answers were not the right page`);
  const elapsed = microseconds / 1e6;
  return { rate: requests / elapsed, busy: (cpuSeconds(pid) - before) / elapsed };
}
