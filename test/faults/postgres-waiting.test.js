import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { attemptSave, NEW_PROCESSES, query, scratchWiki, stop, until } from '../support/operator.js';
import { POSTGRES } from '../support/wiki.js';

/** A way to the database that can be lost as a network is: nothing arrives any more, and nothing is closed. */
async function relayTo(database) {
  const { hostname, port } = new URL(database);
  const relay = { lost: false, swallowed: false, loseAt: undefined };
  const sockets = [];
  const server = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect(Number(port || 5432), hostname);
    sockets.push(near, far);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => {}).on('end', () => relay.lost || to.end());
      from.on('data', (bytes) => {
        if (relay.loseAt && bytes.includes(relay.loseAt)) relay.lost = true;
        if (relay.lost) relay.swallowed = true;
        else to.write(bytes);
      });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const url = Object.assign(new URL(database), { host: `127.0.0.1:${server.address().port}` });
  return Object.assign(relay, { settings: { CLIKI_DATABASE: url.href } });
}

test.runIf(POSTGRES)(
  "more saves than there are connections wait 8 seconds for the writers' lock",
  async () => {
    const wiki = await scratchWiki();
    const visitor = await wiki.serve();
    const holder = new pg.Client(wiki.database);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query('begin; select from wiki for update');

    const titles = ['One', 'Two', 'Three', 'Four'];
    const saves = Promise.all(titles.map((title) => attemptSave(visitor, title, `Text of ${title}`)));
    const waiting =
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await until(async () => (await query(wiki, waiting)).length > 0);
    expect((await visitor.read('Sandbox')).status).toBe(200);
    await sleep(8_000);
    await holder.query('commit');

    expect((await saves).map(({ status }) => status)).toEqual([303, 303, 303, 303]);
    for (const title of titles) expect(await visitor.source(title)).toBe(`Text of ${title}`);
  },
);

test.runIf(POSTGRES)(
  'SIGTERM ends an idle, a busy and a starting server whose way to PostgreSQL is lost',
  async () => {
    const wiki = await scratchWiki({}, NEW_PROCESSES);
    // A wiki without an administrator says so at its start.
    await wiki.addUser('Ada', '--role', 'administrator');
    const [toIdle, toBusy, toStarting] = await Promise.all([1, 2, 3].map(() => relayTo(wiki.database)));
    const [idle, busy] = await Promise.all([wiki.serve(toIdle.settings), wiki.serve(toBusy.settings)]);
    toStarting.loseAt = 'pg_advisory_lock';
    const starting = { server: wiki.spawn(['serve', '--port', '0'], toStarting.settings) };

    toIdle.lost = toBusy.lost = true;
    const request = busy.read('Sandbox').catch(({ code }) => code);
    await until(() => toBusy.swallowed && toStarting.swallowed);

    for (const ended of await Promise.all([idle, busy, starting].map((one) => stop(one))))
      expect(ended).toMatchObject({ status: 0, stderr: '' });
    // Had the server waited for its query to time out, it would have answered.
    expect(await request).toBe('ECONNRESET');
  },
);
