"""Random numbers with no state: each is a hash of the seed, the cycle, a purpose and a counter.

Any cycle can therefore be run again by itself, and no pause, thread or worker can change a run.
"""

import numpy as np

from engine.kernels.jit import inlined, short_kernel

PICKS, FIRST_ITEMS, TIES, TRAILS, HASHES, CORE, WALK, OWN_CHOICE, OWN_SEARCH = range(9)  # purposes


@inlined
def draw(stream: int, counter: int) -> np.uint64:
    """The 64 bits that SplitMix64 (Steele, Lea and Flood 2014) gives at place `counter`."""
    z = np.uint64(stream) + np.uint64(counter + 1) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inlined
def stream_of(seed: int, cycle: int, purpose: int) -> np.int64:
    return np.int64(draw(np.int64(draw(np.int64(draw(seed, 0)), cycle)), purpose))


@inlined
def uniform(stream: int, counter: int) -> np.float32:
    """Strictly between 0 and 1."""
    return (np.float32(np.int32(draw(stream, counter) >> np.uint64(41))) + np.float32(0.5)) * np.float32(2.0**-23)


@short_kernel
def _fill(seed: int, cycle: int, purpose: int, out: np.ndarray) -> None:
    stream = stream_of(seed, cycle, purpose)
    for k in range(len(out)):
        out[k] = uniform(stream, k)


def uniforms(seed: int, cycle: int, purpose: int, count: int) -> np.ndarray:
    """The first `count` numbers of a stream."""
    out = np.empty(count)
    _fill(seed, cycle, purpose, out)
    return out
