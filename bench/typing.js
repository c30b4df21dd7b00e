// What a key costs the browser's main thread in an article of 1 MiB, against a small one.
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../test/browser/chromium.js';
import { COSTLY_SOURCES, MIB } from './sources.js';
import { createWiki, load, printRow } from './wiki.js';

const TYPED = 'The quick brown fox jumps over <b>the</b> lazy dog, and then\nsome more words follow it. ';
const KEY_INTERVAL_MS = 100;
const SIZES = { Small: 4096, Medium: 90_000, Large: MIB - 1024 };

/** Processor time per key, drafts included, and the time for the preview and draft that follow the last key. */
async function measure(browser, port, title) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const used = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ThreadTime').value * 1000;
  };
  await page.goto(`http://127.0.0.1:${port}/site/edit-article?title=${title}`);
  await page.locator('.ui-sheet p').first().waitFor({ timeout: 120_000 });
  await page.evaluate(
    'const box = document.querySelector(".cm-scroller"); box.scrollTop = box.scrollHeight / 2',
  );
  await sleep(1000);
  const box = await page.locator('.cm-scroller').boundingBox();
  await page.mouse.click(box.x + box.width - 30, box.y + box.height / 2);
  await sleep(4000);

  const start = await used();
  const previewed = page.waitForResponse((response) => response.request().postData()?.includes('follow+it'));
  for (const key of TYPED) await Promise.all([page.keyboard.type(key), sleep(KEY_INTERVAL_MS)]);
  const typed = await used();
  await previewed;
  await sleep(3000);
  const pause = (await used()) - typed;
  await page.close();
  return { key: (typed - start) / TYPED.length, pause };
}

export async function typing({ database }) {
  const wiki = await createWiki(database);
  const browser = await launchChromium();
  try {
    const articles = Object.entries(SIZES).map(([title, bytes]) => ({
      title,
      content: COSTLY_SOURCES.Prose(bytes),
      author: 'bench',
      date: '2020-01-01T00:00:00Z',
    }));
    await load(wiki, articles);
    const { port } = await wiki.serve();
    printRow('Milliseconds on the main thread', 'A key', 'ratio', 'A pause');
    let small;
    for (const [title, bytes] of Object.entries(SIZES)) {
      const { key, pause } = await measure(browser, port, title);
      small ??= key;
      printRow(
        `${Math.round(bytes / 1024)} KiB`,
        key.toFixed(1),
        (key / small).toFixed(1),
        Math.round(pause),
      );
    }
  } finally {
    await browser.close();
    await wiki.destroy();
  }
}
