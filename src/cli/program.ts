import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Argument, Command, Option } from 'commander';
import { packagePath } from '../package.js';
import { Refusal } from '../refusal.js';
import { ROLES } from '../store/tables.js';
import { FORMATS } from '../transfer/items.js';
import { hyperspecOption, displayOptions, mailOptions, serveOptions, storeOptions } from './settings.js';
import { printable } from './terminal.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };

function fail(message: string): void {
  const line = message
    .trim()
    .replace(/^error: /, '')
    .replace(/\s*\n\s*/g, ' ')
    // Commander quotes what it cannot place, such as a database's URL after a mistyped flag.
    .replace(/('[^']*?:\/\/[^\s:/]*:).*@/, '$1…@');
  console.error(`cliki: ${printable(line)}`);
  process.exitCode = 1;
}

/** An error's message. That of an outage is worded for visitors, so the database's own words are added. */
function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (!(error instanceof Refusal) || error.kind !== 'unavailable') return error.message;
  const { message, code } = (error.cause ?? {}) as Partial<NodeJS.ErrnoException>;
  const cause = message || code;
  return cause ? `${error.message} (${cause})` : error.message;
}

const program = new Command('cliki')
  .description('A wiki server for CLiki markup.')
  .version(version)
  .configureOutput({ outputError: fail });

/** Each command's code is loaded when it runs, so that none waits for the libraries of the others. */
function command(
  parent: Command,
  usage: string,
  description: string,
  options: Option[],
  load: () => Promise<(...input: never[]) => Promise<void>>,
): Command {
  const added = parent.command(usage).description(description);
  for (const option of options) added.addOption(option);
  return added.action(async (...input) => (await load())(...(input as never[])));
}

const passwordStdin = (): Option =>
  new Option('--password-stdin', 'read the password from standard input instead of asking');

command(program, 'serve', 'run the wiki', serveOptions(), async () => (await import('./serve.js')).serve);
command(
  program,
  'render [file]',
  'turn markup from a file or standard input into HTML',
  [hyperspecOption()],
  async () => (await import('./render.js')).render,
);
command(
  program,
  'import <path>',
  'add a dump, a CLiki2 data directory, saved CLiki pages, a MediaWiki export, or Markdown or DokuWiki pages',
  [
    new Option('--format <format>', 'what the path holds, if it cannot be told').choices(FORMATS),
    new Option('--files <folder>', "the folder that holds a MediaWiki's pictures"),
    new Option('--dry-run', 'report what would happen, and change nothing'),
    ...storeOptions(),
  ],
  async () => (await import('./import.js')).importPath,
);
command(
  program,
  'export [path]',
  'write a dump (to standard output if the path is "-" or left out), or a static site',
  [
    new Option('--format <format>', 'what to write').choices(['dump', 'html']).default('dump'),
    new Option('--with-accounts', 'make a faithful copy, with passwords, addresses and hidden text'),
    ...storeOptions(),
    ...displayOptions(),
  ],
  async () => (await import('./export.js')).exportTo,
);
command(
  program,
  'quicklisp [folder]',
  "load the facts about libraries from a Quicklisp dist's folder",
  [
    new Option('--sources <folder>', 'a checkout of quicklisp-projects, for the repositories'),
    new Option('--unload', 'forget the dist, and the projects that have left').conflicts('sources'),
    ...storeOptions(),
  ],
  async () => (await import('./quicklisp.js')).quicklisp,
);
command(
  program,
  'backup <file>',
  'copy the database, also while the wiki runs',
  storeOptions(),
  async () => (await import('./backup.js')).backup,
);
command(
  program,
  'check',
  'verify the database and its derived tables',
  [new Option('--repair', 'rebuild the derived tables'), ...storeOptions()],
  async () => (await import('./check.js')).check,
);
command(
  program,
  'mail-test <address>',
  'send a mail, and say what is wrong if that fails',
  mailOptions(),
  async () => (await import('./mail-test.js')).mailTest,
);

const user = program.command('user').description('manage accounts');
command(
  user,
  'add <name>',
  'make an account',
  [
    new Option('--email <address>', 'where a reset link goes'),
    new Option('--role <role>', 'what it may do').choices(ROLES).default('member'),
    passwordStdin(),
    ...storeOptions(),
  ],
  async () => (await import('./user.js')).add,
);
command(
  user,
  'password <name>',
  'set a password, and end its logins and tokens',
  [passwordStdin(), ...storeOptions()],
  async () => (await import('./user.js')).password,
);
command(
  user,
  'role <name>',
  'set a role',
  storeOptions(),
  async () => (await import('./user.js')).role,
).addArgument(new Argument('<role>').choices(ROLES));
command(
  user,
  'token <name>',
  'make a token for the API, and print it',
  [
    new Option('--read-only', 'make one that cannot change anything'),
    new Option('--label <text>', 'its name in Preferences').default('Made by the operator'),
    ...storeOptions(),
  ],
  async () => (await import('./user.js')).token,
);
command(user, 'list', 'list the accounts', storeOptions(), async () => (await import('./user.js')).list);

// Where memory is plentiful, V8 lets garbage grow to several times what the program holds.
program.hook('preAction', (_, action) => {
  setFlagsFromString('--heap-growing-percent=30');
  // On Node 24 the young generation alone would grow to 128 MiB. From here it can only be kept at its least,
  // which slows a server down too much: main.ts bounds that of a server.
  if (parseInt(process.versions.node) >= 24 && action.name() !== 'serve')
    setFlagsFromString('--semi-space-growth-factor=1');
});

// Treat empty variables, which .env templates leave behind, as unset.
for (const [name, value] of Object.entries(process.env))
  if (name.startsWith('CLIKI_') && value === '') delete process.env[name];

// Whoever reads the output may stop early, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A log that cannot be written is no reason to stop serving.
  if (program.args[0] === 'serve') return;
  if (error.code !== 'EPIPE') fail(`Cannot write to standard output: ${error.message}`);
  process.exit();
});

await program.parseAsync().catch((error: unknown) => fail(messageOf(error)));
