"""Arrays as text, for the browser's `unpack`."""

import base64

import numpy as np


def packed(array: np.ndarray, dtype: str) -> str:
    return base64.b64encode(array.astype(dtype).tobytes()).decode()
