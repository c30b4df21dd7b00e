// Times the commands that walk a whole wiki, at several sizes, and reads their peak memory.
// Usage, after a build: node bench/transfer.js [--database URL] [--row STEP] [--mediawiki] [REVISIONS ...]
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { processorSeconds } from './processor-time.js';
import { createWiki } from './wiki.js';

const REVISIONS_PER_ARTICLE = 10;
const MEMORY_LIMIT_MB = 300;
const REPORT_MEMORY =
  "--import=data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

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

/** The same wiki as a MediaWiki export, with a heading and a template in each text. */
function* exportOf(revisions) {
  const articles = Math.ceil(revisions / REVISIONS_PER_ARTICLE);
  const revision = (i, text) =>
    `<revision><id>${i + 1}</id><timestamp>${new Date(Date.UTC(2005, 0) + i * 60_000).toISOString()}</timestamp>` +
    `<contributor><username>editor ${i % 500}</username></contributor><comment>change ${i}</comment>` +
    `<text>${text.replaceAll('<', '&lt;')}</text></revision>\n`;
  yield '<mediawiki>\n';
  for (let article = 0; article < articles; article++) {
    const history = Array.from({ length: REVISIONS_PER_ARTICLE }, (_, number) => {
      const text = sourceOf(article, number, articles)
        .replace(/_\((.*?)\)/g, '[[$1]]')
        .replace(/\*\((.*?)\)/, '[[Category:$1]]')
        .replace(/<code (.*)<\/code>/, '== Code ==\n<syntaxhighlight $1</syntaxhighlight>');
      return revision(number * articles + article, `{{Notice|${number}}}\n${text}`);
    });
    yield `<page><title>Article ${article}</title>\n${history.join('')}</page>\n`;
  }
  yield `<page><title>Template:Notice</title>${revision(revisions, "''Draft {{{1|}}}''")}</page></mediawiki>\n`;
}

async function measure(wiki, args, database) {
  let printed;
  const cpu = await processorSeconds({ database }, async () => {
    printed = await wiki.run(args, { settings: { NODE_OPTIONS: REPORT_MEMORY } });
  });
  return { cpu, megabytes: (Number(printed.stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
}

const STEPS = {
  import: ['import', 'input'],
  'import again': ['import', 'input'],
  export: ['export', 'out.jsonl'],
  'static site': ['export', 'site', '--format', 'html'],
  check: ['check'],
  repair: ['check', '--repair'],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    database: { type: 'string' },
    row: { type: 'string', default: '' },
    mediawiki: { type: 'boolean' },
  },
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [10_000, 100_000];
const steps = Object.entries(STEPS).filter(([name]) => name === 'import' || name.includes(values.row));
const row = (name, ...cells) =>
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(11)).join(''));
const [atStart, atSizeBefore] = [{}, {}];

console.log(
  '"growth" is the CPU time over that at the size before, both less that for a wiki of one article.\n',
);
row('', 'revisions', 'CPU', 'growth', 'peak MB');
for (const size of [REVISIONS_PER_ARTICLE, ...sizes]) {
  const wiki = await createWiki(values.database);
  try {
    await pipeline(
      (values.mediawiki ? exportOf : dumpOf)(size),
      createWriteStream(join(wiki.folder, 'input')),
    );
    for (const [name, args] of steps) {
      const { cpu, megabytes } = await measure(wiki, args, values.database);
      const work = cpu - (atStart[name] ??= cpu);
      const growth = atSizeBefore[name] ? (work / atSizeBefore[name]).toFixed(1) : '';
      atSizeBefore[name] = work;
      row(name, size.toLocaleString('en'), cpu.toFixed(1), growth, megabytes.toFixed(0));
      if (megabytes > MEMORY_LIMIT_MB) process.exitCode = 1;
    }
  } finally {
    await wiki.destroy();
  }
}
