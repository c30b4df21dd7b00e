-- For a link that may name a section: the title before its "#", which is empty for the article's own.
alter table links add column base_key text collate "C",
  add column base_sort text collate "C",
  add column base_title text;
create index section_links on links (key) where base_key is not null;

-- The names by which a link finds a heading or an author's anchor.
create table anchors (
  source text collate "C" not null,
  name text collate "C" not null,
  id text not null,
  primary key (source, name)
);

update wiki set indexed = 0;
