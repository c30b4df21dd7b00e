// Times the commands that walk a whole wiki, at several sizes, and reads their peak memory.
// Usage, after a build: node bench/transfer.js [REVISIONS ...]
import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REVISIONS_PER_ARTICLE = 10;
const MEMORY_LIMIT_MB = 300;
const REPORT_USAGE =
  "data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))";

/** About 1 KB of prose with links, a topic and code. The same numbers give the same text. */
function sourceOf(article, revision, articles) {
  let seed = article + 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const word = () => `w${below(1 + below(20_000)).toString(36)}`;
  const paragraph = () => `${Array.from({ length: 45 }, word).join(' ')} _(Article ${below(articles)}).`;
  return [
    ...Array.from({ length: 4 }, paragraph),
    `<code lang="lisp">(defun ${word()} (x) (mapcar #'1+ x))</code>`,
    `Revision ${revision}. *(Topic ${below(200)})`,
  ].join('\n\n');
}

/** The articles interleave, as in a wiki's log of changes, so the import has to sort them. */
function* dumpOf(revisions) {
  const articles = Math.ceil(revisions / REVISIONS_PER_ARTICLE);
  for (let i = 0; i < revisions; i++) {
    const line = {
      title: `Article ${i % articles}`,
      content: sourceOf(i % articles, Math.floor(i / articles), articles),
      date: new Date(Date.UTC(2005, 0) + i * 60_000).toISOString(),
      author: `editor ${i % 500}`,
      summary: `change ${i}`,
    };
    yield `${JSON.stringify(line)}\n`;
  }
}

function measure(folder, args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('CLIKI_')));
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, BIN, ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`cliki ${args.join(' ')} failed: ${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  return {
    seconds: (performance.now() - start) / 1000,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: (maxRSS * 1024) / 1e6,
  };
}

const STEPS = {
  import: ['import', 'in.jsonl'],
  'import again': ['import', 'in.jsonl'],
  export: ['export', 'out.jsonl'],
  'static site': ['export', 'site', '--format', 'html'],
  check: ['check'],
  repair: ['check', '--repair'],
};

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const row = (name, ...cells) =>
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(11)).join(''));
const costBefore = {};

console.log('"growth" is the CPU time per revision over that of the size before: 1 or less is linear.\n');
row('', 'revisions', 'seconds', 'CPU', 'growth', 'peak MB');
for (const size of sizes) {
  const folder = mkdtempSync(join(tmpdir(), 'cliki-bench-'));
  try {
    await pipeline(dumpOf(size), createWriteStream(join(folder, 'in.jsonl')));
    for (const [name, args] of Object.entries(STEPS)) {
      const { seconds, cpu, megabytes } = measure(folder, args);
      const growth = costBefore[name] ? (cpu / size / costBefore[name]).toFixed(2) : '';
      costBefore[name] = cpu / size;
      row(name, size.toLocaleString('en'), seconds.toFixed(1), cpu.toFixed(1), growth, megabytes.toFixed(0));
      if (megabytes > MEMORY_LIMIT_MB) process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
