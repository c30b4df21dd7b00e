// The names in `_Q()`, each of which is that of a Quicklisp project or of one of its systems.
import type { Part } from './document.js';

/** The argument of `_Q(-)`, which ties its article to no project. */
export const UNTIED = '-';

/** The class of the `<code>` that `_Q()` shows. Authors cannot write it. */
export const QUICKLOAD_CLASS = 'ui-quickload';

const NAME = /^(?=.*[a-z\d])[\w+*./-]{1,200}$/i;

/** Whether a project or a system could have this name. No such name needs an escape in HTML or in a Lisp string. */
export const isLibraryName = (name: string): boolean => NAME.test(name);

export const quickloadForm = (system: string): string => `(ql:quickload "${system}")`;

/** The system that a text loads, if it is one whole form as `_Q()` shows it. */
export function systemIn(form: string): string | undefined {
  const system = form.split('"')[1] ?? '';
  return isLibraryName(system) && form === quickloadForm(system) ? system : undefined;
}

/** The distinct names in the `_Q()` slots of these parts, if there are any. */
export function libraryNamesIn(parts: Part[]): string[] | undefined {
  const names = new Set<string>();
  for (const part of parts) if (typeof part !== 'string' && part[0] === 'library') names.add(part[1]);
  return names.size > 0 ? [...names] : undefined;
}
