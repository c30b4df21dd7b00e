import { parseFragment, type DefaultTreeAdapterTypes } from 'parse5';

/** Decodes entities as HTML does in an attribute, where the `&copy=1` of a URL is none. */
export function decodeEntities(value: string): string {
  if (!/&(?:#|[a-z]{2})/i.test(value)) return value;
  const [parsed] = parseFragment(`<br a="${value.replaceAll('"', '&quot;')}">`).childNodes;
  return (parsed as DefaultTreeAdapterTypes.Element).attrs[0]?.value ?? value;
}
