// A seeded wiki of any size, with words, links and topics spread as unevenly as in a real one.

const COMMON = (
  'the of and a to in is for that with it as on by this be are or from an can which not lisp common library ' +
  'code function system use package macro object file type data language program value compiler implementation'
).split(' ');
const SYLLABLES = 'ba con da ex fi gra hu in jo ka lo mi nor op pa qua re sta tor ul ven wa xy yo zel'.split(
  ' ',
);
const ENDINGS = ['', '', '', 's', 'ing', 'ed', 'tion', 'er'];
const SYMBOLS = 'mapcar format length append reverse remove-if gethash apply values subseq'.split(' ');
const VOCABULARY = 60_000;
const START = Date.UTC(2005, 0, 1);
const TWENTY_YEARS = 20 * 365 * 24 * 3600 * 1000;

export const COMMONEST_WORD = COMMON[0];
export const COMMON_PHRASE = `"${COMMON[1]} ${COMMON[0]}"`;
export const LARGEST_TOPIC = 'Largest topic';
export const MOST_REVISED = 'Most revised';
export const MOST_LINKED = 'Most linked';

/** Numbers from 0 to 1, by xorshift. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

function wordAt(rank) {
  if (rank < COMMON.length) return COMMON[rank];
  let word = '';
  for (let rest = rank; rest > 0; rest = Math.floor(rest / SYLLABLES.length))
    word += SYLLABLES[rest % SYLLABLES.length];
  return word + ENDINGS[rank % ENDINGS.length];
}

export function titleAt(index) {
  const word = wordAt(COMMON.length + index);
  return [`cl-${word}`, `${word[0].toUpperCase()}${word.slice(1)}`, `${word} ${wordAt(8 + (index % 500))}`][
    index % 3
  ];
}

/**
 * The lines of a dump, with ten revisions to an article. One topic has `members` of the articles, one
 * article has a twentieth as many revisions as there are articles, and a fifth of them link to one.
 */
export function* generate(articles, members = articles / 20) {
  const random = seeded(20_050_101);
  const below = (count) => Math.floor(random() * count);
  const zipf = (count) => Math.floor(count ** random()) - 1;
  const words = (count) => Array.from({ length: count }, () => wordAt(zipf(VOCABULARY))).join(' ');
  // One link in ten or so leads to an article that nobody has written.
  const link = () => `_(${titleAt(random() < 0.1 ? articles + zipf(articles) : 30 + zipf(articles - 30))})`;
  const sentence = () =>
    `${words(3 + below(9))} ${random() < 0.5 ? link() : words(1)} ${words(2 + below(8))}.`;
  const code = () =>
    `<code lang="lisp">\n(defun ${words(1)} (x)\n  (${SYMBOLS[below(SYMBOLS.length)]} x "${words(3)}"))\n</code>`;
  const block = () => {
    const kind = random();
    if (kind < 0.08) return code();
    if (kind < 0.16) return `<h2>${words(2)}</h2>\n${sentence()}`;
    if (kind < 0.28)
      return `<ul>\n<li><a href="https://example.org/${words(1)}">${words(3)}</a>\n<li>${link()}\n</ul>`;
    return Array.from({ length: 1 + below(4) }, sentence).join(' ');
  };

  function* history(title, blocks, revisions) {
    let time = START + below(TWENTY_YEARS);
    const step = (START + TWENTY_YEARS - time) / revisions;
    for (let i = 0; i < revisions; i++, time += step) {
      const author = random() < 0.5 ? `192.0.2.${below(250)}` : `editor${zipf(500)}`;
      yield {
        title,
        content: [...blocks, sentence()].join('\n\n'),
        date: new Date(time).toISOString(),
        author,
        summary: words(4),
      };
      if (blocks.length > 1) blocks[1 + below(blocks.length - 1)] = block();
    }
  }

  const specials = [
    [LARGEST_TOPIC, [`${sentence()}\n\n/(${LARGEST_TOPIC})`], 1],
    [MOST_LINKED, [sentence(), block()], 1],
    [MOST_REVISED, [sentence(), block(), block(), block()], Math.ceil(articles / 20)],
  ];
  let revisionsLeft = 10 * articles;
  for (const [title, blocks, revisions] of specials) {
    yield* history(title, blocks, revisions);
    revisionsLeft -= revisions;
  }

  const ordinary = articles - specials.length;
  const isAmong = (i, count) => Math.floor(((i + 1) * count) / ordinary) > Math.floor((i * count) / ordinary);
  for (let i = 0; i < ordinary; i++) {
    const marks = [
      random() < 0.8 ? `*(${titleAt(30 + zipf(articles / 20 + 20) * 7 + below(7))})` : '',
      isAmong(i, members) ? `*(${LARGEST_TOPIC})` : '',
      isAmong(i, articles / 5) ? `_(${MOST_LINKED})` : '',
    ];
    const blocks = [
      `${sentence()} ${marks.join(' ')}`.trim(),
      ...Array.from({ length: 1 + zipf(16) }, block),
    ];
    const mean = revisionsLeft / (ordinary - i);
    const revisions =
      i === ordinary - 1
        ? revisionsLeft
        : Math.max(1, Math.min(Math.round(2 * mean * random()), revisionsLeft - ordinary + i));
    revisionsLeft -= revisions;
    const isDeleted = i % 50 === 2 && revisions > 1 && !marks[1] && !marks[2];
    yield* history(titleAt(i), blocks, revisions - Number(isDeleted));
    if (isDeleted)
      yield { title: titleAt(i), content: '', date: new Date(START + TWENTY_YEARS).toISOString() };
  }
}

/** The text of an ordinary article, for saving. */
export const sampleText = () => [...generate(100)].find(({ content }) => content.length > 1_000).content;
