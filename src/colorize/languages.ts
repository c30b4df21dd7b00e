/** Each grammar, with the names that `<code lang="…">` may call it by. */
const NAMES = {
  'common-lisp': 'lisp common-lisp common-lisp-file commonlisp cl',
  scheme: 'scheme scm racket rkt guile',
  elisp: 'elisp emacs-lisp el',
  clojure: 'clojure clj clojurescript cljs edn',
  bash: 'bash sh shell zsh',
  c: 'c basic-c h',
  console: 'console shell-session',
  cpp: 'c++ cpp cxx webkit',
  csharp: 'c# csharp cs',
  css: 'css',
  diff: 'diff patch',
  dockerfile: 'dockerfile docker',
  erlang: 'erlang erl',
  go: 'go golang',
  haskell: 'haskell hs',
  html: 'html xml xhtml svg',
  ini: 'ini toml',
  java: 'java',
  javascript: 'javascript js',
  json: 'json',
  lua: 'lua',
  makefile: 'makefile make',
  markdown: 'markdown md',
  objectivec: 'objective-c objectivec objc',
  ocaml: 'ocaml ml',
  perl: 'perl pl',
  php: 'php',
  prolog: 'prolog',
  python: 'python py',
  ruby: 'ruby rb',
  rust: 'rust rs',
  smalltalk: 'smalltalk',
  sql: 'sql',
  typescript: 'typescript ts',
  yaml: 'yaml yml',
  plain: 'text plain none plaintext txt',
} as const;

export type Grammar = Exclude<keyof typeof NAMES, 'plain'>;

const grammars = new Map(
  (Object.keys(NAMES) as (keyof typeof NAMES)[]).flatMap((grammar) =>
    NAMES[grammar].split(' ').map((name) => [name, grammar] as const),
  ),
);

export const languageNames: readonly string[] = [...grammars.keys()];

export function grammarOf(language: string): Grammar | 'plain' | undefined {
  return grammars.get(language.trim().toLowerCase());
}
