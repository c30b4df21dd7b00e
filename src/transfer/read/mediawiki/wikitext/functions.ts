// The parser functions, such as {{#if:…}} and {{lc:…}}.
import { percentEncode } from '../../../../text.js';
import type { Argument } from './arguments.js';
import type { Context } from './context.js';
import { evaluate } from './expression.js';
import { decodeEntities } from './html.js';
import { withoutMarkers } from './markers.js';
import { addressOfPage } from './outside-links.js';
import type { Tag } from './preprocess.js';
import { NAMESPACE } from './site.js';
import { formatTime, parseTime } from './time.js';
import { capitalize, fullTitle } from './titles.js';

interface Scope {
  context: Context;
  variables: Map<string, string>;
  holdTag: (tag: Tag) => string;
}

interface Invocation extends Scope {
  /** What follows the colon. */
  first: string;
  args: Argument[];
  /** An argument after the first, trimmed, or "". */
  at: (index: number) => string;
}

/** Returns undefined if it cannot do what the arguments ask. */
type Implementation = (call: Invocation) => string | undefined;

const ERROR = '<strong class="error">Expression error</strong>';
const MAX_PADDING = 500;
const MAX_REPLACED = 1000;

const FUNCTIONS = new Map<string, Implementation>(
  Object.entries({
    '#if': ({ first, at }) => at(first ? 0 : 1),
    '#ifeq': ({ first, at }) => at(areEqual(first, at(0)) ? 1 : 2),
    '#iferror': ({ first, args, at }) => (/class="error"/.test(first) ? at(0) : args[1] ? at(1) : first),
    '#ifexist': ({ first, at, context }) => at(mayExist(first, context) ? 0 : 1),
    '#ifexpr': ({ first, at }) => {
      const value = first ? evaluate(first) : 0;
      return value === undefined ? ERROR : at(value ? 0 : 1);
    },
    '#expr': ({ first }) => first && (evaluate(first)?.toString() ?? ERROR),
    '#switch': chooseCase,
    '#tag': makeTag,
    '#titleparts': titleParts,
    '#vardefine': ({ first, at, variables }) => (variables.set(first, at(0)), ''),
    '#var': ({ first, at, variables }) => variables.get(first) || at(0),
    '#len': ({ first }) => String([...withoutMarkers(first)].length),
    '#replace': ({ first, at }) =>
      Math.max(first.length, at(1).length) > MAX_REPLACED
        ? undefined
        : withoutMarkers(first)
            .split(at(0) || ' ')
            .join(at(1)),
    '#time': ({ first, at, context }) => {
      const time = at(0) ? parseTime(at(0)) : context.time;
      return time && formatTime(first, time);
    },
    '#formatdate': ({ first }) => first,
    '#dateformat': ({ first }) => first,
    lc: ({ first }) => first.toLowerCase(),
    uc: ({ first }) =>
      first.replace(/\x7f\w+\x7f|([^\x7f]+)/g, (all, text?: string) => text?.toUpperCase() ?? all),
    lcfirst: ({ first }) => first.replace(/^./u, (letter) => letter.toLowerCase()),
    ucfirst: ({ first }) => capitalize(first),
    urlencode: ({ first, at }) =>
      percentEncode(withoutMarkers(first).toWellFormed()).replaceAll(
        '%20',
        at(0) === 'PATH' ? '%20' : at(0) === 'WIKI' ? '_' : '+',
      ),
    anchorencode: ({ first }) => first.replaceAll(' ', '_'),
    formatnum: ({ first, at }) => (at(0) === 'R' ? first.replaceAll(',', '') : first),
    padleft: (call) => padding(call) + call.first,
    padright: (call) => call.first + padding(call),
    plural: ({ first, args, at }) => at(Number(first) === 1 || args.length < 2 ? 0 : 1),
    gender: ({ args, at }) => at(args.length > 2 ? 2 : 0),
    grammar: ({ at }) => at(0),
    ns: ({ first, context: { site } }) =>
      site.names.get(site.namespaces.get(first.toLowerCase()) ?? Number(first)) ?? '',
    fullurl: ({ first }) => addressOfPage(first),
    canonicalurl: ({ first }) => addressOfPage(first),
    localurl: ({ first }) => addressOfPage(first),
    filepath: ({ first }) => addressOfPage(`Media:${first}`),
  } satisfies Record<string, Implementation>),
);

/** The function's result, or undefined if there is no such function or it cannot be run. */
export function callFunction(
  name: string,
  first: string,
  args: Argument[],
  scope: Scope,
): string | undefined {
  const at = (index: number): string => args[index]?.whole().trim() ?? '';
  return FUNCTIONS.get(name.toLowerCase())?.({ ...scope, first, args, at });
}

function areEqual(one: string, other: string): boolean {
  const isNumber = (text: string): boolean => /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text);
  if (isNumber(one) && isNumber(other)) return Number(one) === Number(other);
  return decodeEntities(one) === decodeEntities(other);
}

/** Only the templates are all known. Any other page is taken to exist, which at worst makes a red link. */
function mayExist(typed: string, { site }: Context): boolean {
  const { title, namespace, name } = fullTitle(typed, site);
  return name !== '' && (namespace !== NAMESPACE.template || site.templates.has(title));
}

/** A case without a result falls through to the next, and a last one without is the default. */
function chooseCase({ first, args }: Invocation): string {
  let fallback: Argument | undefined;
  let [hasMatched, isDefault] = [false, false];
  for (const each of args) {
    const name = each.name();
    const label = name ?? each.value().trim();
    if (name === undefined && each === args.at(-1)) return label;
    hasMatched ||= areEqual(first, label);
    isDefault ||= label === '#default';
    if (name === undefined) continue;
    if (hasMatched) return each.value().trim();
    if (isDefault) [fallback, isDefault] = [each, false];
  }
  return fallback?.value().trim() ?? '';
}

function makeTag({ first, args: [content, ...rest], holdTag }: Invocation): string {
  const attributes = rest
    .filter((each) => each.name())
    .map((each) => {
      const value = each.value().trim();
      return ` ${each.name()}="${value.replace(/^["']|["']$/g, '').replaceAll('"', '&quot;')}"`;
    });
  const name = withoutMarkers(first).toLowerCase();
  return holdTag({ type: 'tag', name, attributes: attributes.join(''), body: content?.whole() ?? '' });
}

function titleParts({ first, at }: Invocation): string {
  const [count, start] = [Number(at(0)) || undefined, Number(at(1)) || 1];
  const parts = first.split('/').slice(start > 0 ? start - 1 : start);
  return parts.slice(0, count).join('/');
}

function padding({ first, args, at }: Invocation): string {
  const missing = Math.min(Number(at(0)) || 0, MAX_PADDING) - [...first].length;
  return ''.padEnd(missing, args[1] ? withoutMarkers(at(1)) : '0');
}
