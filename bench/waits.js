// The longest that a reader waits while somebody else makes the costliest requests that the limits allow.
import { address, articlePath } from '../test/support/visitor.js';
import { PASSWORD } from '../test/support/wiki.js';
import { generate, LARGEST_TOPIC } from './generate.js';
import { startReader } from './reader.js';
import { COSTLY_SOURCES, MIB } from './sources.js';
import { createWiki, load, printRow, signIn, timed } from './wiki.js';

export async function waits({ database, row: wanted }) {
  const wiki = await createWiki(database);
  let reader;
  try {
    await load(wiki, generate(3_000, 2_500));
    await wiki.addUser('bench');
    const visitor = await wiki.serve();
    const headers = await signIn(visitor, PASSWORD);
    reader = await startReader(visitor.port);
    const { longestWait } = reader;

    async function ask(path, form) {
      const answer = await timed(visitor.port, path, { form, headers });
      if (answer.status >= 500) throw new Error(`${path} answered ${answer.status}`);
      return answer;
    }
    async function row(name, requests) {
      if (!name.includes(wanted)) return;
      await longestWait();
      const start = performance.now();
      await requests();
      printRow(name, Math.round(await longestWait()), Math.round(performance.now() - start));
    }
    const edit = (fields) => ask('/site/edit-article', fields);

    printRow('Milliseconds', 'longest wait', 'all of it');
    for (const [title, make] of Object.entries({
      ...COSTLY_SOURCES,
      'Topic lists': () => `/(${LARGEST_TOPIC})`.repeat(50_000),
    })) {
      await row(`${title}: preview, save, read, clash, compare`, async () => {
        const content = make(MIB - 100);
        const other = content.split('\n').reverse().join('\n').replaceAll('a', 'b').slice(7);
        await edit({ title, content, preview: 't' });
        await edit({ title, content, save: 't' });
        await ask(articlePath(title));
        const [base] = await visitor.revisions(title).catch(() => []);
        await edit({ title, content: other, save: 't' });
        await edit({ title, content: content.replaceAll('a', 'c').slice(3), base: base ?? 0, save: 't' });
        const [latest] = await visitor.revisions(title);
        await ask(address('/site/compare-revisions', { article: title, old: base, diff: latest }));
      });
    }
    await row('The feed of all those', () => ask('/site/feed/recent-changes.atom'));
    await row('Searches', async () => {
      const letters = [...'abcdefghijklmnopqrstuvwxyz'];
      for (const query of [
        'a',
        'b',
        'x',
        'é',
        '語',
        `"${'b '.repeat(98)}"`,
        letters.map((letter) => `${letter}*`).join(' '),
      ]) {
        await ask(address('/site/search', { query }));
      }
    });
    await row('A refused save of 8 MiB', () =>
      edit(Buffer.from(`title=T&save=t&content=${'"'.repeat(8 * MIB - 100)}`)),
    );
    await row('Twenty logins at once', () =>
      Promise.all(Array.from({ length: 20 }, () => ask('/site/login', { name: 'bench', password: 'x' }))),
    );
  } finally {
    await reader?.stop();
    await wiki.destroy();
  }
}
