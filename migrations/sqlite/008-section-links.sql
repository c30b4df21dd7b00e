-- For a link that may name a section: the title before its "#", which is empty for the article's own.
alter table links add column base_key text;
alter table links add column base_sort text;
alter table links add column base_title text;
create index section_links on links (key) where base_key is not null;

-- The names by which a link finds a heading or an author's anchor.
create table anchors (
  source text not null,
  name text not null,
  id text not null,
  primary key (source, name)
) strict, without rowid;

update wiki set indexed = 0;
