// Reads a small article without pause, and notes the longest wait. It has a thread of its own, so that the time
// which the benchmark's process spends on large requests does not count.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { expected } from './wiki.js';

/** `longestWait` gives the milliseconds of the slowest answer since it was last called. */
export async function startReader(port) {
  const worker = new Worker(new URL(import.meta.url), { workerData: port });
  await once(worker, 'message');
  return {
    longestWait: async () => (worker.postMessage(''), (await once(worker, 'message'))[0]),
    stop: () => worker.terminate(),
  };
}

if (!isMainThread) {
  const read = () => expected(workerData, '/Sandbox', { headers: { connection: 'close' } });
  // The first request loads this thread's own code.
  await read();
  parentPort.postMessage('ready');
  let longest = 0;
  parentPort.on('message', () => {
    parentPort.postMessage(longest);
    longest = 0;
  });
  for (;;) {
    const { ms } = await read();
    longest = Math.max(longest, ms);
    await sleep(2);
  }
}
