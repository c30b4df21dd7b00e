import type { Facts, Part } from '../markup/document.js';
import { render } from '../markup/render.js';
import { type Roots, Urls } from '../urls.js';

/** A stored document as HTML, with the addresses of the served wiki. */
function renderServed(parts: string, facts: Facts, roots: Roots): string {
  return render(JSON.parse(parts) as Part[], facts, new Urls(roots));
}

/**
 * Pure functions whose cost a visitor chooses. What they take and return can pass between threads.
 * The parsers are loaded on first use, so that a server starts, and shows articles, without them.
 */
const JOBS = {
  analyse: async () => (await import('./analyse.js')).analyse,
  compileForPage: async () => (await import('./analyse.js')).compileForPage,
  hostsOfAddedLinks: async () => (await import('./analyse.js')).hostsOfAddedLinks,
  listSectionNames: async () => (await import('./analyse.js')).listSectionNames,
  findSections: async () => (await import('../markup/sections.js')).findSections,
  convertPasted: async () => (await import('../convert/pasted/convert.js')).convertPasted,
  renderServed: () => renderServed,
  markHtml: async () => (await import('../search/mark-html.js')).markHtml,
  compareTexts: async () => (await import('../diff/compare.js')).compareTexts,
  markPairs: async () => (await import('../diff/choices.js')).markPairs,
  mergeTexts: async () => (await import('../diff/merge.js')).mergeTexts,
  traceAddition: async () => (await import('../diff/trace.js')).traceAddition,
  removeAddition: async () => (await import('../diff/trace.js')).removeAddition,
};

export type JobName = keyof typeof JOBS;
export type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

const loaded: Partial<Record<JobName, unknown>> = {};

/** Runs a job in this thread. It is also the workers' entry point. */
export default async function perform([name, input]: [JobName, unknown[]]): Promise<unknown> {
  const job = (loaded[name] ??= await JOBS[name]()) as (...input: unknown[]) => unknown;
  return job(...input);
}
