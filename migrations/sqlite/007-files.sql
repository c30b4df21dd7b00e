-- A file is a row of "articles" under the title "site/file/NAME", which is never live. Each of its revisions is
-- one line that names a content by its digest. So its history is kept and moderated like an article's.

-- Each distinct content once, in pieces.
create table file_chunks (
  digest text not null, -- SHA-256, in hexadecimal
  position integer not null,
  bytes blob not null,
  unique (digest, position)
) strict;

-- Derived: the line of each file that is not deleted.
create table files (
  key text primary key, -- of its row in "articles"
  title text not null,
  source text not null
) strict, without rowid;

-- Derived, when they are first asked for: smaller copies of pictures.
create table picture_copies (
  digest text not null,
  width integer not null,
  bytes blob not null,
  unique (digest, width)
) strict;

-- Derived: the files that each live article shows or links to, whether or not they exist.
create table file_uses (
  source text not null, -- the article's key
  source_sort text not null,
  key text not null, -- the file's
  sort_key text not null,
  title text not null, -- the file's, as the article spells it
  primary key (source, key)
) strict, without rowid;
create index file_uses_by_file on file_uses (key, source_sort);

update wiki set indexed = 0;
