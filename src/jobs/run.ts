import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { Gate } from '../gate.js';
import { packagePath } from '../package.js';
import perform, { type Job, type JobName } from './jobs.js';

/** The characters of input up to which a job's worst case is too short to be worth a thread. */
const SMALL: Record<JobName, number> = {
  analyse: 4_000,
  compileForPage: 4_000,
  compareTexts: 8_000,
  mergeTexts: 12_000,
  renderServed: 400_000,
};
const THREADS = Math.min(4, Math.max(1, availableParallelism() - 1));
const MAX_WAITING = 100;

const gate = new Gate(THREADS, MAX_WAITING);
let pool: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  return new Piscina({
    filename: packagePath('dist/jobs/jobs.js'),
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: 30_000,
    recordTiming: false,
  });
}

/** Runs a job at once if its input is small, else in a worker thread, so that it holds up no reader. */
export async function runJob<Name extends JobName>(
  name: Name,
  ...input: Parameters<Job<Name>>
): Promise<ReturnType<Job<Name>>> {
  let size = 0;
  for (const value of input) if (typeof value === 'string') size += value.length;
  const job = { name, input };
  const result: unknown =
    size <= SMALL[name]
      ? await perform(job)
      : await gate.run(async () => (await (pool ??= startPool())).run(job) as Promise<unknown>);
  return result as ReturnType<Job<Name>>;
}
