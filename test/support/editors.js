import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { attemptSave, exported, until } from './operator.js';

const ARTICLES = 7;

/** Editors who save without pause, over each other's articles, and remember what was acknowledged. */
export class Editors {
  acknowledged = [];
  /** Answers that were no redirect, each with the text that was sent. */
  refused = [];
  unanswered = 0;
  #sent = 0;
  #working = true;
  #loops;

  /** `servers` holds a visitor for each server. Replace one to follow its server to a new port. */
  constructor(servers, count = 6) {
    this.servers = servers;
    this.#loops = Array.from({ length: count }, (_, editor) => this.#work(editor));
    onTestFinished(() => this.stop());
  }

  async #work(editor) {
    while (this.#working) {
      const n = this.#sent++;
      const title = `Article ${n % ARTICLES}`;
      // Now and then, one that spans many pages of the database.
      const filler = 'filler '.repeat(n % 10 === 0 ? 3_000 : 1);
      const content = `${filler}edit${n} _(Article ${n % 11}) *(Topic ${n % 3}) _H(car)`;
      const visitor = this.servers[editor % this.servers.length];
      const page = await attemptSave(visitor, title, content).catch(() => undefined);
      if (page?.headers.location) {
        this.acknowledged.push({ title, content, port: visitor.port });
        continue;
      }
      if (page) this.refused.push({ page, content });
      else this.unanswered++;
      await sleep(20);
    }
  }

  /** Resolves once so many more saves are acknowledged, by that visitor's server if one is given. */
  saved(count, visitor) {
    const from = this.acknowledged.length;
    const counts = ({ port }) => !visitor || port === visitor.port;
    return until(() => this.acknowledged.slice(from).filter(counts).length >= count);
  }

  async stop() {
    this.#working = false;
    await Promise.all(this.#loops);
  }
}

/** Those of the saves that the wiki's history lacks. */
export async function missingFrom(wiki, saves) {
  const held = new Set((await exported(wiki)).map(({ title, content }) => `${title}\n${content}`));
  return saves.filter(({ title, content }) => !held.has(`${title}\n${content}`));
}
