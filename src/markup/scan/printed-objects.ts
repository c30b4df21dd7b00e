import { PRINTED_OBJECT } from '../../printed-object.js';

/** A `#` that ends a word, as in `C#<br>`, starts no object, and neither does one before an end tag. */
export const OBJECT_OPENER = /(?<![A-Za-z\d])#<(?=[^\s/!])/;

const OBJECT = new RegExp(PRINTED_OBJECT, 'y');
/** HTML as it follows a number sign: the next cell or line, a link, or a short element with its end tag. */
const HTML =
  /<(?:(?:t[dhr]|d[dt]|li|br ?\/?)>|[a-z]+ (?:href|name|class|lang|title|src)=|([a-z]+)>[^<\n]{0,200}<\/\1>)/y;

/** Where the text that `#<` starts at `offset` ends. No result means that the `<` starts a tag. */
export function skipPrintedObject(source: string, offset: number): number | undefined {
  HTML.lastIndex = offset + 1;
  if (HTML.test(source)) return undefined;
  OBJECT.lastIndex = offset;
  return OBJECT.test(source) ? OBJECT.lastIndex : offset + '#<'.length;
}
