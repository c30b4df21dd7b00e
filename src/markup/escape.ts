const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL = /[&<>"]/;

/** Safe as text and inside a double-quoted attribute. */
export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? sign) : text;
}

/** A name as it is written inside a short form. The space keeps a last backslash from escaping the parenthesis. */
export function escapeArgument(name: string): string {
  return name.replace(/[)|]/g, '\\$&').replace(/\\$/, '\\ ');
}
