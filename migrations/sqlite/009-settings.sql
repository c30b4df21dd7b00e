-- What administrators have chosen. A setting without a row has its default.
create table settings (
  name text primary key,
  value text not null,
  bytes blob -- of the logo or the icon, whose value is the line that describes them
) strict;
