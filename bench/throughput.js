// Requests a second on one core, as a share of what a bare Fastify server does with the same answers.
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { noise } from '../test/support/files.js';
import { articlePath } from '../test/support/visitor.js';
import { PASSWORD } from '../test/support/wiki.js';
import { measure, SERVER_CORE } from './against-floor.js';
import { generate, seeded } from './generate.js';
import { createWiki, expected, load, pin, printRow, signIn, stop } from './wiki.js';

/** Several times what the page cache holds, so that asked for in turn, none is ever in it. */
const COPIES = 10_000;

export function contentOf({ dump, article }) {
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
    const row = (name, target, paths, extra, served = visitor) =>
      name.includes(options.row) && measure(wiki, served, { name, target, paths, ...options, ...extra });

    printRow('Requests a second on one core', 'wiki', 'floor', 'share', 'target', 'floor busy', 'by CPU');
    const target = (onSqlite, onPostgres) => (options.database ? onPostgres : onSqlite);
    const pages = [
      ['An article, anonymous reader', target(80, 25), one],
      ['The largest topic page', target(50), [articlePath(await largestList(port, live))]],
      ['The recent-changes feed', target(50), ['/site/feed/recent-changes.atom']],
    ];
    for (const [name, share, paths] of pages) {
      await row(name, share, paths);
      await row(`${name}, with brotli`, share, paths, {
        headers: { 'accept-encoding': 'gzip, deflate, br' },
      });
    }
    await row('An article through the API', target(50, 50), [`/site/api/v1/articles${one[0]}`]);
    await row('A signed-in reader', target(40), one, { headers: signedIn });
    const member = await wiki.serve({ CLIKI_READ_POLICY: 'accounts' });
    pin(member.server.pid, SERVER_CORE);
    await row('A member of a private wiki', target(40), one, { headers: signedIn }, member);
    await stop(member);
    await visitor.upload('sample.png', await noise(130, 130).png().toBuffer());
    await row('A picture of 50 KB', target(50, 50), ['/site/file/sample.png']);
    await row('Search, with varied queries', target(10, 4), queriesFrom(live, random));

    const uncached = 'An article that no cache holds';
    if (!uncached.includes(options.row)) return;
    const copies = Array.from({ length: COPIES }, (_, i) => ({ ...sample, title: `${sample.title} ${i}` }));
    await load(wiki, copies);
    await row(
      uncached,
      target(10),
      copies.map(({ title }) => articlePath(title)),
    );
  } finally {
    await wiki.destroy();
  }
}
