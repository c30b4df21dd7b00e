// Starting Node and loading the libraries costs more than most commands do. A runner is a process that has
// done so already, and runs one `cliki` command after another. Commands that overlap get a runner each.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { finished } from 'node:stream/promises';

/** How long a server gets to stop before its runner is given up. */
const PATIENCE_MS = 1_000;

/** These end with their parent. */
const idle = [];

function startRunner() {
  const runner = fork(new URL('runner-main.js', import.meta.url), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  return runner.once('exit', () => idle.includes(runner) && idle.splice(idle.indexOf(runner), 1));
}

/** A command in a runner. It has a `ChildProcess`'s output, `pid`, `kill` and "close" event. */
export class RunnerCommand extends EventEmitter {
  stdout = new PassThrough();
  stderr = new PassThrough();
  #runner = idle.pop() ?? startRunner();
  #reusable = true;
  #ended = false;

  constructor(args, { env, cwd, input = '' }) {
    super();
    this.#runner.on('message', this.#receive).on('close', this.#end);
    // Node itself reports a crash there.
    this.#runner.stderr.pipe(this.stderr, { end: false });
    this.#send({ args, env, cwd, input });
  }

  /** A test may do anything to a process whose id it has, so no other command runs there. */
  get pid() {
    this.#reusable = false;
    return this.#runner.pid;
  }

  /** Sends a real signal. The process then really exits, and the status is its own. */
  kill(signal) {
    this.#reusable = false;
    return !this.#ended && this.#runner.kill(signal);
  }

  /** Ends the command, and keeps the runner if it can. */
  dismiss() {
    const timer = setTimeout(() => this.kill('SIGKILL'), PATIENCE_MS);
    this.once('close', () => clearTimeout(timer));
    if (!this.#ended) this.#send('stop');
  }

  #send(message) {
    // If the runner has died, its "close" event tells.
    this.#runner.send(message, () => {});
  }

  #receive = ({ stream, chunk, status }) => {
    if (stream) this[stream].write(chunk);
    else if (!this.#reusable) this.#send('exit');
    else {
      void this.#end(status);
      idle.push(this.#runner);
    }
  };

  #end = async (status) => {
    this.#ended = true;
    this.#runner.off('message', this.#receive).off('close', this.#end);
    this.#runner.stderr.unpipe(this.stderr);
    await Promise.allSettled([this.stdout, this.stderr].map((stream) => finished(stream.end())));
    this.emit('close', status);
  };
}
