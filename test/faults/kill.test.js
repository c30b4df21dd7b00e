import { expect, test } from 'vitest';
import { Editors, missingFrom } from '../support/editors.js';
import { scratchWiki, stop } from '../support/operator.js';

const ROUNDS = Number(process.env.KILL_ROUNDS ?? 3);

test(
  `every acknowledged save survives ${ROUNDS} kills, and the indexes agree with the sources`,
  { timeout: 120_000 + ROUNDS * 20_000 },
  async () => {
    const wiki = await scratchWiki();
    const editors = new Editors([await wiki.serve()]);
    for (let round = 0; round < ROUNDS; round++) {
      const [visitor] = editors.servers;
      await editors.saved(5 + ((round * 17) % 40), visitor);
      await stop(visitor, 'SIGKILL');
      editors.servers[0] = await wiki.serve();
    }
    await editors.stop();

    const lost = await missingFrom(wiki, editors.acknowledged);
    if (process.env.KILL_ROUNDS)
      console.log(`${ROUNDS} kills: ${editors.acknowledged.length} saves acknowledged, ${lost.length} lost.`);
    expect(lost).toEqual([]);
    expect(editors.refused).toEqual([]);
    await wiki.run(['check']);
  },
);
