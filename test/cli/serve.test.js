import { expect, test } from 'vitest';
import {
  beginSave,
  failureOf,
  NEW_PROCESSES,
  openSocket,
  query,
  scratchWiki,
  stop,
  until,
} from '../support/operator.js';

const FORM = 'title=Late&content=Just+in+time&summary=&save=Save';

const isClosed = (visitor) =>
  visitor.get('/site/health').then(
    () => false,
    () => true,
  );

test('a port in use is named', async () => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  const { port } = await wiki.serve();
  expect(await failureOf(wiki, ['serve', '--port', `${port}`])).toContain(`port ${port}: the port is in use`);
});

test('it prints its address, with the base path and the public address', async () => {
  const wiki = await scratchWiki({ CLIKI_NAME: 'Parens', CLIKI_BASE_URL: 'https://example.org/wiki' });
  const { server, origin } = await wiki.serve();
  expect(server.printed.stdout).toBe(`Parens is at ${origin}/wiki/, for https://example.org/wiki/\n`);
});

test.each(['SIGTERM', 'SIGINT'])('on %s, even twice, it finishes a save and exits with 0', async (signal) => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  const visitor = await wiki.serve();
  const socket = await beginSave(visitor, FORM.length);
  visitor.server.kill(signal);
  await until(() => isClosed(visitor));
  visitor.server.kill(signal);
  socket.write(FORM);
  expect(await socket.ended).toMatch(/^location: \/Late\r$/im);
  expect(await visitor.server.ended).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^This wiki has no administrator.*\n$/),
  });
  expect(await (await wiki.serve()).source('Late')).toBe('Just in time');
});

test('when stopping, it does not wait for a connection that has asked nothing', async () => {
  const visitor = await (await scratchWiki()).serve();
  const unused = await openSocket(visitor);
  const busy = await beginSave(visitor, FORM.length);
  visitor.server.kill('SIGTERM');
  // Had it waited, it would have cut off both together.
  await unused.ended;
  busy.write(FORM);
  expect(await busy.ended).toMatch(/^location: \/Late\r$/im);
});

test('it logs requests at "info", and none at "warn"', async () => {
  const wiki = await scratchWiki();
  const logAt = async (level) => {
    const visitor = await wiki.serve({ CLIKI_LOG_LEVEL: level });
    await visitor.read('Sandbox');
    const lines = (await stop(visitor)).stdout.trim().split('\n');
    return lines.slice(1).map((line) => JSON.parse(line));
  };
  expect(await logAt('info')).toMatchObject([{ method: 'GET', url: '/Sandbox', status: 200 }]);
  expect(await logAt('warn')).toEqual([]);
});

test('it goes on serving when nobody reads its log', async () => {
  const visitor = await (await scratchWiki({ CLIKI_LOG_LEVEL: 'info' }, NEW_PROCESSES)).serve();
  visitor.server.stdout.destroy();
  for (let i = 0; i < 5; i++) expect((await visitor.read('Sandbox')).status).toBe(200);
  expect((await stop(visitor)).status).toBe(0);
});

test('it rebuilds the derived tables at start when they are marked as outdated, and only then', async () => {
  const wiki = await scratchWiki();
  await wiki.load([{ title: 'SBCL', content: 'A *(compiler) with threads.' }]);
  for (const sql of ['delete from links', "update texts set text = ''", 'update wiki set indexed = 0'])
    await query(wiki, sql);
  const visitor = await wiki.serve();
  expect(await visitor.search('threads')).toEqual(['SBCL']);
  expect((await visitor.read('compiler')).text()).toContain('SBCL');
  expect((await stop(visitor)).stdout).toContain('Rebuilding');
  await wiki.run(['check']);
  expect((await stop(await wiki.serve())).stdout).not.toContain('Rebuilding');
});

test('stopped during that rebuild, it exits with 0 and leaves it to the next start', async () => {
  const wiki = await scratchWiki();
  await wiki.load(Array.from({ length: 1_000 }, (_, n) => ({ title: `Page ${n}`, content: `word${n}` })));
  await query(wiki, 'update wiki set indexed = 0');
  const server = wiki.spawn(['serve', '--port', '0']);
  server.stdout.once('data', () => server.kill('SIGTERM'));
  expect((await server.ended).status).toBe(0);
  expect(await (await wiki.serve()).search('word999')).toEqual(['Page 999']);
});

test('it stops writing, and reports itself unfit, once a newer version has migrated the database', async () => {
  const wiki = await scratchWiki();
  const visitor = await wiki.serve();
  expect((await visitor.get('/site/health')).status).toBe(200);
  await query(wiki, 'update wiki set schema_version = 999');
  const health = await visitor.get('/site/health');
  expect([health.status, health.text()]).toEqual([503, expect.stringContaining('newer version')]);
  const page = await visitor.submit(await visitor.editor('New'), { content: 'Kept', save: 'Save' });
  expect([page.status, page.field('content')]).toEqual([503, 'Kept']);
  expect(page.text()).toContain('newer version');
  expect(await query(wiki, "select 1 from articles where key = 'new'")).toEqual([]);
});
