import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Editors, missingFrom } from '../support/editors.js';
import { filePath } from '../support/files.js';
import { scratchWiki, stop, until } from '../support/operator.js';

const ROUNDS = Number(process.env.KILL_ROUNDS ?? 3);

/** Uploads files of several pieces without pause, to whichever server the editors use. */
function startUploader({ servers }) {
  const [sent, acknowledged] = [new Map(), []];
  let working = true;
  const loop = (async () => {
    while (working) {
      const [name, text] = [`${sent.size}.txt`, randomBytes(200_000).toString('hex')];
      sent.set(name, text);
      const page = await servers[0].upload(name, text).catch(() => sleep(200));
      if (page?.status === 303) acknowledged.push(name);
    }
  })();
  const stop = () => ((working = false), loop);
  onTestFinished(stop);
  return { sent, acknowledged, stop };
}

test(
  `every acknowledged save and upload survives ${ROUNDS} kills, and the indexes agree with the sources`,
  { timeout: 120_000 + ROUNDS * 20_000 },
  async () => {
    const wiki = await scratchWiki({ CLIKI_UPLOAD_POLICY: 'anyone' });
    const editors = new Editors([await wiki.serve()]);
    const uploader = startUploader(editors);
    for (let round = 0; round < ROUNDS; round++) {
      const [visitor] = editors.servers;
      const uploaded = uploader.acknowledged.length;
      await until(() => uploader.acknowledged.length > uploaded);
      await editors.saved(5 + ((round * 17) % 40), visitor);
      await stop(visitor, 'SIGKILL');
      editors.servers[0] = await wiki.serve();
    }
    await Promise.all([editors.stop(), uploader.stop()]);
    // An upload that was not acknowledged is there whole, or not at all.
    for (const [name, text] of uploader.sent) {
      const { status, body } = await editors.servers[0].get(filePath(name));
      if (status !== 404 || uploader.acknowledged.includes(name)) expect(body === text, name).toBe(true);
    }

    const lost = await missingFrom(wiki, editors.acknowledged);
    if (process.env.KILL_ROUNDS)
      console.log(`${ROUNDS} kills: ${editors.acknowledged.length} saves acknowledged, ${lost.length} lost.`);
    expect(lost).toEqual([]);
    expect(editors.refused).toEqual([]);
    await wiki.run(['check']);
  },
);
