// Loads the wiki and the floor in turn with the same requests, and prints one row.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { serialize } from 'node:v8';
import { cpuSeconds, expected, median, pin, printRow } from './wiki.js';

export const SERVER_CORE = 0;
const CLIENT_CORE = 1;
const CONNECTIONS = 32;
const SET_BY_NODE = ['date', 'connection', 'keep-alive', 'content-length'];

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

function sizeOnTheWire({ headers, body }) {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  return `HTTP/1.1 200 OK\r\n${lines.join('')}\r\n`.length + body.length;
}

async function answersTo(port, paths, headers) {
  const answers = new Map();
  // A page is compressed once it is asked for again.
  await expected(port, paths[0], { headers });
  for (const path of new Set(paths)) {
    const answer = await expected(port, path, { headers });
    for (const header of SET_BY_NODE) delete answer.headers[header];
    answers.set(path, answer);
  }
  return answers;
}

/** The files that check.lua reads. */
function filesForChecking(wiki, name, paths, answers) {
  const titleOf = (path) =>
    paths.length === 1 ? '' : /<title>(.*?)<\/title>/.exec(answers.get(path).body)[1];
  return [
    wiki.file(name, paths.map((path) => `${path}\t${titleOf(path)}\n`).join('')),
    wiki.file(`${name}-body`, answers.get(paths[0]).body),
  ];
}

/** Loads the wiki with a path of these after the other. Resolves to a function that does so for some seconds. */
export async function prepareLoad(wiki, { port, server }, { name, paths, connections }) {
  const files = filesForChecking(wiki, name, paths, await answersTo(port, paths, {}));
  return (seconds) => wrk(server.pid, port, { path: paths[0], files, headers: {}, seconds, connections });
}

export async function measure(
  wiki,
  { port, server },
  { name, target, paths, headers = {}, seconds, rounds },
) {
  const answers = await answersTo(port, paths, headers);
  const files = filesForChecking(wiki, 'paths', paths, answers);

  const size = sizeOnTheWire(await expected(port, paths[0], { headers }));

  const floor = fork(here('floor.js'), [wiki.file('answers', serialize(answers))]);
  try {
    const [floorPort] = await once(floor, 'message');
    pin(floor.pid, SERVER_CORE);
    const results = [];
    // The first round warms both up, and is not counted.
    for (let round = 0; round <= rounds; round++) {
      const load = {
        path: paths[0],
        headers,
        seconds,
        ...(round > 0 && paths.length === 1 ? { size } : { files }),
      };
      const ours = await wrk(server.pid, port, load);
      const bare = await wrk(floor.pid, floorPort, load);
      const share = ours.rate / bare.rate;
      // Where wrk cannot keep a server busy, this still compares the two servers.
      const byCpu = (share * bare.busy) / ours.busy;
      if (round > 0) results.push({ ours: ours.rate, bare: bare.rate, share, byCpu, busy: bare.busy });
    }
    const middle = (field) => median(results.map((result) => result[field]));
    const percent = (field) => `${(100 * middle(field)).toFixed(1)}%`;
    printRow(
      name,
      Math.round(middle('ours')),
      Math.round(middle('bare')),
      percent('share'),
      target ? `${target}%` : '',
      percent('busy'),
      percent('byCpu'),
    );
  } finally {
    floor.kill();
  }
}

/**
 * With `files`, check.lua reads every answer. On a large page that would make wrk the bottleneck, so with
 * `size`, statuses are checked and the bytes must add up. `busy` is the server's use of its core.
 */
async function wrk(pid, port, { path, files = [], size, headers, seconds, connections = CONNECTIONS }) {
  const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const load = `wrk -t1 -c${connections} -d${seconds}s --timeout 20s`.split(' ');
  const command = [
    ...load,
    ...flags,
    '-s',
    here('check.lua'),
    `http://127.0.0.1:${port}${path}`,
    '--',
    ...files,
  ];
  const before = cpuSeconds(pid);
  const { stdout } = await promisify(execFile)('taskset', ['--cpu-list', String(CLIENT_CORE), ...command]);
  const { requests, bytes, microseconds, failed } = JSON.parse(/^RESULT (.*)/m.exec(stdout)[1]);
  const addsUp = !size || (bytes >= requests * size && bytes <= (requests + CONNECTIONS) * size);
  if (failed > 0 || requests === 0 || !addsUp)
    throw new Error(`${path}: not every answer was the right page`);
  const elapsed = microseconds / 1e6;
  return { rate: requests / elapsed, busy: (cpuSeconds(pid) - before) / elapsed };
}
