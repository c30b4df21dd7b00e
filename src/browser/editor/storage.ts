import type { FormValues } from './form.js';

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

function attempt<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export interface Draft extends FormValues {
  /** Whether it was typed in the create form. */
  creating: boolean;
  time: number;
  /** The clashes that the text has not been saved past, as `shownClashes` gives them. */
  clashes?: string;
}

export type StoredDraft = Draft & { key: string };

/** The drafts of one wiki. Each visit to the form has a key of its own, so two tabs never write over each other. */
export class DraftStore {
  readonly #prefix: string;

  /** `wiki` tells apart the wikis that share a host, and so share its storage. */
  constructor(wiki: string) {
    this.#prefix = `cliki:draft:${wiki}:`;
  }

  newKey(): string {
    // Not crypto.randomUUID, which a page served over plain http lacks.
    return `${this.#prefix}${Date.now()}-${Math.random().toString(36).slice(2)}`;
  }

  write(key: string, draft: Draft): boolean {
    return write(key, JSON.stringify(draft));
  }

  /** The newest first. */
  all(): StoredDraft[] {
    return (attempt(() => Object.keys(localStorage)) ?? [])
      .filter((key) => key.startsWith(this.#prefix))
      .flatMap((key) => attempt(() => parse(key)) ?? [])
      .sort((a, b) => b.time - a.time);
  }
}

function parse(key: string): StoredDraft | undefined {
  const draft = JSON.parse(read(key) ?? '') as Draft;
  const texts = [draft.title, draft.content, draft.summary, draft.base];
  const isWhole = texts.every((text) => typeof text === 'string') && Number.isFinite(draft.time);
  return isWhole ? { ...draft, key } : undefined;
}
