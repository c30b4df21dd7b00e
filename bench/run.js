// npm run bench -- [PART...] [OPTIONS]. docs/performance.md describes the parts, and has the figures.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { costs } from './costs.js';
import { disturbed } from './disturbed.js';
import { files } from './files.js';
import { markup } from './markup.js';
import { scale } from './scale.js';
import { throughput } from './throughput.js';
import { typing } from './typing.js';
import { typos } from './typos.js';
import { waits } from './waits.js';
import { writes } from './writes.js';

const PARTS = { throughput, disturbed, scale, costs, writes, waits, files, markup, typos, typing };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    database: { type: 'string' },
    row: { type: 'string', default: '' },
    baseline: { type: 'string' },
    keep: { type: 'string' },
    dump: { type: 'string' },
    article: { type: 'string' },
    articles: { type: 'string', default: '100000' },
    seconds: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '3' },
  },
});
const options = {
  ...values,
  articles: Number(values.articles),
  seconds: Number(values.seconds),
  rounds: Number(values.rounds),
};

const names = positionals.length > 0 ? positionals : ['throughput', 'disturbed', 'scale'];
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(PARTS).join(', ')}`);

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${options.database ? 'PostgreSQL' : 'SQLite'}`,
);
for (const name of names) {
  console.log();
  await PARTS[name](options);
}
