import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SRC = fileURLToPath(new URL('../src', import.meta.url));

/** The project's own files that a source imports, counting types, re-exports and `import()`. */
function importsOf(file, source) {
  return ts
    .preProcessFile(source)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/js$/, 'ts')));
}

/** The import circles among sources given by file name, each as "a.ts > b.ts > a.ts". */
function circlesIn(sources) {
  const circles = [];
  const visited = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (visited.has(file)) return;
    visited.add(file);
    expect(sources[file], `${path.at(-1)} imports ${file}`).toBeDefined();
    for (const imported of new Set(importsOf(file, sources[file]))) visit(imported, [...path, file]);
  };
  for (const file of Object.keys(sources)) visit(file, []);
  return circles;
}

test.each([
  "import { a } from './a.js';",
  "import type { A } from './a.js';",
  "export * from './a.js';",
  "const load = () => import('./a.js');",
  "type A = import('./a.js').A;",
])('finds a circle that is closed by %s', (source) => {
  expect(circlesIn({ 'a.ts': "import './b.js';", 'b.ts': source })).toEqual(['a.ts > b.ts > a.ts']);
});

test('src has no import circle', () => {
  const files = readdirSync(SRC, { recursive: true }).filter((file) => /\.c?ts$/.test(file));
  const sources = Object.fromEntries(files.map((file) => [file, readFileSync(join(SRC, file), 'utf8')]));
  expect(files.length).toBeGreaterThan(0);
  expect(circlesIn(sources)).toEqual([]);
});
