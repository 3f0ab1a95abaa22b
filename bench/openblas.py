"""Times OpenBLAS, and prints the least of five runs in seconds: `syrk` for P, `gemm` for one product at n = 2,000."""

import ctypes
import json
import sys
import time

import numpy
from scipy.linalg.blas import dgemm, dsyrk

OBSERVATIONS, UNKNOWNS, SLAB = 5300, 144 * 72 * 48, 6000


def least(work):
    times = []
    for _ in range(5):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def matrix(rows, columns):
    return numpy.asfortranarray(numpy.random.default_rng(1).random((rows, columns)))


if sys.argv[1] == "syrk":
    slab, product = matrix(OBSERVATIONS, SLAB), matrix(OBSERVATIONS, OBSERVATIONS)
    seconds = least(lambda: dsyrk(1.0, slab, c=product, overwrite_c=True)) * UNKNOWNS / SLAB
else:
    factor, product = matrix(2000, 2000), matrix(2000, 2000)
    seconds = least(lambda: dgemm(1.0, factor, factor, c=product, overwrite_c=True))

library = ctypes.CDLL("libopenblas.so.0")
library.openblas_get_corename.restype = ctypes.c_char_p
print(json.dumps({"seconds": seconds, "kernel": library.openblas_get_corename().decode()}))
