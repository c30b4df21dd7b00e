/** The steps that a search may still take. Counted and not timed, so that equal input gives equal results. */
export interface Budget {
  steps: number;
}

/** What it costs to start any search, however small. */
export const SETUP_STEPS = 40;

const BASE_STEPS = 20_000;
const MOST_STEPS = 800_000;
const STEPS_PER_CHARACTER = 3;

export function budgetFor(before: string, after: string): Budget {
  return { steps: Math.min(MOST_STEPS, BASE_STEPS + STEPS_PER_CHARACTER * (before.length + after.length)) };
}
