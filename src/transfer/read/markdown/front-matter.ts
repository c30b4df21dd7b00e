import { isScalar, parseDocument } from 'yaml';

export interface FrontMatter {
  title?: string;
  /** The names of the other fields. */
  others: string[];
  body: string;
}

const FENCED = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
const FIELD = /^["']?([\w-]+)["']?[ \t]*[:=](?:[ \t]+|$|(?=["']))(.*)/;
const MAX_YAML_LENGTH = 20_000;

/** Jekyll's YAML or Hugo's TOML. Two rules with prose between them are no front matter. */
export function splitFrontMatter(text: string): FrontMatter {
  const [whole, fence, block = ''] = FENCED.exec(text.slice(0, MAX_YAML_LENGTH)) ?? [];
  const lines = block.split('\n').filter((line) => line.trim() !== '');
  const first = lines.find((line) => !line.startsWith('#'));
  if (whole === undefined || (lines.length > 0 && !FIELD.test(first?.trim() ?? '')))
    return { others: [], body: text };

  const fields = lines.map((line) => FIELD.exec(line)).filter((field) => field !== null);
  const [, name = 'title', plain] = fields.find((field) => field[1]!.toLowerCase() === 'title') ?? [];
  // "title: Lisp: a history" is not YAML, yet nobody doubts what it means.
  const title =
    (fence === '---' ? yamlField(block, name) : undefined) ?? plain?.trim().replace(/^(["'])(.*)\1$/, '$2');
  return {
    title: title?.trim() || undefined,
    others: fields.map((field) => field[1]!).filter((other) => other !== name),
    body: text.slice(whole.length),
  };
}

function yamlField(block: string, name: string): string | undefined {
  const document = parseDocument(block, { schema: 'failsafe' });
  const value: unknown = document.errors.length === 0 ? document.get(name, true) : undefined;
  return isScalar(value) ? String(value.value) : undefined;
}
