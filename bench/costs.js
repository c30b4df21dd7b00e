// The processor time that each kind of request takes from a server and from PostgreSQL, and how many saves
// a second two servers manage together. docs/several-servers.md draws its estimate from these.
import { address, articlePath } from '../test/support/visitor.js';
import { PASSWORD, runSql } from '../test/support/wiki.js';
import { sampleText, titleAt } from './generate.js';
import { generatedWiki } from './generated-wiki.js';
import { cpuSeconds, expected, printRow, signIn, timed } from './wiki.js';

const SAMPLE = sampleText();

/** The seconds that each of PostgreSQL's processes has used. They must run on this machine. */
async function databaseSeconds(database) {
  if (!database) return new Map();
  const processes = await runSql(
    database,
    "select pid from pg_stat_activity where application_name = 'cliki' or backend_type in ('checkpointer', 'background writer', 'walwriter')",
  );
  return new Map(processes.map(({ pid }) => [pid, cpuSeconds(pid)]));
}

async function repeat(request, clients, seconds) {
  const end = performance.now() + 1000 * seconds;
  let count = 0;
  const client = async (_, number) => {
    for (; performance.now() < end; count++) await request(number);
  };
  await Promise.all(Array.from({ length: clients }, client));
  return count;
}

export async function costs(options) {
  const { articles, seconds } = options;
  const wiki = await generatedWiki(articles, options);
  try {
    const servers = [await wiki.serve(), await wiki.serve()];
    const [{ port }] = servers;
    const headers = await signIn(servers[0], PASSWORD);
    const serverSeconds = () => servers.reduce((sum, { server }) => sum + cpuSeconds(server.pid), 0);

    async function row(name, clients, request) {
      await repeat(request, clients, seconds);
      const [ofServers, ofDatabase] = [serverSeconds(), await databaseSeconds(options.database)];
      const count = await repeat(request, clients, seconds);
      let used = 0;
      for (const [pid, total] of await databaseSeconds(options.database))
        used += total - (ofDatabase.get(pid) ?? 0);
      const each = (total) => ((1000 * total) / count).toFixed(3);
      printRow(name, Math.round(count / seconds), each(serverSeconds() - ofServers), each(used));
    }

    let next = 0;
    const anotherTitle = () => titleAt(next++ % (articles - 3));
    const cached = () => expected(port, '/');
    async function uncached() {
      const { status } = await timed(port, articlePath(anotherTitle()));
      if (status !== 200 && status !== 404) throw new Error(`An article answered ${status}`);
    }
    const search = () => expected(port, address('/site/search', { query: anotherTitle() }));
    function save(editor) {
      const form = { title: `Sample ${editor}`, content: `${SAMPLE} _(${anotherTitle()})`, save: 'Save' };
      return expected(servers[editor % 2].port, '/site/edit-article', { form, headers, status: 303 });
    }

    printRow('Milliseconds of processor time for each', 'a second', 'server', 'PostgreSQL');
    await row('A cached page, one client', 1, cached);
    await row('A cached page, 32 clients', 32, cached);
    await row('An article that no cache holds, 8 clients', 8, uncached);
    await row('A search for a title, 8 clients', 8, search);
    await row('A save, 8 editors on two servers', 8, save);
  } finally {
    await wiki.destroy();
  }
}
