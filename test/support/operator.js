import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, onTestFinished } from 'vitest';
import { retain } from '../../src/store/sqlite/connection.js';
import { runSql, TestWiki } from './wiki.js';

export const ON_SQLITE = { postgres: null };

/** For tests of how a process starts or ends. Otherwise, commands run in processes that are reused. */
export const NEW_PROCESSES = { newProcesses: true };

/** A wiki that lasts for one test. */
export async function scratchWiki(settings, options) {
  const wiki = await TestWiki.create(settings, options);
  onTestFinished(() => wiki.destroy());
  return wiki;
}

/** The message of a command that must fail, in one line. */
export async function failureOf(wiki, args, options) {
  const { status, stderr } = await wiki.attempt(args, options);
  expect(stderr).toMatch(/^cliki: [^\n]+\n$/);
  expect(status).toBe(1);
  return stderr;
}

export const asLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

export async function exported(wiki, ...flags) {
  const { stdout } = await wiki.run(['export', ...flags]);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export const databaseFile = (wiki) => join(wiki.data, 'cliki.db');

/** Runs one statement behind the wiki's back, and resolves to its rows. */
export async function query(wiki, sql) {
  if (wiki.database) return runSql(wiki.database, sql);
  // Unsafe mode opens the search index's own tables to writing.
  const database = retain(new Database(databaseFile(wiki))).unsafeMode();
  try {
    const statement = retain(database.prepare(sql));
    return statement.reader ? statement.all() : (statement.run(), []);
  } finally {
    database.close();
  }
}

/** The test's own timeout bounds the wait. */
export async function until(condition) {
  let abandoned = false;
  onTestFinished(() => void (abandoned = true));
  while (!(await condition())) {
    if (abandoned) throw new Error(`This never held: ${condition}`);
    await sleep(5);
  }
}

export function stop({ server }, signal = 'SIGTERM') {
  server.kill(signal);
  return server.ended;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A bare connection. `received` is what has come so far, and `ended` resolves to all of it. */
export async function openSocket({ port }) {
  const socket = connect(port, '127.0.0.1');
  socket.received = '';
  socket.on('data', (bytes) => (socket.received += bytes)).on('error', () => {});
  socket.ended = new Promise((resolve) => socket.on('close', () => resolve(socket.received)));
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

/** Resolves once the server has taken up a save and waits for its body. */
export async function beginSave(visitor, length) {
  const socket = await openSocket(visitor);
  const head = [
    'POST /site/edit-article HTTP/1.1',
    'host: 127.0.0.1',
    'content-type: application/x-www-form-urlencoded',
    `content-length: ${length}`,
    'expect: 100-continue',
  ];
  socket.write(`${head.join('\r\n')}\r\n\r\n`);
  await until(() => socket.received.includes('100 Continue'));
  return socket;
}

export function attemptSave(visitor, title, content, fields) {
  return visitor.post('/site/edit-article', { title, content, summary: '', save: 'Save', ...fields });
}
