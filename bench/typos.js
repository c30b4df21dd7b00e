// How often a title with one typing error still finds its article among the first three.
import { readFileSync } from 'node:fs';
import { generate, seeded } from './generate.js';
import { createWiki, load, printRow } from './wiki.js';

/** Each makes an error at the start of the rest of a title. */
const ERRORS = {
  missing: (rest) => rest.slice(1),
  added: (rest, letter) => letter + rest,
  wrong: (rest, letter) => letter + rest.slice(1),
  swapped: (rest) => rest[1] + rest[0] + rest.slice(2),
};

export async function typos({ dump, database }) {
  const lines = dump ? readFileSync(dump, 'utf8').trim().split('\n').map(JSON.parse) : [...generate(1_200)];
  const live = [...new Map(lines.map((line) => [line.title, line])).values()].filter(
    ({ content }) => content,
  );
  const random = seeded(11);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const wiki = await createWiki(database);
  try {
    await load(wiki, lines);
    const visitor = await wiki.serve();
    printRow('Titles with a letter…', 'tried', 'found', 'target');
    for (const [name, mistype] of Object.entries(ERRORS)) {
      let [tried, found] = [0, 0];
      for (const title of live.map((line) => line.title.trim().replace(/\s+/g, ' '))) {
        const word = pick([...title.matchAll(/[a-z]{5,}/gi)]);
        if (!word) continue;
        const at = word.index + Math.floor(random() * (word[0].length - (name === 'swapped' ? 1 : 0)));
        const query = title.slice(0, at) + mistype(title.slice(at), pick('abcdefghijklmnopqrstuvwxyz'));
        if (query.toLowerCase() === title.toLowerCase()) continue;
        tried++;
        if ((await visitor.search(query)).slice(0, 3).includes(title)) found++;
      }
      printRow(name, tried, `${((100 * found) / tried).toFixed(1)}%`, '95%');
    }
  } finally {
    await wiki.destroy();
  }
}
