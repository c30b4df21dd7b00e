import Database from 'better-sqlite3';
import { Refusal } from '../refusal.js';
import { keep } from './sqlite/keep.js';

/**
 * Holds any number of values on disk, and gives them back sorted by key, those of one key in the
 * order they came. It is a temporary SQLite database, which is gone once closed, or killed.
 */
export class Spool<Value> {
  readonly #database = keep(new Database(''));
  readonly #insert: Database.Statement;
  size = 0;

  constructor() {
    this.#database.exec(`
      pragma journal_mode = off;
      create table spool (key text not null, value text not null);
      create index spool_by_key on spool (key);
      begin;`);
    this.#insert = keep(this.#database.prepare('insert into spool values (?, ?)'));
  }

  add(key: string, value: Value): void {
    try {
      this.#insert.run(key, JSON.stringify(value));
    } catch (cause) {
      throw new Refusal(
        'disk-full',
        'The folder for temporary files has no room for the import. Set TMPDIR to one that has.',
        { cause },
      );
    }
    this.size++;
  }

  *[Symbol.iterator](): Generator<[key: string, value: Value]> {
    const query = this.#database.prepare<[], [string, string]>(
      'select key, value from spool order by key, rowid',
    );
    for (const [key, value] of keep(keep(query).raw().iterate())) yield [key, JSON.parse(value) as Value];
  }

  close(): void {
    this.#database.close();
  }
}
