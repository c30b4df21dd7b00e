/** The CSS properties that the conversion of pasted HTML reads. The editor need not send any other. */
export const STYLE_PROPERTIES = [
  'display',
  'font-family',
  'font-style',
  'font-weight',
  'mso-list',
  'text-decoration',
  'text-decoration-line',
  'vertical-align',
  'white-space',
  'white-space-collapse',
] as const;

export const MONOSPACE =
  /monospace|\bmono\b|courier|consolas|menlo|monaco|lucida console|source code|fira code/i;
