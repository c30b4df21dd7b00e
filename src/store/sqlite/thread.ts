import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../package.js';
import type { Answer, Connection } from './connection.js';

export interface Order {
  sql: string;
  parameters: readonly unknown[];
}

export type Report = { answer: Answer } | { failure: { message: string; code?: string } };

/**
 * A connection in a thread of its own, started on first use. better-sqlite3 is synchronous: there,
 * waiting for a lock, for the disk or for a long statement stops no request. One statement at a time.
 */
export function connectInThread(file: string): Connection {
  let worker: Worker | undefined;
  let pending: { resolve: (answer: Answer) => void; reject: (error: Error) => void } | undefined;

  const start = (): Worker =>
    new Worker(packagePath('dist/store/sqlite/thread-main.js'), {
      workerData: file,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    })
      .on('message', (report: Report) => {
        if ('answer' in report) pending?.resolve(report.answer);
        else pending?.reject(Object.assign(new Error(), report.failure));
      })
      .on('error', (error) => {
        worker = undefined;
        pending?.reject(error);
      });

  return {
    run(sql, parameters) {
      return new Promise((resolve, reject) => {
        pending = { resolve, reject };
        (worker ??= start()).postMessage({ sql, parameters } satisfies Order);
      });
    },
    async close() {
      if (!worker) return;
      worker.postMessage('close');
      await once(worker, 'exit');
    },
  };
}
