import { compareTexts } from '../diff/compare.js';
import { mergeTexts } from '../diff/merge.js';
import type { Facts, Part } from '../markup/document.js';
import { render } from '../markup/render.js';
import { type Roots, Urls } from '../urls.js';
import { analyse, compileForPage } from './analyse.js';

function renderServed(parts: string, facts: Facts, roots: Roots): string {
  return render(JSON.parse(parts) as Part[], facts, new Urls(roots));
}

/** Pure functions whose cost a visitor chooses. What they take and return can pass between threads. */
export const JOBS = { analyse, compileForPage, renderServed, compareTexts, mergeTexts };

export type JobName = keyof typeof JOBS;

/** Also what a worker thread runs. */
export default function perform({ name, input }: { name: JobName; input: unknown[] }): unknown {
  return (JOBS[name] as (...input: unknown[]) => unknown)(...input);
}
