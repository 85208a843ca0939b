"""Warnings that only some cases of a test expect."""

import warnings

import pytest


def warns_of(pattern):
    """A context that must warn as the `pattern` says, or not at all if there is no pattern."""
    if pattern:
        return pytest.warns(UserWarning, match=pattern)
    return warnings.catch_warnings(action="error", category=UserWarning)
