export const FORMATS = ['dump', 'cliki2', 'html', 'markdown', 'dokuwiki'] as const;

export type Format = (typeof FORMATS)[number];
