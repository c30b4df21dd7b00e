import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { QueryResult } from 'kysely';
import { packagePath } from '../../package.js';
import type { Statement } from '../driver.js';
import type { Connection } from './connection.js';

export type Reply = { result: QueryResult<unknown> } | { error: { message: string; code?: string } };

interface PendingQuery {
  statements: Statement[];
  resolve: (result: QueryResult<unknown>) => void;
  reject: (error: Error) => void;
}

/**
 * A connection in a thread of its own, started on first use. better-sqlite3 is synchronous: there,
 * waiting for a lock, for the disk or for a long statement stops no request. Statements that come while
 * it works go over together, since waking a thread costs as much as a small one.
 */
export function connectInThread(file: string): Connection {
  let worker: Worker | undefined;
  let sent: PendingQuery[] = [];
  const waiting: PendingQuery[] = [];

  const sendWaiting = (): void => {
    sent = waiting.splice(0);
    if (sent.length > 0) (worker ??= start()).postMessage(sent.map(({ statements }) => statements));
  };

  const start = (): Worker =>
    new Worker(packagePath('dist/store/sqlite/thread-main.js'), {
      workerData: file,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    })
      .on('message', (replies: Reply[]) => {
        for (const [i, reply] of replies.entries()) {
          if ('result' in reply) sent[i]?.resolve(reply.result);
          else sent[i]?.reject(Object.assign(new Error(), reply.error));
        }
        sendWaiting();
      })
      .on('error', (error) => {
        worker = undefined;
        for (const { reject } of sent) reject(error);
        sendWaiting();
      });

  return {
    run(statements) {
      return new Promise((resolve, reject) => {
        waiting.push({ statements, resolve, reject });
        if (sent.length === 0) sendWaiting();
      });
    },
    async close() {
      if (!worker) return;
      worker.postMessage('close');
      await once(worker, 'exit');
    },
  };
}
