"""A disk cache for compiled kernels that can cost time, but never the answer.

numba's own cache stamps a kernel with its own file, although its machine code also holds the kernels that it calls
and the constants that it reads. It also trusts whatever it finds on disk, and passes over a folder that is read-only.
"""

import hashlib
import pickle
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from acdr.methods.kernels import FILES


class Cache(NullCache):  # type: ignore[misc]
    """A kernel has one file for each signature and CPU. It starts with a seal over the sources and its own content."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._stamp = function, _stamp(function.__module__)

    @cached_property
    def home(self) -> Path | None:
        """The first of the folders that can be written."""
        for folder in self._folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                (probe := _scratch(folder)).touch()
                probe.unlink()
                return folder
        return None

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        key = sig, target_context.codegen().magic_tuple()
        for folder in self._folders():
            with suppress(Exception):  # whatever is wrong with a file, compiling gives the right code
                content = (path := folder / self._name(key)).read_bytes()
                seal, payload = content[:32], content[32:]
                if seal == self._seal(payload) and (stored := pickle.loads(payload))[0] == key:
                    rtsys.initialize(target_context)  # numba would load its whole compiler, which takes far longer
                    loaded = CompileResult._rebuild(target_context, *stored[1])
                    FILES.append(path)
                    return loaded
            if folder == self.home:
                break
        return None

    def save_overload(self, sig: Any, compiled: Any) -> None:
        key, path = (sig, compiled.codegen.magic_tuple()), None
        if self.home is not None and not compiled.library.has_dynamic_globals:  # addresses hold for one process
            payload, scratch = dumps((key, compiled._reduce())), _scratch(self.home)
            with suppress(OSError):
                try:
                    scratch.write_bytes(self._seal(payload) + payload)
                    path = scratch.replace(self.home / self._name(key))
                finally:
                    scratch.unlink(missing_ok=True)
        FILES.append(path)

    def _folders(self) -> Iterator[Path]:
        """As in numba: under NUMBA_CACHE_DIR, beside the source, and in the user's own cache."""
        source = Path(self._function.__code__.co_filename).absolute().parent
        apart = f"{source.name}_{_digest(source)}"  # from other installations
        if numba.config.CACHE_DIR:
            yield Path(numba.config.CACHE_DIR, apart)
        yield source / "__pycache__"
        yield user_cache_path("numba", appauthor=False) / apart

    def _seal(self, payload: bytes) -> bytes:
        return hashlib.sha256(self._stamp + payload).digest()

    def _name(self, key: object) -> str:
        name = f"{self._function.__module__}.{self._function.__name__}.{sys.implementation.cache_tag}"
        return f"{name}.{_digest(key)}.nbc"


def _scratch(folder: Path) -> Path:
    return folder / f"{secrets.token_hex(8)}.tmp"


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


@cache
def _stamp(name: str) -> bytes:
    """A digest of all that a module's kernels can reach: its source, its numbers, and the modules that it draws on."""
    digest, package = hashlib.sha256(numba.__version__.encode()), name.partition(".")[0]
    reached = [name]
    for module in (sys.modules[name] for name in reached):  # the list grows as it is read
        digest.update(_source(module.__name__))
        for label, value in vars(module).items():
            home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
            if isinstance(value, int | float):
                digest.update(f"{label}={value}".encode())
            elif isinstance(home, str) and home.partition(".")[0] == package and home not in reached:
                reached.append(home)
    return digest.digest()


@cache
def _source(name: str) -> bytes:
    return Path(sys.modules[name].__file__ or "").read_bytes()
