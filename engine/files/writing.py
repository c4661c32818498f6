"""Instances as files that read back equal."""

from collections.abc import Sequence

from engine.errors import InputError
from engine.files.kinds import files_of
from engine.files.layout import Writer


def writers(instance: object) -> Sequence[Writer]:
    """The ways in which this instance can be written."""
    kind = files_of(instance)
    return kind.writers if kind else ()


def to_csv(instance: object) -> bytes:
    """The instance as a table."""
    if not writers(instance):
        raise InputError("This kind of problem cannot be written to a file.")
    return writers(instance)[0].write(instance)
