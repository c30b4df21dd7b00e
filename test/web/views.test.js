import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const TYPES = { '': 'Pages', parts: 'Parts', xml: 'XmlViews', static: 'StaticViews' };

/** A template as a TypeScript module: its code and its expressions, in a function whose `it` has the view's type. */
function asModule(name, template) {
  const [view, folder = ''] = name.split('/').reverse();
  let type = `${TYPES[folder]}['${view}']`;
  if (folder === '')
    type =
      view === 'layout' ? '{ data: LayoutData; view: keyof Pages; body: string }' : `LayoutData & ${type}`;
  const body = new Eta()
    .parse(template)
    .filter((node) => typeof node !== 'string')
    .map(({ t, val }) => (t === 'e' ? val : `print(${val});`));
  return `import type { Globals, LayoutData, Pages, Parts, XmlViews } from './web/views/view-data.js';
    import type { StaticGlobals, StaticViews } from './transfer/write/static-site.js';
    declare const page: ${folder === 'static' ? 'StaticGlobals' : 'Globals'}, urls: typeof page.urls;
    declare function part<Name extends keyof Parts>(name: Name, data?: Parts[Name]): string;
    declare function time(milliseconds: number, only?: 'day' | 'clock'): string;
    declare function fileName(title: string): string | undefined;
    declare function fileSize(bytes: number): string;
    declare function print(value: unknown): void;
    export default (it: ${type}) => {\n${body.join('\n')}\n};`;
}

/** The compiler's complaints about each template. */
function check(templates) {
  const fileOf = (name) => `${ROOT}src/${name.replace('/', '.')}.view.ts`;
  const modules = new Map(
    Object.entries(templates).map(([name, text]) => [fileOf(name), asModule(name, text)]),
  );
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  Object.assign(options, { noImplicitAny: false, strictNullChecks: false, incremental: false });
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => modules.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...modules.keys()], options, host);
  return Object.keys(templates).flatMap((name) => {
    const file = program.getSourceFile(fileOf(name));
    const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    return faults.map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  });
}

test('every template reads only what the type of its view has', () => {
  const files = readdirSync(`${ROOT}views`, { recursive: true }).filter((file) => file.endsWith('.eta'));
  const templates = Object.fromEntries(
    files.map((file) => [file.slice(0, -4), readFileSync(`${ROOT}views/${file}`, 'utf8')]),
  );
  // One planted fault, to show that the check sees such faults.
  templates.history += '<%= it.rows[0].passwordHash %>';
  expect(check(templates)).toEqual([
    expect.stringMatching(/^history: Property 'passwordHash' does not exist/),
  ]);
});
