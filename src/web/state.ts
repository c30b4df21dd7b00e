import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Db } from '../store/db.js';
import { generation } from '../store/wiki-row.js';

/** All that a page depends on, apart from its address and its visitor. One object for as long as it holds. */
export interface State {
  generation: number | undefined;
  /** Whether the wiki has a stylesheet of its own. */
  customCss: boolean;
}

/** Requests that arrive together share one look at the state, which starts after the last of them came. */
export class StateWatcher {
  #state: State = { generation: undefined, customCss: false };
  #next: Promise<State> | undefined;
  readonly #customCss: string;

  constructor(
    private readonly db: Db,
    dataFolder: string,
  ) {
    this.#customCss = join(dataFolder, 'static', 'custom.css');
  }

  /** For a page that has to be made without the database. */
  get lastKnown(): State {
    return this.#state;
  }

  current(): Promise<State> {
    return (this.#next ??= this.#look());
  }

  async #look(): Promise<State> {
    await nextTurn();
    this.#next = undefined;
    const now = { generation: await generation(this.db), customCss: existsSync(this.#customCss) };
    if (now.generation !== this.#state.generation || now.customCss !== this.#state.customCss)
      this.#state = now;
    return this.#state;
  }
}
