"""What the blocks' definitions in GNU Radio Companion need, to read their Code field."""
import functools
import os
from typing import Any, Mapping

from . import _native
from .code import Code

# A longer code takes too long to open after each edit, so only its name is checked.
LONGEST_OPENED = 20_000


def _is_code_object(text: str, variables: Mapping[str, Any]) -> bool:
    return isinstance(variables.get(text), Code)


def code_expression(field: Any) -> str:
    """Returns the Python for a field. Companion would put a variable that holds a Code in
    quotes."""
    text: str = field._param.get_value().strip()
    return text if _is_code_object(text, field._param.parent_flowgraph.namespace) else str(field)


@functools.lru_cache(maxsize=64)
def _is_known(text: str) -> bool:
    name, _, rest = text.partition(":")
    if name not in ("auto", *_native.catalogue()):
        # A file need not exist until the flowgraph runs, and only NAME:K is surely no file.
        return bool(name) and (not rest or "." in name or "/" in name or os.path.exists(name))
    length = rest.partition(",")[0]
    try:
        if not length.isdigit() or int(length) <= LONGEST_OPENED:
            Code(text)
        return True
    except ValueError:
        return False


def names_a_code(text: str, variables: Mapping[str, Any]) -> bool:
    """Returns whether a field can be a code. `variables` are the flowgraph's."""
    return _is_code_object(text, variables) or _is_known(text)
