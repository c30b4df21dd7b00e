import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Cluster, serviceUser } from './cluster.js';
import { freePort } from './operator.js';

/** Debian puts it in /usr/sbin, which only root has on the PATH. */
export const PGBOUNCER = [...process.env.PATH.split(':'), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync);

/** Puts PgBouncer in session mode before a cluster, for one test. Resolves to its port. */
export async function startPgBouncer(cluster) {
  if (!PGBOUNCER) throw new Error('pgbouncer is not installed.');
  const port = await freePort();
  const settings = [
    '[databases]',
    `* = host=127.0.0.1 port=${cluster.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'pool_mode = session',
    'auth_type = scram-sha-256',
    'auth_file = users.txt',
  ];
  writeFileSync(join(cluster.folder, 'pgbouncer.ini'), `${settings.join('\n')}\n`);
  writeFileSync(join(cluster.folder, 'users.txt'), `"postgres" "${Cluster.PASSWORD}"\n`);
  const child = spawn(PGBOUNCER, ['pgbouncer.ini'], { cwd: cluster.folder, ...serviceUser() });
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  let log = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => (log += text).includes('process up') && resolve());
    ended.then(() => reject(new Error(`pgbouncer ended: ${log}`)), reject);
  });
  return port;
}
