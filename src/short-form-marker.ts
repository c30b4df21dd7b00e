/** The pattern of what stands before a short form's parenthesis. The parser, the converters and the editor share it. */
export const SHORT_FORM_MARKER = '(?:[*/]|_[HPQ]?)';
