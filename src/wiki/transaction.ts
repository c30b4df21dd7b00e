import { isFileTitle } from '../file-content.js';
import { overloaded } from '../semaphore.js';
import type { Article } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { type Actor, assertMayChange, type Right, writeAs } from './permissions.js';
import { articleNamed, parseAnyTitle } from './titles.js';
import type { Wiki } from './wiki.js';

/** Each further attempt means that another process has changed the same article meanwhile. */
const MAX_ATTEMPTS = 100;

export interface Planner {
  db: Db;
  actor: Actor;
  /** Whether this server sends mail. Only then does a change queue any. */
  hasMail: boolean;
  /** Wraps work that must not hold the writers' lock. `inputs` must name all that its result depends on. */
  costly: <Value>(inputs: unknown[], compute: () => Promise<Value>) => Promise<Value>;
}

/** What an operation has decided: its result, and what has to be written for that to be true. */
export interface Plan<Result> {
  result: Result;
  write?: () => Promise<void>;
}

class StalePlan extends Error {}

/**
 * Plans a change twice, then writes it. The first run is outside the writers' lock, and does the costly work.
 * The second is inside the transaction, so its checks hold, and reuses that work. If it needs other work
 * because the article has changed, the lock is given up and both runs are repeated.
 */
export function transact<Result>(
  wiki: Wiki,
  actor: Actor,
  { right, key }: { right: Right; key: string },
  plan: (planner: Planner) => Promise<Plan<Result>>,
): Promise<Result> {
  const hasMail = wiki.fixed.mail !== undefined;
  return inTurn(wiki.queues, key, async () => {
    let done: { inputs: unknown[]; value: unknown }[] = [];
    const find = (inputs: unknown[]): (typeof done)[number] | undefined =>
      done.find((work) => inputs.every((input, i) => input === work.inputs[i]));
    const reuse: Planner['costly'] = (inputs) => {
      const work = find(inputs);
      return work ? Promise.resolve(work.value as never) : Promise.reject(new StalePlan());
    };
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const used: typeof done = [];
      const costly: Planner['costly'] = async (inputs, compute) => {
        const work = find(inputs) ?? { inputs, value: await compute() };
        used.push(work);
        return work.value as never;
      };
      const trial = await plan({ db: wiki.store.read, actor, hasMail, costly });
      if (!trial.write) return trial.result;
      done = used;
      try {
        return await writeAs(wiki, actor, right, async (db, current) => {
          const { result, write } = await plan({ db, actor: current, hasMail, costly: reuse });
          await write?.();
          return result;
        });
      } catch (error) {
        if (!(error instanceof StalePlan)) throw error;
      }
    }
    throw overloaded();
  });
}

/** `transact` for an article or a file that must exist, and that the actor must be free to change. */
export function changeArticle<Result>(
  wiki: Wiki,
  actor: Actor,
  { right, title }: { right: Right; title: string },
  plan: (planner: Planner, article: Article) => Promise<Plan<Result>>,
): Promise<Result> {
  const { key } = parseAnyTitle(title);
  const needed = right === 'edit' && isFileTitle(key) ? 'upload' : right;
  return transact(wiki, actor, { right: needed, key }, async (planner) => {
    const article = await articleNamed(planner.db, planner.actor, title);
    assertMayChange(article, planner.actor);
    return plan(planner, article);
  });
}

/** Changes to one title wait for each other, or each would spoil the plans of all the others. */
async function inTurn<Result>(
  queues: Wiki['queues'],
  key: string,
  task: () => Promise<Result>,
): Promise<Result> {
  const turn = (queues.get(key) ?? Promise.resolve()).then(task, task);
  queues.set(key, turn);
  try {
    return await turn;
  } finally {
    if (queues.get(key) === turn) queues.delete(key);
  }
}
