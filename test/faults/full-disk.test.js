import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { attemptSave, ON_SQLITE, scratchWiki } from '../support/operator.js';

const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

/** To the server, a limit on the size of its files is a full disk, and setting one needs no root. */
function limitFiles({ server }, bytes) {
  execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
}

describe.runIf(hasPrlimit || process.env.CI)('on a full disk', () => {
  test.each(['on', 'off'])(
    'with rate limits %s, reading goes on, a save comes back with the cause, and saving resumes',
    async (limits) => {
      const wiki = await scratchWiki({ CLIKI_RATE_LIMIT: limits }, ON_SQLITE);
      const visitor = await wiki.serve();
      await visitor.save('Notes', 'Stored earlier.');

      limitFiles(visitor, 1);
      const refused = await attemptSave(visitor, 'Notes', 'Typed with care.', { summary: 'More' });
      expect(refused.status).toBe(507);
      expect(refused.text()).toContain('disk is full');
      expect([refused.field('content'), refused.field('summary')]).toEqual(['Typed with care.', 'More']);
      expect((await visitor.read('Notes')).text('#article')).toBe('Stored earlier.');
      expect(await visitor.search('earlier')).toContain('Notes');
      expect(await visitor.revisions('Notes')).toHaveLength(1);
      expect((await visitor.get('/site/recent-changes')).status).toBe(200);

      limitFiles(visitor, 'unlimited');
      const saved = await visitor.follow(await visitor.submit(refused, { save: 'Save' }));
      expect(saved.text('#article')).toBe('Typed with care.');
      await wiki.run(['check']);
    },
  );

  test('a save that runs out of room half-way leaves no trace', async () => {
    const wiki = await scratchWiki({}, ON_SQLITE);
    const visitor = await wiki.serve();
    limitFiles(visitor, 1_000_000);
    const text = Array.from({ length: 80_000 }, (_, n) => `word${n}`).join(' ');
    expect((await attemptSave(visitor, 'Large', text)).status).toBe(507);
    expect((await visitor.read('Large')).status).toBe(404);
    expect((await visitor.save('Small', 'This fits.')).text('#article')).toBe('This fits.');
    await wiki.run(['check']);
  });
});
