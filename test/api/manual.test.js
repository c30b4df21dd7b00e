import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { tokenOf } from '../support/api.js';
import { account, withSite } from '../support/site.js';

const manual = readFileSync(packagePath('docs/api.md'), 'utf8');
const EXAMPLES = [...manual.matchAll(/^```(sh|js)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(
  ([, language, code, printed]) => ({ language, code, printed }),
);
const hasCurl = !spawnSync('curl', ['--version']).error;

let env;
withSite({ dump: [account('Ada')] }, async ({ port }, wiki) => {
  env = { PATH: process.env.PATH, WIKI: `http://127.0.0.1:${port}`, TOKEN: await tokenOf(wiki, 'Ada') };
});

test('the manual has examples in both languages', () => {
  expect(new Set(EXAMPLES.map(({ language }) => language))).toEqual(new Set(['sh', 'js']));
});

// They run in order on one wiki, as a reader would try them.
test.for(EXAMPLES)(
  'example %# prints what the manual says',
  async ({ language, code, printed }, { skip }) => {
    skip(language === 'sh' && !hasCurl && !process.env.CI, 'It needs curl.');
    const [program, ...args] =
      language === 'sh' ? ['sh', '-c'] : [process.execPath, '--input-type=module', '-e'];
    const { stdout } = await promisify(execFile)(program, [...args, code], { env, cwd: packagePath('.') });
    expect(stdout.trim()).toBe(printed.trim());
  },
);
