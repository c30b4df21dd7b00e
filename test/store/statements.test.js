import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { retain } from '../../src/store/sqlite/connection.js';
import { withSiteInProcess } from '../support/in-process.js';
import { comparisonPath, feedPath, RECENT_FEED, rename, revisionPath, undoLatest } from '../support/pages.js';
import { account, articles, signIn, times } from '../support/site.js';

const forms = (sign, count) => times(count, (i) => `${sign}(Member ${i})`).join(' ');
const dump = [
  account('Mod', 'moderator'),
  ...times(60, (i) => ({
    title: `Member ${i}`,
    content: `_(Member ${i + 1}) _(Many) *(${i < 2 ? 'Few' : 'Many'}) *(Member ${i})`,
  })),
  ...articles({
    Few: `${forms('_', 2)} ${forms('/', 2)} /(Few)`,
    Many: `${forms('_', 60)} ${forms('/', 60)} /(Many)`,
  }),
  ...articles({
    'No sections': '_(Member 0)',
    'Few sections': '_(Member 0#A) _(#Top)',
    'Many sections': times(60, (i) => `_(Member ${i}#A) _(Many#B${i})`).join(' '),
  }),
  ...times(3, (i) => ({ title: 'Page', content: `Text ${i} _H(car)`, number: 3.8e9 + i, author: 'Mod' })),
];
let visitor, moderator, database;
const settings = { captcha: true, rateLimit: true };
withSiteInProcess({ dump, settings, postgres: null }, async (started, wiki) => {
  [visitor, moderator] = [started, await signIn(started, 'Mod')];
  database = retain(new Database(join(wiki.data, 'cliki.db'), { readonly: true }));
});
afterAll(() => database?.close());
const prepare = (sql) => retain(database.prepare(sql));

/** The statements that SQLite ran during an act, each with its values. */
async function statementsOf(act) {
  const prototype = Object.getPrototypeOf(prepare('select 1'));
  const spies = ['all', 'get', 'run', 'iterate'].map((method) => vi.spyOn(prototype, method));
  try {
    expect((await act()).status).toBeLessThan(500);
    return spies.flatMap(({ mock }) =>
      mock.calls.map((values, i) => ({ sql: mock.contexts[i].source, values })),
    );
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

let bans = 0;
/** A ban on new terms outdates every cached page. */
const emptyCache = () => moderator.post('/site/ban', { name: '192.0.2.1', reason: ++bans });

/** Walking an index in order is no scan where a limit ends the walk. The tables left out have a few rows at most. */
function scansOf({ sql, values }) {
  const tables = prepare(
    "select name from sqlite_schema where type = 'table' and name not in ('wiki', 'settings')",
  )
    .pluck()
    .all();
  const aliases = [...sql.matchAll(new RegExp(`\\b(?:${tables.join('|')}) (\\w+)`, 'g'))].map(
    ([, alias]) => alias,
  );
  const steps = prepare(`explain query plan ${sql}`)
    .all(...values)
    .map(({ detail }) => detail);
  return steps.filter((step) => {
    if (/AUTOMATIC/.test(step)) return true;
    const [, name, rest] = /^SCAN (\S+)(.*)/.exec(step) ?? [];
    if (![...tables, ...aliases].includes(name) || /VIRTUAL TABLE INDEX \d+:[M=]/.test(rest)) return false;
    // These partial indexes hold only the rare keys with invisible characters.
    if (/INDEX \w+_with_invisibles/.test(rest)) return false;
    const inOrder = /INDEX/.test(rest) || /from (bans where .*|moderation_log) order by/.test(sql);
    return !(inOrder && /\blimit\b/.test(sql));
  });
}

async function expectNoScan(act) {
  const statements = await statementsOf(act);
  expect(statements.length).toBeGreaterThan(0);
  for (const statement of statements) expect(scansOf(statement), statement.sql).toEqual([]);
}

describe('no whole table is scanned', () => {
  const pages =
    'recent-changes all-articles all-topics uncategorized deleted-articles wanted orphans random blacklist moderation-log login clhs/car';
  test.each([
    ...['/Many', '/Many?source', '/Missing', RECENT_FEED, feedPath('Page'), revisionPath('Page', 3.8e9)],
    comparisonPath('Page', 3.8e9, 3.8e9 + 1),
    '/Many%20sections',
    ...pages.split(' ').map((page) => `/site/${page}`),
    ...['history', 'backlinks', 'rename'].map((page) => `/site/${page}?article=Many`),
    ...[
      '/site/edit-article?title=Page',
      '/site/account?name=Mod',
      '/site/search?query=member',
      '/site/search?query=nil',
      '/site/search?query=memebr+topic:many+-topic:few+-text',
      '/site/search?query=topic:few+-text',
    ],
    ...['/site/suggest?query=mem', '/site/suggest?query=m&kind=topic'],
  ])('for %s', async (path) => {
    await emptyCache();
    await expectNoScan(() => visitor.get(path));
  });

  // The positions are those of a row in the middle of each list.
  test.each([
    ['all-articles?from=b', ['member 3']],
    ['all-topics?', ['member 3']],
    ['uncategorized?', ['many']],
    ['wanted?', [1, 'member 3']],
    ['orphans?', ['member 3']],
    ['backlinks?article=Many', ['member 3']],
    ['clhs/car?', ['page']],
    ['blacklist?', ['mod', 'Mod']],
    ['history?article=Page', [3.8e9 + 1]],
    ['account?name=Mod', [Date.now(), 1]],
    ['recent-changes?', [Date.now(), 1]],
    ['moderation-log?', [Date.now(), 1]],
  ])('and an index is entered at the position, for the pages of %s beside %j', async (path, position) => {
    const token = Buffer.from(JSON.stringify([position])).toString('base64url');
    for (const side of ['after', 'before']) {
      const statements = await statementsOf(() => visitor.get(`/site/${path}&start=200&${side}=${token}`));
      const { sql, values } = statements.find((each) => /\bplace0\b/.test(each.sql));
      const plan = prepare(`explain query plan ${sql}`).all(...values);
      const seeks = plan.filter(({ detail }) =>
        /^SEARCH .*(sort|sort_key|referrers|name|number|time|id)[<>]\?\)$/.test(detail),
      );
      expect(seeks.length, JSON.stringify(plan)).toBeGreaterThanOrEqual(position.length);
      expect(scansOf({ sql, values })).toEqual([]);
    }
  });

  test.each([
    ['a save', () => moderator.save('Page', '_(Few) *(Many) _H(cdr)')],
    ['a rename', () => rename(moderator, 'Member 59', 'Last')],
    ['a title that links to a section had', () => moderator.save('Many#B1', '<h2>Whole</h2>')],
    ['an undo', () => undoLatest(moderator, 'Page')],
    ['a login', () => visitor.another().logIn('Mod', 'wrong')],
  ])('for %s', (_, act) => expectNoScan(act));
});

test.each([
  ['reading it', (title) => visitor.read(title)],
  ['its backlinks', (title) => visitor.get(`/site/backlinks?article=${title}`)],
  ['saving it', async (title) => moderator.save(title, `${await visitor.source(title)} More.`)],
])(
  'for %s, an article with many links and members takes no more statements than one with few',
  async (_, act) => {
    const count = async (title) => (await emptyCache(), (await statementsOf(() => act(title))).length);
    expect(await count('Many')).toBeLessThanOrEqual(await count('Few'));
  },
);

test('links to sections take one more statement, however many they are', async () => {
  const count = async (title) => (await emptyCache(), (await statementsOf(() => visitor.read(title))).length);
  const plain = await count('No sections');
  expect([await count('Few sections'), await count('Many sections')]).toEqual([plain + 1, plain + 1]);
});

describe('the cache', () => {
  const readsRevisions = async (path) =>
    (await statementsOf(() => visitor.get(path))).some(({ sql }) => /\brevisions\b/.test(sql));

  test.each([
    ['/Many', ['/MANY', '/%4Dany', '/Many?', '/Many?utm_source=1&x', '/%20many']],
    ['/site/recent-changes', ['/site/recent-changes?start=000', '/site/recent-changes?x=1']],
    [feedPath('Page'), [feedPath('PAGE'), `${feedPath('Page')}&x=1`]],
  ])('keeps one page for all the spellings of %s', async (path, spellings) => {
    await emptyCache();
    expect(await readsRevisions(path)).toBe(true);
    for (const spelling of spellings) expect(await readsRevisions(spelling), spelling).toBe(false);
  });

  test.each(['/Missing', '/site/recent-changes?start=7', comparisonPath('Page', 3.8e9, 3.8e9 + 2)])(
    'does not keep %s, as there is no end to such pages',
    async (path) => {
      const count = async () => (await statementsOf(() => visitor.get(path))).length;
      await emptyCache();
      // The first request after a write also asks when the next ban ends.
      await visitor.get('/Few');
      const first = await count();
      expect(await count()).toBe(first);
    },
  );
});
