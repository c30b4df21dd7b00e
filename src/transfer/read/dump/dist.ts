// A dump's `dist` line, which is checked as a dist's own files would be.
import type { DistLibrary } from '../../../store/dist.js';
import type { DistItem } from '../../items.js';
import { isDay, isLispName } from '../quicklisp/indexes.js';
import { isWebAddress } from '../quicklisp/sources.js';
import { invalid, quoted } from '../remarks.js';
import type { DumpRecord } from './record.js';

type Rule = [holds: (text: string) => boolean, wording: string];

const NAME: Rule = [
  (text) => isLispName(text) && text === text.toLowerCase(),
  'a name in lower case, without spaces',
];
const DAY: Rule = [isDay, 'a date such as 2025-06-22'];
const ADDRESS: Rule = [isWebAddress, 'an http:// or https:// address'];

export function toDist(record: DumpRecord): DistItem {
  const version = record.required('version', optional(record, 'version', DAY));
  const libraries = record.required('libraries', record.records('libraries')).map(toLibrary);
  const names = new Set<string>();
  for (const { name } of libraries) {
    if (names.has(name)) throw invalid(`the library ${quoted(name)} is listed twice.`);
    names.add(name);
  }
  for (const { name, needs } of libraries) {
    const unknown = needs.find((other) => !names.has(other));
    if (unknown) throw invalid(`the library ${quoted(name)} needs ${quoted(unknown)}, which is not listed.`);
  }
  return { type: 'dist', version, libraries };
}

function toLibrary(record: DumpRecord): DistLibrary {
  const required = (field: string, rule: Rule): string =>
    record.required(field, optional(record, field, rule));
  const names = (field: string): string[] =>
    [...new Set(record.texts(field))].map((text) => checked(field, text, NAME));
  return {
    name: required('name', NAME),
    system: required('system', NAME),
    released: required('released', DAY),
    repository: optional(record, 'repository', ADDRESS),
    lastDist: optional(record, 'lastDist', DAY),
    systems: names('systems'),
    needs: names('needs'),
  };
}

function optional(record: DumpRecord, field: string, rule: Rule): string | undefined {
  const text = record.text(field);
  return text === undefined ? undefined : checked(field, text, rule);
}

function checked(field: string, text: string, [holds, wording]: Rule): string {
  if (!holds(text)) throw invalid(`"${field}" has ${quoted(text)}, but must be ${wording}.`);
  return text;
}
