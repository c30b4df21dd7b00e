import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { failureOf, ON_SQLITE, scratchWiki } from '../support/operator.js';

test('a Node that cannot require an ES module is refused before anything is made', async () => {
  const wiki = await scratchWiki({ NODE_OPTIONS: '--no-experimental-require-module' }, ON_SQLITE);
  expect(await failureOf(wiki, ['serve', '--port', '0'])).toContain('Use Node ^20.19 or >=22.12');
  expect(existsSync(wiki.data)).toBe(false);
});

test('the lock file names no registry', () => {
  expect(readFileSync(packagePath('package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

test('dependencies are bundled, but those that bring native code get their locked versions', async () => {
  const scratch = await scratchWiki({}, ON_SQLITE);
  const dependencies = { plain: '^1.0.0', built: '^2.0.0', wrapper: '^3.0.0' };
  const packages = {
    'node_modules/plain': { version: '1.1.0', dependencies: { helper: '1' } },
    'node_modules/helper': { version: '1.0.0', dependencies: { plain: '1' } },
    'node_modules/built': { version: '2.2.0', hasInstallScript: true },
    'node_modules/wrapper': { version: '3.3.0', optionalDependencies: { helper: '2' } },
    'node_modules/wrapper/node_modules/helper': { version: '2.0.0', os: ['linux'] },
  };
  scratch.file('package.json', JSON.stringify({ dependencies, bundleDependencies: ['removed'] }));
  scratch.file('package-lock.json', JSON.stringify({ packages }));
  execFileSync(process.execPath, [packagePath('scripts/pin-dependencies.js')], { cwd: scratch.folder });
  expect(JSON.parse(readFileSync(join(scratch.folder, 'package.json'), 'utf8'))).toEqual({
    dependencies: { plain: '^1.0.0', built: '2.2.0', wrapper: '3.3.0' },
    bundleDependencies: ['plain'],
  });
});
