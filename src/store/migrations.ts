import { randomBytes, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../package.js';
import { Refusal } from '../refusal.js';

export interface Migrations {
  /** The schema version that this release reads and writes. */
  version: number;
  /** The SQL that takes a database there from the given version, which is 0 for an empty one. */
  scriptFrom(found: number): string;
}

export function migrationsFor(database: 'sqlite' | 'postgres', mayCreate = true): Migrations {
  const folder = packagePath(`migrations/${database}`);
  const files = readdirSync(folder)
    .filter((name) => /^\d+-.*\.sql$/.test(name))
    .sort();
  return {
    version: files.length,
    scriptFrom(found) {
      if (found === 0 && !mayCreate) throw new Refusal('missing', 'There is no wiki in this database.');
      if (found > files.length) throw newerSchema(found, files.length);
      const steps = files.slice(found).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
      if (found === 0) {
        steps.splice(1, 0, firstRow());
        // An empty wiki has nothing to rebuild, whatever the migrations ask.
        steps.push('update wiki set indexed = 1;');
      }
      return [...steps, `update wiki set schema_version = ${files.length};`].join('\n');
    },
  };
}

function firstRow(): string {
  return `insert into wiki values (1, 0, 1, 0, '${randomUUID()}', '${randomBytes(32).toString('hex')}');`;
}

export function newerSchema(found: number, known: number): Refusal {
  return new Refusal(
    'unavailable',
    `The database is from a newer version of cliki-server (schema ${found}; this one knows ${known}). Upgrade cliki-server.`,
  );
}
