// Whether rendering grows linearly with the source, up to the limit.
import { compile } from '../dist/markup/compile.js';
import { render } from '../dist/markup/render.js';
import { Urls } from '../dist/urls.js';
import { COSTLY_SOURCES, MIB } from './sources.js';
import { median, printRow } from './wiki.js';

const urls = new Urls({ origin: '', basePath: '', hyperspec: 'https://example.org/' });

function milliseconds(source) {
  const start = performance.now();
  render(compile(source).parts, { titles: new Map(), members: new Map() }, urls);
  return performance.now() - start;
}

export function markup() {
  printRow('Milliseconds to render (linear: ratio 8)', '128 KiB', '256 KiB', '512 KiB', '1 MiB', 'ratio');
  for (const [name, make] of Object.entries(COSTLY_SOURCES)) {
    const times = [8, 4, 2, 1]
      .map((part) => make(MIB / part))
      .map((source) => median([source, source, source].map(milliseconds)));
    printRow(name, ...times.map(Math.round), (times[3] / times[0]).toFixed(1));
  }
}
