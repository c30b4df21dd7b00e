// The patterns of MDX's JavaScript, and the few expressions whose values are plain without running it.
import type { Props } from './components.js';

const BRACES = String.raw`\{[^{}]*(?:\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}[^{}]*)*\}`;
const VALUE = String.raw`"[^"]*"|'[^']*'|${BRACES}|[^\s"'<>{}/]+`;
const PROP = new RegExp(String.raw`([\w:-]+)(?:\s*=\s*(${VALUE}))?|${BRACES}`, 'g');

export const TAG = new RegExp(
  String.raw`<(?<closes>/?)(?<name>[A-Za-z][\w.]*)(?<props>(?:\s+(?:[\w:-]+(?:\s*=\s*(?:${VALUE}))?|${BRACES})){0,50})\s*(?<empty>/?)>`,
);
export const IMPORT =
  /^import\s(?:(?<names>[\w$\s{},*]{1,2000}?)from)? *["'](?<module>[^"'\n]+)["'];?[ \t]*(?:\/\/.*)?$/;
/** It ends at a blank line after which the code does not go on. */
export const EXPORT =
  /^export (?<exported>(?:(?:const|let|var) [\w$]+ *[=:]|(?:default |async )*function[ (]|default [\w({]|\{)[^]*?)(?=\n[ \t]*\n[^\s)}\]]|\nexport |\nimport |(?![^]))/;
export const COMMENT = /(?<comment>\{\s*\/\*(?:(?!\{\s*\/\*)[^]){0,50000}?\*\/\s*\})/;
export const EXPRESSION = /\{ *(?<expression>`[^`]*`|"[^"\n]*"|'[^'\n]*'|[A-Za-z_$][\w$.]*) *\}/;

/** The text of a string, a number, a known name, or a call that only wraps a path. */
export function valueOf(expression: string, known: Map<string, string>): string | undefined {
  const bare = expression
    .trim()
    .replace(/^(?:require|useBaseUrl)\((.*)\)(?:\.default)?$/s, '$1')
    .trim();
  if (/^\d+$/.test(bare)) return bare;
  return /^(?:"[^"]*"|'[^']*'|`[^`]*`)$/.test(bare) ? bare.slice(1, -1) : known.get(bare);
}

export function propsOf(written: string, known: Map<string, string>): Props {
  return Object.fromEntries(
    [...written.matchAll(PROP)].flatMap(([, name, value]) => {
      if (name === undefined || value === undefined) return [];
      const text = value.startsWith('{')
        ? valueOf(value.slice(1, -1), known)
        : (valueOf(value, known) ?? value);
      return text === undefined ? [] : [[name, text]];
    }),
  );
}
