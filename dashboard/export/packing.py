"""Data as compressed text that can stand anywhere in a page. static/packing.js unpacks it."""

import base64
import gzip
import json
from typing import Any


def packed_bytes(data: bytes) -> str:
    return base64.b64encode(gzip.compress(data, compresslevel=6, mtime=0)).decode()


def packed_json(data: Any) -> str:
    return packed_bytes(json.dumps(data, separators=(",", ":"), allow_nan=False).encode())
