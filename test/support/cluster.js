import { execFile, execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './operator.js';

const printedBy = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();

/** A PostgreSQL server of the test's own, which asks for a password and may be crashed. Destroy it when done. */
export class Cluster {
  static PASSWORD = 'cluster-secret';

  #folder = mkdtempSync(join(tmpdir(), 'cliki-cluster-'));
  #programs = printedBy('pg_config', '--bindir');
  // PostgreSQL refuses to run as root.
  #user = process.getuid() === 0 && {
    uid: Number(printedBy('id', '-u', 'postgres')),
    gid: Number(printedBy('id', '-g', 'postgres')),
  };

  static async create() {
    const cluster = new Cluster();
    if (cluster.#user) chownSync(cluster.#folder, cluster.#user.uid, cluster.#user.gid);
    writeFileSync(join(cluster.#folder, 'password'), Cluster.PASSWORD);
    const flags = '-U postgres -A scram-sha-256 --pwfile=password -E UTF8 --no-locale --no-sync';
    await cluster.#run('initdb', ...flags.split(' '));
    cluster.port = await freePort();
    cluster.url = `postgres://postgres:${Cluster.PASSWORD}@127.0.0.1:${cluster.port}/postgres`;
    await cluster.start();
    return cluster;
  }

  #run(program, ...args) {
    const options = { cwd: this.#folder, ...this.#user };
    return promisify(execFile)(join(this.#programs, program), ['-D', 'data', ...args], options);
  }

  start() {
    // With commits asynchronous by default, a crash loses saves unless the wiki asks for better.
    const settings = `-h 127.0.0.1 -p ${this.port} -c unix_socket_directories= -c synchronous_commit=off`;
    return this.#run('pg_ctl', '-w', '-l', 'log', '-o', settings, 'start');
  }

  /** No checkpoint and no goodbye: the next start recovers from the write-ahead log. */
  crash() {
    return this.#run('pg_ctl', '-w', '-m', 'immediate', 'stop');
  }

  async destroy() {
    await this.crash().catch(() => {});
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
