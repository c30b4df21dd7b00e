// Whether rendering grows linearly with the source, up to the limit, and how far the costliest is from prose.
import { compile } from '../dist/markup/compile.js';
import { render } from '../dist/markup/render.js';
import { Urls } from '../dist/urls.js';
import { COSTLY_SOURCES, CROWDED_SOURCES, MIB } from './sources.js';
import { median, printRow } from './wiki.js';

const urls = new Urls({ origin: '', basePath: '', hyperspec: 'https://example.org/' });

const SOURCES = { ...COSTLY_SOURCES, ...CROWDED_SOURCES };

/** Processor time, with that of the garbage collector's threads. */
function milliseconds(source) {
  const start = process.cpuUsage();
  render(compile(source).parts, { titles: new Map(), members: new Map() }, urls);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export function markup({ row, rounds }) {
  const timeOf = (source) => median(Array.from({ length: rounds }, () => milliseconds(source)));
  const prose = SOURCES.Prose(MIB);
  timeOf(prose);
  printRow('Milliseconds to render (growth 8 is linear)', '128 KiB', '1 MiB', 'growth', 'to prose', 'target');
  for (const [name, make] of Object.entries(SOURCES).filter(([name]) => name.includes(row))) {
    const [small, large] = [timeOf(make(MIB / 8)), timeOf(make(MIB))];
    const ratios = [large / small, large / timeOf(prose)].map((ratio) => ratio.toFixed(1));
    printRow(name, Math.round(small), Math.round(large), ...ratios, 8);
  }
}
