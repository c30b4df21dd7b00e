const REDRAW_MS = 100;
const BAR_WIDTH = 30;

/** Escapes control characters, which a terminal would take for commands. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** One line on standard error, redrawn in place. It shows only on a terminal. */
export class ProgressBar {
  #drawn = 0;

  /** Draws the bar, or only the count if there is no total. */
  show(label: string, done: number, total?: number): void {
    if (!process.stderr.isTTY || Date.now() - this.#drawn < REDRAW_MS) return;
    this.#drawn = Date.now();
    const bar = total
      ? `[${'#'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.')}] `
      : '';
    process.stderr.write(`\r${label} ${bar}${done}${total ? `/${total}` : ''}\x1b[K`);
  }

  clear(): void {
    if (this.#drawn) process.stderr.write('\r\x1b[K');
  }
}
