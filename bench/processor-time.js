// The processor time of commands and of PostgreSQL, which other work on the machine disturbs less than the clock.
import { readFileSync } from 'node:fs';
import { runSql } from '../test/support/wiki.js';

const TICKS_A_SECOND = 100;

/** A process's parent, the seconds that it has used, and those of its children that have ended. */
function statusOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
  const secondsAt = (i) => (fields[i] + fields[i + 1]) / TICKS_A_SECOND;
  return { parent: fields[1], own: secondsAt(11), ofEnded: secondsAt(13) };
}

/** The seconds that all processes of a PostgreSQL server have used. It must be on this machine, and otherwise idle. */
async function databaseSeconds(url) {
  if (!url) return 0;
  const [{ pid }] = await runSql(url, "select pid from pg_stat_activity where backend_type = 'checkpointer'");
  const { parent } = statusOf(pid);
  const children = () => readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8');
  // A process that ends meanwhile would be missed, or counted twice.
  for (;;) {
    const before = children();
    try {
      const { own, ofEnded } = statusOf(parent);
      const total = before.match(/\d+/g).reduce((sum, child) => sum + statusOf(child).own, own + ofEnded);
      if (children() === before) return total;
    } catch (error) {
      if (error.code !== 'ENOENT' && error.code !== 'ESRCH') throw error;
    }
  }
}

/** The seconds that `work` takes from the commands that it runs to their end, from `server`, and from PostgreSQL. */
export async function processorSeconds({ database, server }, work) {
  const total = async () =>
    (await databaseSeconds(database)) +
    statusOf(process.pid).ofEnded +
    (server ? statusOf(server.pid).own : 0);
  const before = await total();
  await work();
  return (await total()) - before;
}
