-- Format version 2: the bulk of the optimizer's checkpoint, which lets a resumed run equal an unbroken one.

-- Those of a run's last iteration. A run that has ended has none.
CREATE TABLE checkpoint_arrays (
  run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  data BLOB NOT NULL
) STRICT;
