import gc
import os
import signal
from pathlib import Path

import pytest

pytest.register_assert_rewrite("tests.support")
# A shell ignores Ctrl-C in its background jobs, and the tests that press it would wait for their time limits.
signal.signal(signal.SIGINT, signal.default_int_handler)
# The libraries and the cached cases make a large heap, which the collector would otherwise search again and again.
gc.set_threshold(50_000)
# Nothing here multiplies large matrices, and idle BLAS threads spin in each process that imports numpy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_unconfigure():
    """Python and pytest would search the whole heap several times more on their way out."""
    gc.freeze()


@pytest.fixture(scope="session")
def data_dir() -> Path:
    """The folder of public data sets, which are not part of the repository."""
    if not (folder := os.environ.get("ACDR_DATA")):
        pytest.skip("set ACDR_DATA to the folder of public data sets")
    return Path(folder)
