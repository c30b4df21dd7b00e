import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { post, type SuggestionKind, suggestions } from '../requests.js';
import type { EditForm } from './form.js';
import { isMarkupAt } from './markup-language.js';
import { escapeArgument, unescapeArgument } from './short-form-arguments.js';

/** The last opener before the cursor whose argument has reached neither its end nor its label. */
const OPEN_SHORT_FORM = /(_[HQ]|[_*/])\(((?:\\[)|]|(?!_[HQ]?\(|[*/]\()[^)|])*)$/;
const OPEN_LANGUAGE = /<code\s[^<>]*?(?<=\s)lang=(["']?)([\w+#-]*)$/i;
/** A link's title and the start of its section, which may still be empty. */
const OPEN_SECTION = /^(.*)#([\p{L}\p{N}].*)?$/u;
const KINDS: Record<string, SuggestionKind> = {
  _: 'article',
  '*': 'topic',
  '/': 'topic',
  _H: 'hyperspec',
  _Q: 'library',
};
const CONTEXT_LENGTH = 250;
/** As many options as fit without scrolling. */
const MAX_OPTIONS = 10;

interface Opening {
  kind: SuggestionKind;
  typed: string;
  closer: string;
  /** The rest of a name that the cursor is in, up to what ends it. */
  rest: RegExp;
}

export function completion(form: EditForm): Extension {
  return autocompletion({
    override: [(context) => completeName(context, form), (context) => completeSection(context, form)],
    icons: false,
  });
}

async function completeName(context: CompletionContext, form: EditForm): Promise<CompletionResult | null> {
  const opening = openingAt(context);
  if (!opening) return null;
  const names = await suggestions(
    form.element.dataset.suggest ?? '',
    opening.kind,
    unescapeArgument(opening.typed),
  );
  const options = names.slice(0, MAX_OPTIONS).map((name) => option(name, opening));
  // No filter: the server matches in ways that CodeMirror does not (by a later word, without accents).
  return { from: context.pos - opening.typed.length, options, filter: false };
}

/** Asks once for all the sections of the link's article, and leaves it to CodeMirror to narrow them. */
async function completeSection(context: CompletionContext, form: EditForm): Promise<CompletionResult | null> {
  const opening = openingAt(context);
  const match = opening?.kind === 'article' && OPEN_SECTION.exec(opening.typed);
  if (!match) return null;
  const [, written = '', typed = ''] = match;
  const [title, ownTitle] = [unescapeArgument(written).trim(), form.input('title').value];
  // The rest of an article whose section is being edited is as the wiki has it.
  const fields =
    title === '' || title.toLowerCase() === ownTitle.toLowerCase()
      ? new URLSearchParams({ content: form.text, title: form.input('section').value && ownTitle })
      : new URLSearchParams({ title });
  const { json } = await post(form.element.dataset.sections ?? '', fields);
  const names = (json?.sections ?? []) as string[];
  return {
    from: context.pos - typed.length,
    options: names.map((name, i) => ({ ...option(name, opening), sortText: String(i).padStart(7, '0') })),
    validFor: /^[^)|#]*$/,
  };
}

function openingAt({ state, pos }: CompletionContext): Opening | undefined {
  const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - CONTEXT_LENGTH), pos);
  const language = OPEN_LANGUAGE.exec(before);
  const match = language ?? OPEN_SHORT_FORM.exec(before);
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
      const after = view.state.sliceDoc(to, to + CONTEXT_LENGTH);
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
