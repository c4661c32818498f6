"""Files in and out: a module per family of layouts, and the detection that chooses among them."""

from engine.files.layouts import LAYOUTS
from engine.files.reading import read_bytes, read_instances

__all__ = ["LAYOUTS", "read_bytes", "read_instances"]
