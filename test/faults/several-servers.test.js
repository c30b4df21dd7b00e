import { expect, test } from 'vitest';
import { attemptSave, exported, NEW_PROCESSES, query, scratchWiki } from '../support/operator.js';
import { PASSWORD } from '../support/wiki.js';

// Processes on one SQLite file must agree just as well, so these run on either database.
async function twoServers(settings) {
  const wiki = await scratchWiki(settings);
  const [one, two] = await Promise.all([wiki.serve(), wiki.serve()]);
  // A browser behind a load balancer takes its cookies to both.
  two.cookies = one.cookies;
  return { wiki, one, two };
}

function valueOf(form) {
  const [operator, ...words] = form.slice(1, -1).split(' ');
  const operations = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
  return (operations[operator] ?? Math[operator])(...words.map(Number));
}

test('servers that start together migrate once, and add the starting articles once', async () => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  await Promise.all(Array.from({ length: 4 }, () => wiki.serve()));
  expect(await query(wiki, 'select started from wiki')).toEqual([{ started: 1 }]);
  const titles = (await exported(wiki)).map(({ title }) => title);
  expect(titles).toEqual(['CLiki', 'index', 'Sandbox', 'Text Formatting']);
});

test('a save through one shows in the very next request to the other', async () => {
  const { one, two } = await twoServers();
  for (let n = 0; n < 10; n++) {
    await attemptSave(one, 'Shared', `version${n}`);
    expect((await two.read('Shared')).text('#article')).toBe(`version${n}`);
    expect(await two.search(`version${n}`)).toEqual(['Shared']);
  }
  const idsAt = async (visitor) =>
    (await visitor.get('/site/feed/recent-changes.atom')).body.match(/<id>.*?</g);
  expect((await idsAt(two)).sort()).toEqual((await idsAt(one)).sort());
});

test('logins, logouts and bans hold on both', async () => {
  const { wiki, one, two } = await twoServers();
  await wiki.addUser('Ada', '--role', 'moderator');
  await one.logIn('Ada', PASSWORD);
  await two.follow(await two.post('/site/ban', { name: '127.0.0.0/8' }));
  expect((await attemptSave(one.another(), 'Spam', 'Buy')).text()).toContain('banned');

  const kept = { cookie: [...one.cookies][0].join('=') };
  expect((await two.another(kept).get('/')).text('header')).toContain('Ada');
  await one.post('/site/logout');
  expect((await two.another(kept).get('/')).text('header')).not.toContain('Ada');
});

test("one's question can be answered at the other, and then at neither", async () => {
  const { one, two } = await twoServers({ CLIKI_CAPTCHA: 'on' });
  const form = await one.editor('Asked');
  const answer = valueOf(form.text('label:has([name="answer"]) code'));
  await two.follow(await two.submit(form, { content: 'First', answer, save: 'Save' }));
  const replayed = await one.submit(form, { content: 'Second', answer, save: 'Save' });
  expect(replayed.text()).toContain('answered before');
});

test('failed logins are counted together', async () => {
  const { one, two } = await twoServers({ CLIKI_RATE_LIMIT: 'on' });
  const tries = Array.from({ length: 12 }, (_, n) => (n % 2 ? one : two).logIn('Ada', 'a guess'));
  expect((await Promise.all(tries)).filter(({ status }) => status === 429)).toHaveLength(2);
});

test('of concurrent edits through both, those to different lines merge, and of those to one line one wins', async () => {
  const { wiki, one, two } = await twoServers();
  const lines = Array.from({ length: 8 }, (_, n) => `line ${n}.`);
  const editAtOnce = async (title, change) => {
    await one.save(title, lines.join('\n\n'));
    const form = await one.editor(title);
    const edit = (_, n) =>
      (n % 2 ? one : two).submit(form, { content: change(lines.join('\n\n'), n), save: 'Save' });
    return Promise.all(lines.map(edit));
  };

  await editAtOnce('Apart', (text, n) => text.replace(`line ${n}`, `edit ${n}`));
  expect(await two.source('Apart')).toBe(lines.join('\n\n').replaceAll('line', 'edit'));

  const answers = await editAtOnce('Clashing', (text, n) => text.replace('line 0', `edit ${n}`));
  const winner = answers.findIndex(({ headers }) => headers.location);
  expect(answers.filter(({ status }) => status === 409)).toHaveLength(7);
  expect(await two.source('Clashing')).toContain(`edit ${winner}`);
  await wiki.run(['check']);
});
