"""A problem that a user writes, and the file from which the command takes it."""
