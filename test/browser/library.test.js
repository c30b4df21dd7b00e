import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { languageNames } from '../../src/colorize/languages.js';
import { render } from '../../src/library/markup.js';
import { packagePath } from '../../src/package.js';
import { readFileSync } from 'node:fs';
import { launchChromium } from './chromium.js';

test('the library, bundled with no settings, renders in a browser as it does in Node', async () => {
  const { outputFiles, warnings } = await build({
    stdin: {
      contents: "import { render } from 'cliki-server/markup'; window.render = render;",
      resolveDir: packagePath('.'),
    },
    bundle: true,
    write: false,
  });
  expect(warnings).toEqual([]);

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });

  const sources = [
    readFileSync(packagePath('starters/text-formatting.cliki'), 'utf8'),
    'Лисп &amp; _(Straße#Ü) *(שלום) https://bücher.example/ü <img src="/a b.png"> _H(nonesuch)',
    ...languageNames.map((name) => `<code lang="${name}">if (x) { return "a"; } # 1</code>`),
  ];
  expect(await page.evaluate((all) => all.map((source) => window.render(source)), sources)).toEqual(
    sources.map((source) => render(source)),
  );
  await expect(page.evaluate(() => window.render('é'.repeat(600_000)))).rejects.toThrow('1,200,000 bytes');
});
