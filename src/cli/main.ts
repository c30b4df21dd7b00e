#!/usr/bin/env node
// The entry point. It imports none of our modules statically and has no top-level await, so that a Node which is too
// old to parse them still gets as far as the message.
import { readFileSync } from 'node:fs';

/**
 * From Node 24 on, a server's young generation would grow to 128 MiB, and only a flag at the start can bound it. So the
 * process replaces itself, keeping its id. It does not if the operator has chosen a size, or it would lose a parent's channel.
 */
function restartWithBoundedHeap(): void {
  const { execve, execPath, execArgv, argv, env } = process as NodeJS.Process & {
    execve?: (file: string, args: string[]) => never;
  };
  const isChosen = /semi.space|--inspect|--permission/.test([...execArgv, env.NODE_OPTIONS].join(' '));
  const isNeeded = argv[2] === 'serve' && parseInt(process.versions.node) >= 24;
  if (isNeeded && execve && !isChosen && !process.send && process.platform !== 'win32')
    execve(execPath, [execPath, '--max-semi-space-size=4', ...execArgv, ...argv.slice(1)]);
}

// sanitize-html is CommonJS and requires an ES module. It is loaded lazily, so without this check a server would
// start, and fail at the first save. `engines` lists the versions that allow such a `require`.
if (process.features.require_module) {
  restartWithBoundedHeap();
  void import('./program.js');
} else {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { engines } = JSON.parse(manifest) as { engines: { node: string } };
  console.error(
    `cliki: This Node (${process.version}) cannot require() an ES module. ` +
      `Use Node ${engines.node.replace('||', 'or')}, without --no-experimental-require-module.`,
  );
  process.exitCode = 1;
}
