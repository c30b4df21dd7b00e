// The program of a runner (see runners.js). It runs the built `cliki` command once for each request from its
// parent, with the request's arguments, environment, folder and input. Only `program.js` is loaded anew.
import { Console } from 'node:console';
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { Readable, Writable } from 'node:stream';

const MAIN = new URL('../../dist/cli/program.js', import.meta.url);
let runs = 0;

// Tests log in hundreds of times with one password and salt. scrypt is pure and slow, so its results are remembered.
const { scrypt } = crypto;
const derived = new Map();
crypto.scrypt = (password, salt, length, options, done) => {
  const inputs = JSON.stringify([password, salt, length, options]);
  if (derived.has(inputs)) return void setImmediate(done, null, derived.get(inputs));
  scrypt(password, salt, length, options, (error, key) => {
    if (!error) derived.set(inputs, key);
    done(error, key);
  });
};
syncBuiltinESMExports();

/** Output goes by the same channel as the exit status, so that none of it arrives after that. */
const output = (stream) =>
  new Writable({
    write(chunk, _encoding, done) {
      process.send({ stream, chunk }, () => {});
      done();
    },
  });

async function run({ args, env, cwd, input }) {
  process.argv.splice(2, Infinity, ...args);
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
  process.chdir(cwd);
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  // Each command gets streams of its own, since it may end them.
  const streams = { stdin, stdout: output('stdout'), stderr: output('stderr') };
  for (const [name, value] of Object.entries(streams))
    Object.defineProperty(process, name, { value, configurable: true });
  globalThis.console = new Console(streams);
  process.exitCode = 0;

  await import(`${MAIN}?run=${runs++}`);

  process.removeAllListeners('SIGINT').removeAllListeners('SIGTERM');
  process.send({ status: process.exitCode });
}

process.on('message', (message) => {
  if (message === 'stop') process.emit('SIGTERM');
  // The process then ends as the command's own would: once the command has left nothing open.
  else if (message === 'exit') process.channel.unref();
  else void run(message);
});
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
