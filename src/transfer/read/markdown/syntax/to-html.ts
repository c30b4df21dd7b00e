import type { MarkdownIt } from 'markdown-it';
import { createParser, markdownToHtml } from '../../../../convert/markdown.js';
import type { Survey } from '../survey.js';
import { addBlockSyntax } from './blocks.js';
import { codeOr } from './code.js';
import { addInlineSyntax } from './inline.js';

const COMMENT_OR_LINK = codeOr([/(?<comment>(?<![\w%~])%%[^]*?%%)/, /\[\[[^[\]\n]{1,500}\]\]/], false);

export type ToHtml = (markdown: string, isMdx: boolean) => string;

/** Reads Markdown as this kind of wiki does. Of MDX, it takes what `mdxToMarkdown` has made. */
export function converterFor(survey: Survey): ToHtml {
  const [plain, mdx] = [parserFor(survey, false), parserFor(survey, true)];
  return (markdown, isMdx) =>
    isMdx ? markdownToHtml(markdown, mdx) : markdownToHtml(prepared(markdown, survey), plain);
}

function parserFor(survey: Survey, isMdx: boolean): MarkdownIt {
  const parser = createParser().set({ breaks: survey.isObsidian && !isMdx });
  addBlockSyntax(parser);
  addInlineSyntax(parser, survey, isMdx);
  // MDX has no indented code, and reads Markdown between any tags.
  return isMdx ? parser.disable(['code', 'html_block']) : parser;
}

/** Drops Obsidian's comments, which may span blocks, and keeps a link's bar from ending a table's cell. */
function prepared(markdown: string, { isGitHub }: Survey): string {
  if (!/%%|\[\[/.test(markdown)) return markdown;
  return markdown.replace(COMMENT_OR_LINK, (found: string, ...rest: unknown[]) => {
    const { code, comment } = rest.at(-1) as Record<string, string | undefined>;
    if (comment !== undefined) return isGitHub ? found : '';
    return code ?? found.replace(/(?<!\\)\|/g, '\\|');
  });
}
