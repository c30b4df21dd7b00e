-- The name in a live article's first _Q(), in lower case: a project's, a system's, or "-" for none.
create table library_ties (
  source text primary key,
  name text not null
) strict, without rowid;
create index library_ties_by_name on library_ties (name);

update wiki set indexed = 0;
