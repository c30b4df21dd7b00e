import { execFile, execFileSync } from 'node:child_process';
import { appendFileSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './operator.js';

const printedBy = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();

/** Whom to start PostgreSQL and PgBouncer as, since they refuse to run as root. */
export const serviceUser = () =>
  process.getuid() === 0 && {
    uid: Number(printedBy('id', '-u', 'postgres')),
    gid: Number(printedBy('id', '-g', 'postgres')),
  };

/** A PostgreSQL server of the test's own, which asks for a password and may be crashed. Destroy it when done. */
export class Cluster {
  static PASSWORD = 'cluster-secret';

  /** It holds the server's Unix socket. */
  folder = mkdtempSync(join(tmpdir(), 'cliki-cluster-'));
  #programs = printedBy('pg_config', '--bindir');
  #user = serviceUser();

  /** With `tls`, it also takes TLS, under a certificate for 127.0.0.1 that the one in the file `authority` signed. */
  static async create({ tls = false } = {}) {
    const cluster = new Cluster();
    if (cluster.#user) chownSync(cluster.folder, cluster.#user.uid, cluster.#user.gid);
    writeFileSync(join(cluster.folder, 'password'), Cluster.PASSWORD);
    const flags = '-U postgres -A scram-sha-256 --pwfile=password -E UTF8 --no-locale --no-sync';
    await cluster.#run('initdb', ...flags.split(' '));
    if (tls) await cluster.#certify();
    cluster.port = await freePort();
    cluster.url = `postgres://postgres:${Cluster.PASSWORD}@127.0.0.1:${cluster.port}/postgres`;
    await cluster.start();
    return cluster;
  }

  async #certify() {
    const request = (flags) =>
      promisify(execFile)(
        'openssl',
        `req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 ${flags}`.split(' '),
        {
          cwd: join(this.folder, 'data'),
          ...this.#user,
        },
      );
    await request('-subj /CN=Authority -keyout authority.key -out authority.crt');
    await request(
      '-subj /CN=Database -addext subjectAltName=IP:127.0.0.1 -CA authority.crt -CAkey authority.key -keyout server.key -out server.crt',
    );
    appendFileSync(join(this.folder, 'data', 'postgresql.conf'), 'ssl = on\n');
    this.authority = join(this.folder, 'data', 'authority.crt');
  }

  #run(program, ...args) {
    const options = { cwd: this.folder, ...this.#user };
    return promisify(execFile)(join(this.#programs, program), ['-D', 'data', ...args], options);
  }

  start() {
    // With commits asynchronous by default, a crash loses saves unless the wiki asks for better.
    const settings = `-h 127.0.0.1 -p ${this.port} -k ${this.folder} -c synchronous_commit=off`;
    return this.#run('pg_ctl', '-w', '-l', 'log', '-o', settings, 'start');
  }

  /** No checkpoint and no goodbye: the next start recovers from the write-ahead log. */
  crash() {
    return this.#run('pg_ctl', '-w', '-m', 'immediate', 'stop');
  }

  async destroy() {
    await this.crash().catch(() => {});
    rmSync(this.folder, { recursive: true, force: true });
  }
}
