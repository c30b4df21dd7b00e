// What large files cost a reader, the server's memory, and the memory of an export and an import.
import { randomBytes } from 'node:crypto';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { noise } from '../test/support/files.js';
import { PASSWORD } from '../test/support/wiki.js';
import { startReader } from './reader.js';
import { MIB } from './sources.js';
import { createWiki, printRow, residentMegabytes, signIn } from './wiki.js';

const archive = () => gzipSync(randomBytes(20 * MIB - 10_000), { level: 0 });
/** 24 megapixels in a little under 20 MiB, which must be turned upright. */
const photo = () => noise(6_000, 4_000).withMetadata({ orientation: 6 }).jpeg({ quality: 88 }).toBuffer();

async function store(visitor, name, bytes) {
  const { status } = await visitor.upload(name, bytes);
  if (status !== 303) throw new Error(`Uploading ${name} answered ${status}`);
}

/** Takes a piece ten times a second, until it is stopped. */
function downloadSlowly(port, path, signal) {
  const download = get({ host: '127.0.0.1', port, path, agent: false, signal }, (response) => {
    if (response.statusCode !== 200) throw new Error(`${path} answered ${response.statusCode}`);
    response
      .on('error', () => {})
      .on('data', () => sleep(100, response.pause()).then(() => response.resume()));
  });
  download.on('error', () => {});
}

async function peakOf(wiki, args) {
  const command = wiki.spawn(args);
  let peak = 0;
  const watch = setInterval(() => (peak = residentMegabytes(command.pid, 'VmHWM') || peak), 20);
  command.once('exit', () => clearInterval(watch));
  const { status, stderr } = await command.ended;
  if (status !== 0) throw new Error(stderr);
  return Math.round(peak);
}

async function printTransfer(wiki, database, files) {
  const [dump, copy] = [join(wiki.folder, `${files}.jsonl`), await createWiki(database)];
  try {
    printRow(`Export, with ${files} large files`, '', await peakOf(wiki, ['export', dump]));
    printRow(`Import, with ${files} large files`, '', await peakOf(copy, ['import', dump]));
  } finally {
    await copy.destroy();
  }
}

export async function files({ database }) {
  const wiki = await createWiki(database);
  let reader;
  try {
    await wiki.addUser('bench');
    const visitor = await wiki.serve();
    await signIn(visitor, PASSWORD);
    for (const name of ['a.gz', 'b.gz']) await store(visitor, name, archive());
    printRow('Files of 20 MiB', 'wait, ms', 'peak MB');
    await printTransfer(wiki, database, 2);

    reader = await startReader(visitor.port);
    for (const [kind, extension, make] of [
      ['archives', 'gz', archive],
      ['photos', 'jpg', photo],
    ]) {
      const contents = [];
      for (let i = 0; i < 10; i++) contents.push(await make());
      await reader.longestWait();
      const done = new AbortController();
      for (let i = 0; i < 50; i++)
        downloadSlowly(visitor.port, '/site/file/a.gz', AbortSignal.any([done.signal]));
      await Promise.all(contents.map((bytes, i) => store(visitor, `${i}.${extension}`, bytes)));
      done.abort();
      const peak = residentMegabytes(visitor.server.pid, 'VmHWM');
      printRow(
        `Ten ${kind} up, and fifty slow downloads`,
        Math.round(await reader.longestWait()),
        Math.round(peak),
      );
    }
    await reader.stop();
    await printTransfer(wiki, database, 22);
  } finally {
    await reader?.stop();
    await wiki.destroy();
  }
}
