-- ../sqlite/008-settings.sql describes this table.
create table settings (name text collate "C" primary key, value text not null, bytes bytea);
