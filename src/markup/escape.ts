const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL = /[&<>"]/;

/** Escapes for HTML text and for a double-quoted attribute. */
export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? sign) : text;
}

/** Escapes for HTML text alone, where a quote can stay. */
export function escapeText(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? sign) : text;
}

/** Escapes a short form's argument. A space keeps a last backslash from escaping the parenthesis. */
export function escapeArgument(name: string): string {
  return name.replace(/[)|]/g, '\\$&').replace(/\\$/, '\\ ');
}
