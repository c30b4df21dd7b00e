export interface Tag {
  name: string;
  closing: boolean;
  selfClosing: boolean;
  /** Their values are as typed. */
  attributes: { name: string; value: string; offset: number }[];
  end: number;
}

const NAME = /<(\/?)([a-z][a-z\d:-]*)(?=[ \t\n\f/>])/iy;
const GAP = /[ \t\n\f/]*/y;
const ATTRIBUTE =
  /([^ \t\n\f/<>][^ \t\n\f/<>=]*)(?:[ \t\n\f]*=[ \t\n\f]*(?:"([^"]*)"|'([^']*)'|([^ \t\n\f<>]*)))?/y;

/**
 * Reads tags as HTML does, with one exception that saves text: what meets another `<` or the end of
 * the source before its `>` is no tag.
 */
export function createTagReader(
  source: string,
  isElement: (name: string) => boolean,
): (offset: number) => Tag | undefined {
  // Quotes can hide any number of `<` in one unfinished tag, and each would walk the rest of it again.
  const deadEnds = new Set<number>();

  return (offset) => {
    NAME.lastIndex = offset;
    const opening = NAME.exec(source);
    const name = opening?.[2]?.toLowerCase();
    if (name === undefined || !isElement(name)) return undefined;

    const attributes: Tag['attributes'] = [];
    for (let at = NAME.lastIndex; ; at = ATTRIBUTE.lastIndex) {
      GAP.lastIndex = at;
      GAP.test(source);
      const start = GAP.lastIndex;
      if (source[start] === '>') {
        const selfClosing = start > at && source[start - 1] === '/';
        return { name, closing: opening?.[1] === '/', selfClosing, attributes, end: start + 1 };
      }
      ATTRIBUTE.lastIndex = start;
      const match = deadEnds.has(start) ? null : ATTRIBUTE.exec(source);
      if (!match) break;
      const [, typedName = '', doubleQuoted, singleQuoted, unquoted] = match;
      const value = doubleQuoted ?? singleQuoted ?? unquoted ?? '';
      attributes.push({ name: typedName.toLowerCase(), value, offset: start });
    }
    for (const attribute of attributes) deadEnds.add(attribute.offset);
    return undefined;
  };
}
