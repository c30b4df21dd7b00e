// Packs a copy of the project, since packing rebuilds `dist`, and installs the tarball without the network.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';

const scratch = mkdtempSync(join(tmpdir(), 'cliki-package-'));
const [copy, consumer] = [join(scratch, 'copy'), join(scratch, 'consumer')];
const installed = join(consumer, 'node_modules/cliki-server');
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const manifest = readJson(packagePath('package.json'));

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')} failed: ${stdout}${stderr}`);
  return stdout;
}

// The cache is empty, so all that is installed comes from the tarball.
const npm = (cwd, ...args) =>
  run(cwd, 'npm', ...args, '--offline', '--cache', join(scratch, 'cache'), '--loglevel', 'error');

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
}

beforeAll(() => {
  for (const name of readdirSync(packagePath('.')).filter((name) => !/^(\.git|data|dist)$/.test(name)))
    cpSync(realpathSync(packagePath(name)), join(copy, name), { recursive: true, verbatimSymlinks: true });
  npm(copy, 'pack', '--pack-destination', scratch);

  // The native dependencies would need the network. The library must work with empty packages in their place.
  const overrides = {};
  for (const [name, version] of Object.entries(manifest.dependencies)) {
    if (manifest.bundleDependencies.includes(name)) continue;
    write(join(scratch, 'empty', name, 'package.json'), { name, version });
    overrides[name] = `file:${join(scratch, 'empty', name)}`;
  }
  write(join(consumer, 'package.json'), { type: 'module', overrides });
  npm(consumer, 'install', '--no-audit', join(scratch, `${manifest.name}-${manifest.version}.tgz`));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('it is imported by name, and exports render alone', () => {
  const program = `import * as library from 'cliki-server/markup';
    console.log(JSON.stringify([Object.keys(library), library.render('_(a) <code lang="c">int</code>')]));`;
  const [names, { html, links }] = JSON.parse(
    run(consumer, process.execPath, '--input-type=module', '-e', program),
  );
  expect([names, links]).toEqual([['render'], ['a']]);
  expect(html).toMatch(/<a href="\/a" class="internal">a<\/a>.*<span class="[^"]+">int<\/span>/s);
});

test('nothing else can be imported', () => {
  expect(() =>
    run(consumer, process.execPath, '-e', "import('cliki-server/dist/markup/compile.js')"),
  ).toThrow('ERR_PACKAGE_PATH_NOT_EXPORTED');
});

test.each(['nodenext', 'preserve'])('strict TypeScript checks a consumer whose module is %s', (module) => {
  write(
    join(consumer, 'use.ts'),
    `import { render, type Article, type Heading, type Rendered, type RenderOptions, type Warning } from 'cliki-server/markup';
    const known = new Map<string, Article>();
    const options: RenderOptions = {
      article: (title) => known.get(title),
      members: () => known.values(),
      href: (title, exists) => (exists ? title.toLowerCase() : undefined),
    };
    const page: Rendered = render('', options);
    export const all: [string, string[], string[], Heading[], string, Warning[]] =
      [page.html, page.links, page.topics, page.headings, page.summary, page.warnings];
    // @ts-expect-error
    render(1);
    // @ts-expect-error
    render('', { article: () => true });
    // @ts-expect-error
    page.parts;`,
  );
  const compilerOptions = {
    module,
    strict: true,
    exactOptionalPropertyTypes: true,
    lib: ['es2020'],
    types: [],
    noEmit: true,
  };
  write(join(consumer, 'tsconfig.json'), { compilerOptions, files: ['use.ts'] });
  expect(run(consumer, process.execPath, packagePath('node_modules/typescript/bin/tsc'))).toBe('');
});

test('it has one file of declarations, which imports nothing', () => {
  const files = readdirSync(join(installed, 'dist'), { recursive: true });
  expect(files.filter((file) => /\.d\.c?ts$/.test(file))).toEqual(['library/markup.d.ts']);
  expect(readFileSync(join(installed, 'dist/library/markup.d.ts'), 'utf8')).not.toMatch(/\bimport\b/);
});

test('it bundles for a browser, with nothing of the server', async () => {
  const { metafile } = await build({
    entryPoints: ['cliki-server/markup'],
    absWorkingDir: consumer,
    bundle: true,
    write: false,
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /cliki-server\/dist\/(\w+)\//.exec(file)?.[1] ?? [],
  );
  expect(new Set(folders)).toEqual(new Set(['library', 'markup', 'colorize', 'clhs']));
});

test('the tarball holds each bundled dependency, and all that those need', () => {
  const seen = new Set();
  const visit = (from, name) => {
    let folder = from;
    while (folder.startsWith(installed) && !existsSync(join(folder, 'node_modules', name)))
      folder = dirname(folder);
    expect(folder, `${name}, which ${from} needs`).toContain(installed);
    const path = join(folder, 'node_modules', name);
    if (seen.has(path)) return;
    seen.add(path);
    for (const needed of Object.keys(readJson(join(path, 'package.json')).dependencies ?? {}))
      visit(path, needed);
  };
  for (const name of manifest.bundleDependencies) visit(installed, name);
  expect(seen.size).toBeGreaterThan(manifest.bundleDependencies.length);
});
