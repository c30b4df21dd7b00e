import { decodeEntities } from './html.js';
import { unwrapLiterate } from './literate.js';
import { UNSEEN_MARKER } from './markers.js';

const AFTER_HEADING = new RegExp(`^(?:\\s|${UNSEEN_MARKER})*$`);

function parseHeading(line: string): { level: number; text: string; rest: string } | undefined {
  const end = line.lastIndexOf('=') + 1;
  let level = 0;
  while (level < 6 && 2 * level + 2 < end && line[level] === '=' && line[end - 1 - level] === '=') level++;
  const rest = line.slice(end).trimEnd();
  return level > 0 && AFTER_HEADING.test(rest)
    ? { level, text: line.slice(level, end - level).trim(), rest }
    : undefined;
}

/** Turns the lines of headings and of rules into tags. */
export function convertHeadings(text: string): string {
  return text.replace(/(?<![^\n])(?:-{4,}|=[^\n]*)/g, (line) => {
    if (line.startsWith('-')) return '<hr>';
    const heading = parseHeading(line);
    return heading ? `<h${heading.level}>${heading.text}</h${heading.level}>${heading.rest}` : line;
  });
}

/** The plain text of each heading that a page's own text has. It expands no templates, and so is cheap. */
export function headingsOf(text: string): string[] {
  const shown = unwrapLiterate(text).replace(
    /<!--[^]*?(?:-->|$)|<(pre|source|syntaxhighlight|ref)\b[^<>]*(?<!\/)>[^]*?(?:<\/\1>|$)/gi,
    '',
  );
  return (shown.match(/^=.*/gm) ?? []).flatMap((line) => {
    const typed = parseHeading(line)?.text ?? '';
    const words = typed
      .replace(/\[\[:?(?:[^[\]|]*\|)?([^[\]]*)\]\]|\[https?:[^\s[\]]* ([^[\]]*)\]/g, '$1$2')
      .replace(/'{2,}|<\/?[a-z][^<>]*>|\{\{[^{}]*\}\}/gi, '');
    return decodeEntities(words).replace(/\s+/g, ' ').trim() || [];
  });
}
