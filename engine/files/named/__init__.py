"""Files that name their numbers: JSON, lists pasted from a script, and records of key: value lines."""
