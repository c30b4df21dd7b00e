import { type FileContent, fileNameOf } from '../../file-content.js';
import type { Urls } from '../../urls.js';
import { fileList } from '../../wiki/files/lists.js';
import { admitUpload, maxUploadBytes, upload, uploadTooLarge } from '../../wiki/files/upload.js';
import { withRawUpload } from '../http/uploads.js';
import { Created, endpoint } from './endpoint.js';
import { listOf, PAGE_QUERY, pageOf } from './paging.js';
import { flag, integer, object, SUMMARY, text, type Value } from './schemas.js';

const FILE = object(
  {
    name: text('Articles name it as `site/file/NAME`.'),
    url: text('Where its latest bytes are. On a private wiki, send the token there too.'),
    type: text('Its media type, as its bytes show it.'),
    size: integer('In bytes.'),
    sha256: text("The stored bytes' digest, in hexadecimal. A photo is stored without its metadata."),
  },
  { title: 'File' },
);

function toFile(urls: Urls, title: string, { type, size, digest }: FileContent): Value<typeof FILE> {
  return { name: fileNameOf(title), url: urls.absolute(urls.file(title)), type, size, sha256: digest };
}

export const list = endpoint({
  method: 'GET',
  path: '/files',
  access: 'read',
  operationId: 'listFiles',
  summary: 'Lists the files',
  query: PAGE_QUERY,
  answer: listOf(FILE, 'By name.'),
  handler: ({ wiki, actor, urls }, { query }) =>
    pageOf(
      query,
      (span) => fileList(wiki, actor, { list: 'all', sought: '' }, span),
      ({ title, content }) => toFile(urls, title, content as FileContent),
    ),
});

export const put = endpoint({
  method: 'PUT',
  path: '/files/:name',
  access: 'upload',
  operationId: 'uploadFile',
  summary: 'Uploads a file',
  description: 'The body is its bytes, under any media type. A replaced version stays in its history.',
  params: object({ name: text("The file's name, as one percent-encoded segment.") }),
  query: object(
    {
      summary: SUMMARY,
      replace: { ...flag('Whether to replace another file of that name.'), default: true },
    },
    { optional: ['summary', 'replace'] },
  ),
  upload: true,
  answer: FILE,
  statuses: {
    200: 'The file is replaced, or already had these bytes.',
    201: 'The file is new.',
    409: 'The name is taken, and `replace` is false.',
    413: "The file is past the wiki's limit.",
    415: 'The wiki takes no files of this type.',
  },
  async handler({ wiki, actor, urls, request }, { params: { name }, query: { summary = '', replace } }) {
    await admitUpload(wiki, actor);
    const limit = { bytes: maxUploadBytes(wiki), refusal: uploadTooLarge(wiki) };
    const { title, content, outcome } = await withRawUpload(request.raw, limit, (read) =>
      upload(wiki, actor, { name, summary, ifTaken: replace ? 'replace' : 'refuse', read }),
    );
    return outcome === 'created' ? new Created(toFile(urls, title, content)) : toFile(urls, title, content);
  },
});
