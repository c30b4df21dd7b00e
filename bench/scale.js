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
const LAST_PAGE = 'All articles, the last full page by its links';

const tool = (page, heading) => [heading, `/site/${page}`, heading];

/** Each page's name, its path, and a text that it must hold. */
const pagesOf = (lastPage) => [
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
  [LAST_PAGE, lastPage, 'class="internal"'],
  ['Search for the commonest word', address('/site/search', { query: COMMONEST_WORD }), '<mark>'],
  ['Search for a phrase of common words', address('/site/search', { query: COMMON_PHRASE }), '<mark>'],
  ['Search, correcting a common word', address('/site/search', { query: 'langauge' }), 'ui-corrected'],
  [
    'Search, correcting two words',
    address('/site/search', { query: 'compilre implemnetation' }),
    'ui-corrected',
  ],
  ['Search, completing a word', address('/site/search', { query: 'implem' }), 'ui-corrected'],
  ['The largest topic list', articlePath(LARGEST_TOPIC), '<li>'],
];

/** Follows the links of All articles to the end. The very last page may be short, which would flatter it. */
async function lastFullPage(port) {
  let [previous, path] = [undefined, '/site/all-articles'];
  for (;;) {
    const [, next] = /<a rel="next" href="([^"]+)"/.exec((await expected(port, path)).body) ?? [];
    if (!next) return previous ?? path;
    [previous, path] = [path, next.replaceAll('&amp;', '&')];
  }
}

async function prepare(articles, options) {
  const wiki = await generatedWiki(articles, options);
  await wiki.run(['user', 'role', 'bench', 'moderator']);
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
  const [headers, lastPage] = [await signIn(visitor, PASSWORD), await lastFullPage(visitor.port)];
  return { wiki, visitor, articles, startMs, headers, lastPage, times: new Map() };
}

async function round({ visitor: { port }, headers, lastPage, times }, number) {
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
  // A ban on new terms outdates every page, so each one after it is made afresh.
  await expected(port, '/site/ban', {
    form: { name: '192.0.2.1', reason: Date.now() },
    headers,
    status: 303,
  });
  await expected(port, '/site/health');
  for (const [name, path, text, status] of pagesOf(lastPage))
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
    const lastToFirst = ({ times }) => median(times.get(LAST_PAGE)) / median(times.get('All articles'));
    printRow('That last page, to the first', ...wikis.map((each) => lastToFirst(each).toFixed(2)));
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
