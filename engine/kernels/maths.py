"""Powers and logarithms on lanes, good to about one part in a million."""

from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from engine.kernels.jit import inlined
from engine.kernels.lanes import every, exponent, fma, larger, ldexp, mantissa, nearest

Lanes = Any  # the type exists only inside numba


def _fit(function: Any, degree: int, low: float, high: float) -> tuple[np.float32, ...]:
    """The coefficients, highest first, of a polynomial close to `function`."""
    fitted = Chebyshev.interpolate(function, degree, domain=[low, high]).convert(kind=Polynomial)
    return tuple(fitted.coef[::-1].astype(np.float32))


_LOG = _fit(lambda f: np.log2(1 + f) / f, 6, 0.5**0.5 - 1, 2**0.5 - 1)
_EXP = _fit(np.exp2, 4, -0.5, 0.5)


@inlined
def log2(x: Lanes) -> Lanes:
    """For x above 0."""
    f = mantissa(x) - 1
    ratio = fma(
        fma(fma(fma(fma(fma(_LOG[0], f, _LOG[1]), f, _LOG[2]), f, _LOG[3]), f, _LOG[4]), f, _LOG[5]),
        f,
        _LOG[6],
    )
    return fma(ratio, f, exponent(x))


@inlined
def exp2(x: Lanes) -> Lanes:
    """For x up to 0. It bottoms out at 2^-120, short of the slow subnormal numbers."""
    x = larger(x, -120)
    whole = nearest(x)
    f = x - whole
    return ldexp(fma(fma(fma(fma(_EXP[0], f, _EXP[1]), f, _EXP[2]), f, _EXP[3]), f, _EXP[4]), whole)


@inlined
def power(x: Lanes, k: int) -> Lanes:
    """x^k for a whole k from 0 to 7."""
    square = x * x
    result = x if k & 1 else every(1)
    if k & 2:
        result = result * square
    if k & 4:
        result = result * (square * square)
    return result
