import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../package.js';
import type { Answer, Connection } from './connection.js';

export interface Order {
  sql: string;
  parameters: readonly unknown[];
}

export type Report = { answer: Answer } | { failure: { message: string; code?: string } };

interface Pending {
  order: Order;
  resolve: (answer: Answer) => void;
  reject: (error: Error) => void;
}

/**
 * A connection in a thread of its own, started on first use. better-sqlite3 is synchronous: there,
 * waiting for a lock, for the disk or for a long statement stops no request. Statements that come while
 * it works go over together, since waking a thread costs as much as a small one.
 */
export function connectInThread(file: string): Connection {
  let worker: Worker | undefined;
  let sent: Pending[] = [];
  const waiting: Pending[] = [];

  const sendWaiting = (): void => {
    sent = waiting.splice(0);
    if (sent.length > 0) (worker ??= start()).postMessage(sent.map(({ order }) => order));
  };

  const start = (): Worker =>
    new Worker(packagePath('dist/store/sqlite/thread-main.js'), {
      workerData: file,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    })
      .on('message', (reports: Report[]) => {
        for (const [i, report] of reports.entries()) {
          if ('answer' in report) sent[i]?.resolve(report.answer);
          else sent[i]?.reject(Object.assign(new Error(), report.failure));
        }
        sendWaiting();
      })
      .on('error', (error) => {
        worker = undefined;
        for (const { reject } of sent) reject(error);
        sendWaiting();
      });

  return {
    run(sql, parameters) {
      return new Promise((resolve, reject) => {
        waiting.push({ order: { sql, parameters }, resolve, reject });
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
