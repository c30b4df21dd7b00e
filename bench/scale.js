// The time of each page on a large wiki, against that on one a hundredth of its size.
import { address, articlePath } from '../test/support/visitor.js';
import { PASSWORD } from '../test/support/wiki.js';
import {
  COMMON_PHRASE,
  COMMONEST_WORD,
  LARGEST_TOPIC,
  MOST_LINKED,
  MOST_REVISED,
  sampleText,
  titleAt,
} from './generate.js';
import { generatedWiki } from './generated-wiki.js';
import { expected, median, printRow, residentMegabytes, signIn, stop, timed } from './wiki.js';

const ROUNDS = 200;
const STARTS = 5;
const SAMPLE = sampleText();

const tool = (page, heading) => [heading, `/site/${page}`, heading];

/** Each page's name, its path, and a text that it must hold. */
const pagesOf = (articles) => [
  ['Reading', '/Sample', 'Sample'],
  ['History of the most revised', address('/site/history', { article: MOST_REVISED }), 'name="old"'],
  ['Backlinks of the most linked', address('/site/backlinks', { article: MOST_LINKED }), 'class="internal"'],
  tool('recent-changes', 'Recent changes'),
  tool('all-articles', 'All articles'),
  tool('all-topics', 'All topics'),
  tool('uncategorized', 'Uncategorized articles'),
  tool('wanted', 'Wanted articles'),
  tool('orphans', 'Orphans'),
  tool('deleted-articles', 'Deleted articles'),
  tool('blacklist', 'Blacklist'),
  ['A random article', '/site/random', '', 302],
  ['Title suggestions', '/site/suggest?query=cl-', '"cl-'],
  ['Near titles of a missing article', articlePath(`${titleAt(300)}x`), titleAt(300), 404],
  [
    'All articles, nine tenths of the way in',
    `/site/all-articles?start=${0.9 * articles}`,
    'class="internal"',
  ],
  ['Search for the commonest word', address('/site/search', { query: COMMONEST_WORD }), '<mark>'],
  ['Search for a phrase of common words', address('/site/search', { query: COMMON_PHRASE }), '<mark>'],
  ['The largest topic list', articlePath(LARGEST_TOPIC), '<li>'],
];

async function prepare(articles, options) {
  const wiki = await generatedWiki(articles, options);
  const starts = [];
  let visitor;
  while (starts.length < STARTS) {
    if (visitor) await stop(visitor);
    const start = performance.now();
    visitor = await wiki.serve();
    await expected(visitor.port, '/');
    starts.push(performance.now() - start);
  }
  const startMs = median(starts);
  return { wiki, visitor, articles, startMs, headers: await signIn(visitor, PASSWORD), times: new Map() };
}

/** The save outdates the cache, so every page after it is made afresh. */
async function round({ visitor: { port }, headers, articles, times }, number) {
  const note = (name, { ms }) => times.set(name, [...(times.get(name) ?? []), ms]);
  const content = `${SAMPLE} _(${MOST_LINKED}) _(${titleAt(number)}) *(${titleAt(40)})`;
  note(
    'Saving',
    await expected(port, '/site/edit-article', {
      form: { title: 'Sample', content, save: 'Save' },
      headers,
      status: 303,
    }),
  );
  for (const [name, path, text, status] of pagesOf(articles))
    note(name, await expected(port, path, { text, status }));
}

async function crawl({ visitor, articles }) {
  let [next, found] = [0, 0];
  const reader = async () => {
    while (next < articles - 3) {
      const { status } = await timed(visitor.port, articlePath(titleAt(next++)), {
        headers: { 'accept-encoding': 'br' },
      });
      if (status === 200) found++;
      else if (status !== 404) throw new Error(`The crawl met a ${status}`);
    }
  };
  await Promise.all(Array.from({ length: 8 }, reader));
  if (found < 0.95 * articles) throw new Error(`The crawl found only ${found} articles`);
}

export async function scale(options) {
  const wikis = [];
  try {
    for (const size of [options.articles / 100, options.articles]) wikis.push(await prepare(size, options));
    const [small, large] = wikis;
    for (let number = 0; number < ROUNDS; number++) for (const each of wikis) await round(each, number);

    printRow('Milliseconds, made afresh, by number of articles', small.articles, large.articles, 'ratio');
    for (const [name, times] of small.times) {
      const [few, many] = [median(times), median(large.times.get(name))];
      printRow(name, few.toFixed(2), many.toFixed(2), (many / few).toFixed(2));
    }
    printRow('Start to first answer', Math.round(small.startMs), Math.round(large.startMs));
    for (const each of wikis) await crawl(each);
    printRow(
      'Resident MB after all that and a whole crawl',
      ...wikis.map(({ visitor }) => Math.round(residentMegabytes(visitor.server.pid))),
    );
  } finally {
    for (const { wiki } of wikis) await wiki.destroy();
  }
}
