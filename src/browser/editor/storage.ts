// Local storage may be full or blocked. When it is blocked, even naming it throws.

export function read(key: string): string | undefined {
  return attempt(() => localStorage.getItem(key)) ?? undefined;
}

/** Whether the value was stored. If not, the key keeps its earlier value. */
export function write(key: string, value: string): boolean {
  return attempt(() => (localStorage.setItem(key, value), true)) ?? false;
}

export function remove(key: string): void {
  attempt(() => localStorage.removeItem(key));
}

export function keysStarting(prefix: string): string[] {
  return attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(prefix))) ?? [];
}

function attempt<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
