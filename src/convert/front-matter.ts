import { isMap, isScalar, isSeq, parseDocument } from 'yaml';

interface FrontMatter {
  title?: string;
  /** The names of the other fields. */
  others: string[];
  body: string;
  /** The value of a field, or the values of a list. `name` is in lower case. */
  valuesOf: (name: string) => string[];
}

const FENCED = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
const FIELD = /^["']?([\w-]+)["']?[ \t]*[:=](?:[ \t]+|$|(?=["']))(.*)/;
const MAX_YAML_LENGTH = 20_000;

/** Splits off Jekyll's YAML or Hugo's TOML. Two rules with prose between them are not front matter. */
export function splitFrontMatter(text: string): FrontMatter {
  const [whole, fence, block = ''] = FENCED.exec(text.slice(0, MAX_YAML_LENGTH)) ?? [];
  const lines = block.split('\n').filter((line) => line.trim() !== '');
  const first = lines.find((line) => !line.startsWith('#'));
  if (whole === undefined || (lines.length > 0 && !FIELD.test(first?.trim() ?? '')))
    return { others: [], body: text, valuesOf: () => [] };

  const fields = lines.map((line) => FIELD.exec(line)).filter((field) => field !== null);
  const yaml = fence === '---' ? parseDocument(block, { schema: 'failsafe' }) : undefined;
  const fieldNamed = (name: string): string[] =>
    fields.find((field) => field[1]!.toLowerCase() === name) ?? [];
  const nodeOf = (name: string | undefined): unknown =>
    yaml?.errors.length === 0 ? yaml.get(name, true) : undefined;

  function valueOf(name: string): string {
    const [, written, plain = ''] = fieldNamed(name);
    const node = nodeOf(written);
    // "title: Lisp: a history" is not YAML, yet nobody doubts what it means.
    return (isScalar(node) ? String(node.value) : unquoted(plain)).trim();
  }

  function valuesOf(name: string): string[] {
    const [, written, plain = ''] = fieldNamed(name);
    const node = nodeOf(written);
    const values = isSeq(node)
      ? node.items
          // Docusaurus may give a tag as its label and its address.
          .map((item) => (isMap(item) ? item.get('label', true) : item))
          .filter(isScalar)
          .map(({ value }) => String(value))
      : (/^\[(.*)\]\s*$/.exec(plain)?.[1]?.split(',').map(unquoted) ?? [valueOf(name)]);
    return values.map((value) => value.trim()).filter(Boolean);
  }

  return {
    title: valueOf('title') || undefined,
    others: fields.map((field) => field[1]!).filter((other) => other.toLowerCase() !== 'title'),
    body: text.slice(whole.length),
    valuesOf,
  };
}

function unquoted(value: string): string {
  return value.trim().replace(/^(["'])(.*)\1$/, '$2');
}
