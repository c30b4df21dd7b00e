// `[[File:Name|options|caption]]`. Each language has its own words for the options, beside the English ones.
import { isPicture } from '../../to-markup/attachments.js';
import type { Context } from './context.js';
import { escapeText, names, plainText, startTag } from './html.js';
import { addressOfPage, convertOutsideLinks, isAddress, linkTo } from './outside-links.js';
import { convertQuotes } from './quotes.js';

const FRAMES =
  names(`thumb thumbnail frame framed enframed mini miniatur gerahmt rahmen vignette cadre miniatura
  miniaturadaimagem miniaturadeimagen commoldura marco riquadro min kader ramka mały náhled bélyegkép pienoiskuva
  miniatyr küçükresim мини миниатюра обрамить міні サムネイル 缩略图 縮圖 섬네일 ממוזער تصغير`);
const LEFT = names('left links gauche izquierda izq esquerda sinistra lewo vlevo vänster слева ліворуч 左');
const RIGHT = names('right rechts droite derecha der direita destra prawo vpravo höger справа праворуч 右');
const CENTRED = names(`center centre none zentriert ohne centré néant centro centrado centrar ninguna nenhum
  nessuno gecentreerd geen centruj brak центр без 中央 居中 なし 无`);
const IGNORED = names(`border frameless upright baseline sub super top text-top middle bottom text-bottom rand
  rahmenlos hochkant bordure sans_cadre redresse borde sinmarco borda semmoldura superiordireito verticale безрамки`);
const NAMED =
  /^(alt|link|page|class|lang|upright|thumb|thumbnail|verweis|hochkant|lien|redresse|ligação|enlace|альт|ссылка)\s*=(.*)$/s;
const SIZE = /^(\d*)(?:x(\d+))?\s*(?:px|пкс|ピクセル|像素)(?:px)?$/;
const THUMBNAIL_WIDTH = '300';

interface Options {
  isFramed?: boolean;
  isBlock?: boolean;
  align?: string;
  width?: string;
  height?: string;
  alt?: string;
  link?: string;
  caption?: string;
}

/** The marker of a picture, or of a link if the file is none. Links in `typed` are converted already. */
export function convertPicture(name: string, typed: string, context: Context): string {
  const { markers } = context;
  const options = parseOptions(typed);
  const caption = convertOutsideLinks(convertQuotes(options.caption?.replaceAll('\n', ' ') ?? ''), context);
  const wordsOf = (html: string): string => plainText(markers.restore(html)).trim();
  if (!isPicture(name)) {
    const link = `${startTag('a', { 'data-file': name })}${escapeText(name)}</a>`;
    return markers.hold(caption ? `${link} (${caption})` : link);
  }

  const { isFramed, isBlock, align, height } = options;
  let html = startTag('img', {
    'data-file': name,
    alt: wordsOf(options.alt ?? caption) || name,
    width: options.width ?? (isFramed && !height ? THUMBNAIL_WIDTH : undefined),
    // Both together are a box to fit in, not a shape to stretch to.
    height: options.width ? undefined : height,
    align: isFramed && caption ? undefined : align,
  });
  const target = options.link && wordsOf(options.link);
  if (target) html = linkTo(isAddress(target) ? target : addressOfPage(target), html, context);
  if (isFramed && caption)
    return markers.hold(`<figure>${html}<figcaption>${caption}</figcaption></figure>`, 'block');
  return isBlock || (isFramed && !align) ? markers.hold(`<div>${html}</div>`, 'block') : markers.hold(html);
}

function parseOptions(typed: string): Options {
  const options: Options = {};
  for (const option of typed.split('|').map((each) => each.trim())) {
    const [, key, value] = NAMED.exec(option) ?? [];
    const size = option.length < 20 ? SIZE.exec(option) : null;
    if (FRAMES.has(option) || key?.startsWith('thumb')) options.isFramed = true;
    else if (LEFT.has(option)) options.align = 'left';
    else if (RIGHT.has(option)) options.align = 'right';
    else if (CENTRED.has(option)) options.isBlock = true;
    else if (size) [options.width, options.height] = [size[1] || undefined, size[2]];
    else if (key === 'alt' || key === 'альт') options.alt = value;
    else if (key && /^(?:link|verweis|lien|ligação|enlace|ссылка)$/.test(key)) options.link = value;
    else if (!key && option && !IGNORED.has(option)) {
      // An unknown word before the caption is most likely another language's "thumb".
      if (options.caption) options.isFramed = true;
      options.caption = option;
    }
  }
  return options;
}
