import { execFile, type ExecFileException } from 'node:child_process';
import { Refusal } from '../../../refusal.js';

const TIME_LIMIT_SECONDS = 30;
const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;
const CONVERT = ['--sandbox', '--from=dokuwiki', '--to=html', '--wrap=preserve', '+RTS', '-M512m', '-RTS'];

/** Refuses the import unless a pandoc that can be sandboxed is installed. */
export async function requirePandoc(): Promise<void> {
  const { error } = await run('');
  if (!error) return;
  throw new Refusal(
    'invalid',
    error.code === 'ENOENT'
      ? 'Reading DokuWiki pages needs pandoc. Install it, for example with "apt install pandoc".'
      : 'Reading DokuWiki pages needs pandoc 2.15 or later, and the one here does not run. Install a newer one.',
  );
}

export async function dokuwikiToHtml(markup: string): Promise<string> {
  const { error, stdout, stderr } = await run(markup);
  if (!error) return stdout;
  if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
    throw new Refusal('invalid', 'the page is too large.');
  if (error.killed)
    throw new Refusal('invalid', `pandoc did not finish it in ${TIME_LIMIT_SECONDS} seconds.`);
  throw new Refusal(
    'invalid',
    `pandoc could not read it: ${(stderr || error.message).replace(/\s+/g, ' ').slice(0, 200)}`,
  );
}

function run(input: string): Promise<{ error: ExecFileException | null; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const limits = {
      timeout: TIME_LIMIT_SECONDS * 1000,
      killSignal: 'SIGKILL',
      maxBuffer: MAX_OUTPUT_BYTES,
    } as const;
    const child = execFile('pandoc', CONVERT, limits, (error, stdout, stderr) =>
      resolve({ error, stdout, stderr }),
    );
    // A pandoc that stops early closes its input. Its status tells why.
    child.stdin?.on('error', () => {}).end(input);
  });
}
