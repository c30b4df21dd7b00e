/** A name as it is written inside a short form. */
export function escapeArgument(name: string): string {
  // A backslash at the end would escape the closing parenthesis. The space after it is trimmed on reading.
  return name.replace(/[)|]/g, '\\$&').replace(/\\$/, '\\ ');
}

export function unescapeArgument(written: string): string {
  return written.replace(/\\([)|])/g, '$1');
}
