import { parentPort, workerData } from 'node:worker_threads';
import { connect, LOCK_WAIT_MS } from './connection.js';
import type { Order, Report } from './thread.js';

const connection = connect(workerData as string, LOCK_WAIT_MS);
// A server has three of these threads, and the system caches the file for all of them.
connection.run('pragma cache_size = -4000', []);

function carryOut({ sql, parameters }: Order): Report {
  try {
    return { answer: connection.run(sql, parameters) };
  } catch (error) {
    const { message, code } = error as Error & { code?: string };
    return { failure: { message, code } };
  }
}

parentPort?.on('message', (orders: Order[] | 'close') => {
  if (orders !== 'close') return parentPort?.postMessage(orders.map(carryOut));
  void connection.close();
  parentPort?.close();
});
