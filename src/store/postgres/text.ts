// PostgreSQL's text cannot hold U+0000, and a source may. So U+0001 is an escape, for it and for itself.

export function escapeText(text: string): string {
  return text.replace(/[\0\x01]/g, (control) => `\x01${control.charCodeAt(0)}`);
}

export function unescapeText(stored: string): string {
  return stored.replace(/\x01[01]/g, (escape) => (escape === '\x010' ? '\0' : '\x01'));
}
