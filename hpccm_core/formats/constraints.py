"""A JSON file with a list of constraints."""

from __future__ import annotations

import json
from pathlib import Path

from hpccm_core.errors import FileError, InputError
from hpccm_core.formats.decoding import decode
from hpccm_core.formats.reading import file_bytes
from hpccm_core.model.constraints import Constraint, parse_constraints


def read_constraints(path: str) -> tuple[Constraint, ...]:
    """Raises `FileError` if the file cannot be read, or a constraint is malformed."""
    try:
        return parse_constraints(json.loads(decode(file_bytes(Path(path)))[0], object_pairs_hook=_unrepeated))
    except json.JSONDecodeError as error:
        raise FileError(f"the constraints are not JSON: {error.msg.lower()}", path, error.lineno) from None
    except FileError as error:
        raise FileError(error.reason, path, error.line) from None
    except InputError as error:
        raise FileError(str(error), path) from None
    except (RecursionError, ValueError):
        raise FileError("the constraints are nested too deeply, or hold too long a number", path) from None


def _unrepeated(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """JSON would keep only the last of two equal keys, and a constraint would be lost in silence."""
    if len(entry := dict(pairs)) < len(pairs):
        raise InputError("a key is repeated; each constraint needs a dictionary of its own")
    return entry
