import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { TestWiki } from '../test/support/wiki.js';

/** The tests' wiki, with the settings that a real one has, apart from logging and the rate limit. */
export function createWiki(database) {
  return TestWiki.create({ CLIKI_CAPTCHA: undefined }, { postgres: database ?? null });
}

export async function load(wiki, lines) {
  const importer = wiki.spawn(['import', '-']);
  await pipeline(
    Readable.from(lines),
    async function* (source) {
      for await (const line of source) yield `${JSON.stringify(line)}\n`;
    },
    importer.stdin,
  );
  const { status, stderr } = await importer.ended;
  if (status !== 0) throw new Error(stderr);
}

/** Keeps a process, with the threads that it has and gets, on one core. */
export function pin(pid, core) {
  execFileSync('taskset', ['--all-tasks', '--cpu-list', '--pid', String(core), String(pid)]);
}

export function cpuSeconds(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

/** `VmHWM` gives the most that the process has had. */
export function residentMegabytes(pid, field = 'VmRSS') {
  return (
    (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) *
      1024) /
    1e6
  );
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

const agent = new Agent({ keepAlive: true });

/** One request on a kept connection, and the milliseconds that it took. With a `form`, it is a POST. */
export function timed(port, path, { form, headers } = {}) {
  const body = form && (Buffer.isBuffer(form) ? form : new URLSearchParams(form).toString());
  const type = form && { 'content-type': 'application/x-www-form-urlencoded' };
  const options = {
    host: '127.0.0.1',
    port,
    path,
    agent,
    method: form ? 'POST' : 'GET',
    headers: { ...type, ...headers },
  };
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const sent = request(options, (response) => {
      const finish = (chunks) =>
        resolve({
          ms: performance.now() - start,
          status: response.statusCode,
          headers: response.headers,
          body: Buffer.concat(chunks),
        });
      response.toArray().then(finish, reject);
    });
    sent.on('error', reject).end(body);
  });
}

/** The same, but any other status or a page without `text` is a failure. */
export async function expected(port, path, { status = 200, text = '', ...options } = {}) {
  const answer = await timed(port, path, options);
  if (answer.status !== status || !answer.body.includes(text))
    throw new Error(`${path} answered ${answer.status}, or without "${text}"`);
  return answer;
}

/** The headers of a signed-in editor, who is asked no question. */
export async function signIn(visitor, password) {
  await visitor.logIn('bench', password);
  return { cookie: [...visitor.cookies].map((pair) => pair.join('=')).join('; ') };
}

export function printRow(...cells) {
  console.log(cells.map((cell, i) => (i === 0 ? cell.padEnd(52) : String(cell).padStart(12))).join(''));
}

export function stop({ server }) {
  server.kill();
  return server.ended;
}
