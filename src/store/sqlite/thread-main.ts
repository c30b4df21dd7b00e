import { parentPort, workerData } from 'node:worker_threads';
import type { Statement } from '../driver.js';
import { connectToServe, LOCK_WAIT_MS } from './connection.js';
import type { Reply } from './thread.js';

const connection = connectToServe(workerData as string, LOCK_WAIT_MS);

function execute(statements: Statement[]): Reply {
  try {
    return { result: connection.run(statements) };
  } catch (error) {
    const { message, code } = error as Error & { code?: string };
    return { error: { message, code } };
  }
}

parentPort?.on('message', (queries: Statement[][] | 'close') => {
  if (queries !== 'close') return parentPort?.postMessage(queries.map(execute));
  void connection.close();
  parentPort?.close();
});
