/**
 * Pure functions whose cost a visitor chooses. What they take and return can pass between threads.
 * Each is loaded on first use, so that a server starts, and shows articles, without the parsers.
 */
const JOBS = {
  analyse: async () => (await import('./analyse.js')).analyse,
  compileForPage: async () => (await import('./analyse.js')).compileForPage,
  renderServed: async () => (await import('./render-served.js')).renderServed,
  compareTexts: async () => (await import('../diff/compare.js')).compareTexts,
  mergeTexts: async () => (await import('../diff/merge.js')).mergeTexts,
};

export type JobName = keyof typeof JOBS;
export type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

const loaded: Partial<Record<JobName, unknown>> = {};

/** Also what a worker thread runs. */
export default async function perform({
  name,
  input,
}: {
  name: JobName;
  input: unknown[];
}): Promise<unknown> {
  const job = (loaded[name] ??= await JOBS[name]()) as (...input: unknown[]) => unknown;
  return job(...input);
}
