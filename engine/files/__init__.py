"""Files in and out. Each kind of problem has a folder, and the rest does not know one kind from another."""

from engine.files.reading import read_bytes, read_instances

__all__ = ["read_bytes", "read_instances"]
