import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { RunnerCommand } from './runners.js';
import { Visitor } from './visitor.js';

/** With this set to a postgres:// URL, every wiki of the tests gets a database of its own there. */
export const POSTGRES = process.env.TEST_POSTGRES;
export const PASSWORD = 'a good long password';

const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const UNGUARDED = { CLIKI_CAPTCHA: 'off', CLIKI_RATE_LIMIT: 'off', CLIKI_LOG_LEVEL: 'warn' };

export async function runSql(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

/** A wiki in a scratch folder, driven through the built `cliki` command. Destroy it when done. */
export class TestWiki {
  #children = new Set();
  #newProcesses;
  /** What new processes run. A benchmark may set it to the command of another checkout. */
  bin = BIN;

  /**
   * `settings` are environment variables. `postgres: null` asks for SQLite whatever the run is on.
   * `newProcesses` starts a process for each command, as benchmarks do, where tests would reuse a runner.
   */
  static async create(settings = {}, { postgres = POSTGRES, newProcesses = !process.env.VITEST } = {}) {
    const wiki = new TestWiki();
    wiki.#newProcesses = newProcesses;
    wiki.folder = mkdtempSync(join(tmpdir(), 'cliki-test-'));
    wiki.data = join(wiki.folder, 'data');
    if (postgres) {
      const name = `test_${randomUUID().slice(0, 8)}`;
      await runSql(postgres, `create database ${name} encoding 'UTF8' template template0`);
      wiki.database = Object.assign(new URL(postgres), { pathname: name }).href;
      wiki.dropDatabase = () => runSql(postgres, `drop database ${name} with (force)`);
    }
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('CLIKI_'));
    wiki.env = {
      ...Object.fromEntries(inherited),
      ...UNGUARDED,
      CLIKI_DATA: wiki.data,
      CLIKI_DATABASE: wiki.database,
      ...settings,
    };
    return wiki;
  }

  /** Starts the command in a new process, always. */
  spawn(args, settings = {}) {
    const child = spawn(process.execPath, [this.bin, ...args], {
      env: { ...this.env, ...settings },
      cwd: this.folder,
    });
    // A command may end without reading its input.
    child.stdin.on('error', () => {});
    return this.#watch(child);
  }

  #start(args, settings, input) {
    const env = { ...this.env, ...settings };
    // Node reads its own variables only as it starts.
    const setsNode = Object.keys(env).some(
      (name) => /^(NODE|UV)_/.test(name) && env[name] !== process.env[name],
    );
    if (!this.#newProcesses && !setsNode)
      return this.#watch(new RunnerCommand(args, { env, cwd: this.folder, input }));
    const child = this.spawn(args, settings);
    child.stdin.end(input);
    return child;
  }

  #watch(child) {
    child.printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (child.printed[name] += text));
    this.#children.add(child);
    child.ended = once(child, 'close').then(([status]) => {
      this.#children.delete(child);
      return { status, ...child.printed };
    });
    return child;
  }

  /** Resolves to `{ status, stdout, stderr }`, whatever the status. */
  attempt(args, { input = '', settings } = {}) {
    return this.#start(args, settings, input).ended;
  }

  async run(args, options) {
    const result = await this.attempt(args, options);
    if (result.status !== 0)
      throw new Error(`cliki ${args.join(' ')} failed: ${result.stdout}${result.stderr}`);
    return result;
  }

  file(name, content) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  /** Imports these lines of a dump. */
  load(lines) {
    return this.run([
      'import',
      this.file('load.jsonl', lines.map((line) => `${JSON.stringify(line)}\n`).join('')),
    ]);
  }

  addUser(name, ...flags) {
    return this.run(['user', 'add', name, '--password-stdin', ...flags], { input: PASSWORD });
  }

  /** Starts one more server on a free port. Resolves to a visitor, whose `server` is the process. */
  async serve(settings = {}) {
    const server = this.#start(['serve'], { CLIKI_PORT: '0', ...settings });
    const port = await new Promise((resolve, reject) => {
      const look = () => {
        const found = / is at http:\/\/[\d.]+:(\d+)/.exec(server.printed.stdout);
        if (!found) return;
        server.stdout.off('data', look);
        resolve(Number(found[1]));
      };
      server.stdout.on('data', look);
      server.ended.then(({ stderr }) => reject(new Error(`cliki serve ended: ${stderr}`)));
    });
    return Object.assign(new Visitor(port), { server });
  }

  async destroy() {
    const children = [...this.#children];
    for (const child of children) {
      if (child instanceof RunnerCommand) child.dismiss();
      else child.kill('SIGKILL');
    }
    await Promise.all(children.map(({ ended }) => ended));
    await this.dropDatabase?.();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
