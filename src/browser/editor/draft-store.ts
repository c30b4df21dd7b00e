import type { Typed } from './form.js';
import { keysStarting, read, write } from './storage.js';

export interface Draft extends Typed {
  /** Whether it was typed in the create form. */
  creating: boolean;
  time: number;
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
    return keysStarting(this.#prefix)
      .flatMap((key) => parse(key) ?? [])
      .sort((a, b) => b.time - a.time);
  }
}

function parse(key: string): StoredDraft | undefined {
  try {
    const draft = JSON.parse(read(key) ?? '') as Draft;
    const texts = [draft.title, draft.content, draft.summary, draft.base];
    const isWhole = texts.every((text) => typeof text === 'string') && Number.isFinite(draft.time);
    return isWhole ? { ...draft, key } : undefined;
  } catch {
    return undefined;
  }
}
