import Database from 'better-sqlite3';
import { Refusal } from '../refusal.js';
import { retain } from './sqlite/connection.js';

/**
 * Holds any number of values on disk, and gives them back sorted by key, those of one key in the
 * order they came. It is a temporary SQLite database, which is gone once closed, or killed.
 */
export class Spool<Value> {
  readonly #database = retain(new Database(''));
  readonly #insert: Database.Statement;
  readonly #last: Database.Statement<[string], { value: string }>;
  size = 0;

  constructor() {
    this.#database.exec(`
      pragma journal_mode = off;
      create table spool (key text not null, value text not null);
      create index spool_by_key on spool (key);
      begin;`);
    this.#insert = retain(this.#database.prepare('insert into spool values (?, ?)'));
    this.#last = retain(
      this.#database.prepare('select value from spool where key = ? order by rowid desc limit 1'),
    );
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

  /** The value that came last under this key. */
  last(key: string): Value | undefined {
    const row = this.#last.get(key);
    return row && (JSON.parse(row.value) as Value);
  }

  *[Symbol.iterator](): Generator<[key: string, value: Value]> {
    const query = this.#database.prepare<[], [string, string]>(
      'select key, value from spool order by key, rowid',
    );
    for (const [key, value] of retain(retain(query).raw().iterate())) yield [key, JSON.parse(value) as Value];
  }

  close(): void {
    this.#database.close();
  }
}
