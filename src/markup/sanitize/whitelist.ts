const names = (list: string): string[] => list.trim().split(/\s+/);

export const HEADINGS = new Set(names('h1 h2 h3 h4 h5 h6'));
export const VOID = new Set(names('br hr img col'));

export const BLOCKS = new Set([
  ...HEADINGS,
  ...names(`hgroup p div hr pre blockquote ul ol li dl dt dd figure figcaption details summary
    table caption colgroup col thead tbody tfoot tr td th`),
]);

export const ALLOWED_ELEMENTS = new Set([
  ...BLOCKS,
  ...names(`a img q span br code kbd samp var tt cite dfn abbr time mark b strong i em u s strike
    del ins small big sub sup ruby rp rt bdo`),
]);

/** The attributes of each element. Those under `*` are allowed on all. */
export const ALLOWED_ATTRIBUTES: Record<string, string[]> = {
  '*': names('dir lang title class'),
  a: names('href name'),
  img: names('src alt width height align'),
  blockquote: names('cite'),
  q: names('cite'),
  ol: names('start reversed type'),
  ul: names('type'),
  table: names('summary width'),
  td: names('abbr axis colspan rowspan width'),
  th: names('abbr axis colspan rowspan width scope'),
  col: names('span width align valign'),
  colgroup: names('span width align valign'),
};

export const URL_ATTRIBUTES = new Set(names('href src cite'));
export const WEB_SCHEMES = names('http https');
export const LINK_SCHEMES = [...WEB_SCHEMES, ...names('ftp mailto news irc ircs')];

/** The ids of the site's pages, some of which clients of cliki.net read. The other ids hold a colon. */
export const PAGE_IDS = new Set(
  names('article article-title content content-area main pagehistory paginator'),
);

/** Elements outside the whitelist that a browser sets apart, so their text must not run together. */
export const DROPPED_BLOCKS = new Set(
  names(`address article aside body center dialog dir fieldset footer form header legend listing main
    menu nav optgroup option plaintext search section select textarea title xmp`),
);

/** The rest of HTML, past and present. A `<` before any other name is text. */
export const DROPPED_ELEMENTS = new Set([
  ...DROPPED_BLOCKS,
  ...names(`acronym applet area audio base basefont bdi bgsound blink button canvas data datalist embed
    font frame frameset head html iframe image input isindex keygen label link map marquee math menuitem
    meta meter multicol nextid nobr noembed noframes noscript object output param picture progress rb rtc
    script slot source spacer style svg template track video wbr`),
]);
