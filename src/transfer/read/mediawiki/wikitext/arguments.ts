import { isPicture } from '../../to-markup/attachments.js';

/** An argument of a template or a function. It is expanded when it is first asked for. */
export interface Argument {
  name: () => string | undefined;
  value: () => string;
  /** With the name and its "=". */
  whole: () => string;
}

/**
 * The wikitext that stands for a call that cannot be expanded. One that is laid out as an infobox is,
 * with a named argument to each line, becomes a table.
 */
export function argumentsAsText(args: Argument[], startsLine: boolean): string {
  const filled = args
    .map(({ name, value }) => ({ name: name()?.replace(/^\d+$/, ''), value: value().trim() }))
    .filter(({ value }) => value !== '');
  const lines = args.filter(({ name, value }) => name() && /\n[ \t]*$/.test(value().slice(-200)));
  if (startsLine && lines.length > 1 && filled.length > 0)
    return `<table>\n${filled.map(({ name, value }) => row(name ?? '', value)).join('\n')}\n</table>`;

  const texts = filled.map(({ name, value }) => (name ? `${name}: ${value}` : value));
  const joined = texts.map((text, i) => (i === 0 ? text : `${separator(texts[i - 1]!, text)}${text}`));
  return joined.join('');
}

function separator(before: string, after: string): string {
  const isBlock = /^(?:[*#:;=]|\{\|)/.test(after) || /(?:^|\n)[*#:;=|][^\n]*$/.test(before.slice(-2000));
  return isBlock ? '\n' : ', ';
}

function row(name: string, value: string): string {
  const shown = /^[^[\]{}|<>\n:/\x7f]+$/.test(value) && isPicture(value) ? `[[File:${value}|250px]]` : value;
  const isBlock = /^[*#:;]|\n/.test(value);
  return `<tr><th>${name}</th><td>${isBlock ? `\n${shown}\n` : shown}</td></tr>`;
}
