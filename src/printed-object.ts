// The pattern of an object that Lisp prints unreadably, such as `#<PACKAGE "A>B">`, on one line.
// Only a nested object may hold another `#<`, so a text full of unclosed ones is not scanned again and again.

const STRING = String.raw`"(?:(?!#<)(?:[^"\\\n]|\\(?!#<).)){0,200}"`;
/** The angle brackets of symbols such as `<point>`, `list->string` and `string<`, but not those of a tag. */
const BRACKET_IN_SYMBOL = String.raw`(?<= )<[\w-]{1,80}>(?=[ >])|(?<=-)>(?=\w)|(?<!#)<(?![\w/!])`;
const PART = String.raw`(?!&gt;)[^<>"\n]|${STRING}|${BRACKET_IN_SYMBOL}`;

const brackets = (inner?: string): string => `<(?:${PART}${inner ? `|(?<=#)${inner}` : ''}){0,200}>`;

export const PRINTED_OBJECT = `#${brackets(brackets(brackets()))}`;
