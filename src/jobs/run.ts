import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { packagePath } from '../package.js';
import { Refusal } from '../refusal.js';
import { overloaded, Semaphore } from '../semaphore.js';
import perform, { type Job, type JobName } from './jobs.js';

/** The characters of input up to which a job's worst case is too short to be worth a thread. */
const SMALL: Record<JobName, number> = {
  analyse: 4_000,
  compileForPage: 4_000,
  hostsOfAddedLinks: 4_000,
  listSectionNames: 4_000,
  findSections: 4_000,
  convertPasted: 2_000,
  compareTexts: 8_000,
  markPairs: 8_000,
  mergeTexts: 12_000,
  traceAddition: 20_000,
  removeAddition: 12_000,
  markHtml: 30_000,
  renderServed: 400_000,
};
const THREADS = Math.min(4, Math.max(1, availableParallelism() - 1));
const MAX_WAITING = 100;

/** Ending a job costs its thread's restart, so an abandoned one that is nearly done may finish. */
const ABANDONED_JOB_MS = 500;

/** Changes have threads of their own, so that no preview or comparison is ever ahead of a save. */
const lanes = { changes: new Semaphore(THREADS, MAX_WAITING), readers: new Semaphore(THREADS, MAX_WAITING) };
let pool: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  return new Piscina({
    filename: packagePath('dist/jobs/jobs.js'),
    minThreads: 0,
    maxThreads: 2 * THREADS,
    idleTimeout: 30_000,
    recordTiming: false,
  });
}

type Input<Name extends JobName> = Parameters<Job<Name>>;
type Output<Name extends JobName> = Promise<ReturnType<Job<Name>>>;

/** Whom a job is for. */
export interface Reader {
  abandoned?: () => AbortSignal;
}

/** Runs a job for a change: at once if its input is small, else in a worker thread, so that it holds up no reader. */
export function runJob<Name extends JobName>(name: Name, ...input: Input<Name>): Output<Name> {
  return dispatch(undefined, name, input) as Output<Name>;
}

/** Runs a job that only shows something. It is dropped if its reader goes away. */
export function runJobFor<Name extends JobName>(
  reader: Reader,
  name: Name,
  ...input: Input<Name>
): Output<Name> {
  return dispatch(reader, name, input) as Output<Name>;
}

function dispatch(reader: Reader | undefined, name: JobName, input: unknown[]): Promise<unknown> {
  let size = 0;
  for (const value of input) if (typeof value === 'string') size += value.length;
  if (size <= SMALL[name]) return perform([name, input]);
  const signal = reader?.abandoned?.();
  return lanes[reader ? 'readers' : 'changes'].run(() => inWorker([name, input], signal), signal);
}

async function inWorker(job: [JobName, unknown[]], abandoned?: AbortSignal): Promise<unknown> {
  const stop = new AbortController();
  const watch = abandoned && setInterval(() => abandoned.aborted && stop.abort(), ABANDONED_JOB_MS);
  try {
    return await (await (pool ??= startPool())).run(job, { signal: abandoned && stop.signal });
  } catch (cause) {
    if (stop.signal.aborted) throw overloaded();
    if ((cause as { code?: string }).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw cause;
    const message =
      'This text has more elements than the server has memory for. Split it in two, or make its tables smaller.';
    throw new Refusal('too-large', message, { cause });
  } finally {
    clearInterval(watch);
  }
}
