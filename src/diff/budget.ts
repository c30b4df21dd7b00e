/** The steps that a search may still take. Counted and not timed, so that equal input gives equal results. */
export interface Budget {
  steps: number;
}

const BASE_STEPS = 40_000;
const MOST_STEPS = 1_200_000;
const STEPS_PER_CHARACTER = 4;

export function budgetFor(before: string, after: string): Budget {
  return { steps: Math.min(MOST_STEPS, BASE_STEPS + STEPS_PER_CHARACTER * (before.length + after.length)) };
}
