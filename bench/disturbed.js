// Reading at random while something else goes on, as a share of the same reading alone.
import { setTimeout as sleep } from 'node:timers/promises';
import { articlePath } from '../test/support/visitor.js';
import { comparisonPath, revisionPath } from '../test/support/pages.js';
import { PASSWORD } from '../test/support/wiki.js';
import { prepareLoad, SERVER_CORE } from './against-floor.js';
import { seeded } from './generate.js';
import { contentOf } from './throughput.js';
import { createWiki, expected, load, median, pin, printRow, signIn } from './wiki.js';

const REVISIONS = 4;
const FIRST_NUMBER = 3_800_000_000;

/** Gives each article earlier revisions, which lack a line each. */
function withHistory({ title, content }) {
  const lines = content.split('\n');
  return Array.from({ length: REVISIONS }, (_, i) => ({
    title,
    number: FIRST_NUMBER + i,
    content:
      i === REVISIONS - 1 ? content : `${lines.toSpliced(i % lines.length, 1).join('\n')}\nDraft ${i}.`,
  }));
}

export async function disturbed(options) {
  const { seconds, rounds, database } = options;
  const { live } = contentOf(options);
  const wiki = await createWiki(database);
  try {
    await load(wiki, live.flatMap(withHistory));
    await wiki.addUser('bench');
    const visitor = await wiki.serve();
    const signedIn = await signIn(visitor, PASSWORD);
    pin(visitor.server.pid, SERVER_CORE);
    const random = seeded(11);
    const pick = () => live[Math.floor(random() * live.length)];
    const paths = Array.from({ length: 20_000 }, () => articlePath(pick().title));

    async function row(name, target, connections, disturb) {
      if (!name.includes(options.row)) return;
      const read = await prepareLoad(wiki, visitor, { name: 'reading', paths, connections });
      const results = [];
      // The first round warms up, and is not counted.
      for (let round = 0; round <= rounds; round++) {
        const alone = await read(seconds);
        const [beside, other] = await Promise.all([read(seconds), disturb()]);
        if (round > 0) results.push([alone.rate, beside.rate, (100 * beside.rate) / alone.rate, other.rate]);
      }
      const [alone, beside, share, other] = [0, 1, 2, 3].map((i) =>
        median(results.map((result) => result[i])),
      );
      printRow(
        name,
        Math.round(alone),
        Math.round(beside),
        `${share.toFixed(1)}%`,
        `${target}%`,
        other.toFixed(1),
      );
    }

    async function saveAtRandom() {
      const started = performance.now();
      for (let i = 0; i < 5 * seconds; i++) {
        const { title, content } = pick();
        const form = { title, content: `${content}\n\n${Date.now()}`, summary: '', save: 'Save' };
        await Promise.all([
          expected(visitor.port, '/site/edit-article', { form, headers: signedIn, status: 303 }),
          sleep(200),
        ]);
      }
      return { rate: (5_000 * seconds) / (performance.now() - started) };
    }

    printRow('Articles a second, read at random', 'alone', 'beside', 'share', 'target', 'others/s');
    await row('While five random articles a second are saved', database ? 50 : 75, 32, saveAtRandom);

    const crawling = 'On 8 connections, while 32 crawl the history';
    if (!crawling.includes(options.row)) return;
    const history = live.flatMap(({ title }) => [
      ...[0, 1].map((i) => revisionPath(title, FIRST_NUMBER + i)),
      ...[1, 3].map((i) => comparisonPath(title, FIRST_NUMBER, FIRST_NUMBER + i)),
    ]);
    const crawl = await prepareLoad(wiki, visitor, { name: 'crawling', paths: history, connections: 32 });
    await row(crawling, 40, 8, () => crawl(seconds));
  } finally {
    await wiki.destroy();
  }
}
