// How an article's page and its editor tell each other of a place in the text.
import type { Spot } from './shown-text.js';

const SELECTION_PREFIX = '#words=';
const RETURN_KEY = 'cliki:return';

function isSpot(value: unknown): value is Spot {
  const { before, after, twins, offset } = (value ?? {}) as Partial<Spot>;
  return typeof before === 'string' && typeof after === 'string' && [twins, offset].every(Number.isInteger);
}

/** The fragment of an editor's address that names the selected words. It works in a new tab too. */
export function selectionFragment(start: Spot, end: Spot): string {
  return SELECTION_PREFIX + encodeURIComponent(JSON.stringify([start, end]));
}

export function selectionIn(fragment: string): [Spot, Spot] | undefined {
  if (!fragment.startsWith(SELECTION_PREFIX)) return undefined;
  try {
    const [start, end] = JSON.parse(decodeURIComponent(fragment.slice(SELECTION_PREFIX.length))) as unknown[];
    return isSpot(start) && isSpot(end) ? [start, end] : undefined;
  } catch {
    return undefined;
  }
}

/** Asks the page at this address to show a spot, which is counted from the heading that the address names. */
export function returnTo(address: string, spot: Spot): void {
  try {
    const { pathname } = new URL(address, location.href);
    sessionStorage.setItem(RETURN_KEY, JSON.stringify({ pathname, spot }));
  } catch {
    // With storage blocked, the page opens at the heading.
  }
}

/** The spot that the editor has asked this page to show. It is given once. */
export function takeReturn(): Spot | undefined {
  try {
    const { pathname, spot } = JSON.parse(sessionStorage.getItem(RETURN_KEY) ?? '{}') as Record<
      string,
      unknown
    >;
    sessionStorage.removeItem(RETURN_KEY);
    return pathname === location.pathname && isSpot(spot) ? spot : undefined;
  } catch {
    return undefined;
  }
}
