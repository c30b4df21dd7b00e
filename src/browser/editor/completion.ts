import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { type Kind, suggestions } from '../suggestions.js';
import { escapeArgument, unescapeArgument } from './argument.js';
import { isMarkupAt } from './markup-language.js';

/** The last opener before the cursor whose argument has reached neither its end nor its label. */
const OPEN_FORM = /(_H|[_*/])\(((?:\\[)|]|(?!_H?\(|[*/]\()[^)|])*)$/;
const OPEN_LANGUAGE = /<code\s[^<>]*?(?<=\s)lang=(["']?)([\w+#-]*)$/i;
const KINDS: Record<string, Kind> = { _: 'article', '*': 'topic', '/': 'topic', _H: 'hyperspec' };
const LOOKED_AROUND = 250;
/** So many fit without scrolling. */
const SHOWN = 10;

interface Opening {
  kind: Kind;
  typed: string;
  closer: string;
  /** The rest of a name that the cursor is in, up to what ends it. */
  rest: RegExp;
}

export function completion(address: string): Extension {
  const source = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const opening = openingAt(context);
    if (!opening) return null;
    const names = await suggestions(address, opening.kind, unescapeArgument(opening.typed));
    const options = names.slice(0, SHOWN).map((name) => option(name, opening));
    // The server has matched them, in ways that CodeMirror does not know: by a later word, without accents.
    return { from: context.pos - opening.typed.length, options, filter: false };
  };
  return autocompletion({ override: [source], icons: false });
}

function openingAt({ state, pos }: CompletionContext): Opening | undefined {
  const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - LOOKED_AROUND), pos);
  const language = OPEN_LANGUAGE.exec(before);
  const match = language ?? OPEN_FORM.exec(before);
  if (!match || !isMarkupAt(state, pos - match[0].length)) return undefined;
  const [, opener = '', typed = ''] = match;
  return language
    ? { kind: 'language', typed, closer: opener, rest: /^[\w+#-]*(?=["'>])/ }
    : { kind: KINDS[opener] ?? 'article', typed, closer: ')', rest: /^(?:\\[)|]|[^\s()|<])*(?=[)|])/ };
}

function option(name: string, { closer, rest }: Opening): Completion {
  return {
    label: name,
    apply(view, picked, from, to) {
      const after = view.state.sliceDoc(to, to + LOOKED_AROUND);
      const replaced = rest.exec(after)?.[0] ?? '';
      const next = after.charAt(replaced.length);
      const insert = escapeArgument(name) + (next === '|' ? '' : closer);
      view.dispatch({
        changes: { from, to: to + replaced.length + (next === closer ? closer.length : 0), insert },
        selection: { anchor: from + insert.length },
        annotations: pickedCompletion.of(picked),
        userEvent: 'input.complete',
        scrollIntoView: true,
      });
    },
  };
}
