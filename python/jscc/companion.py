"""What the blocks' definitions in GNU Radio Companion need, to read their fields."""
import functools
import inspect
import json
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
def _find_fault(text: str) -> str:
    name, _, rest = text.partition(":")
    length = rest.partition(",")[0]
    is_listed = name in ("auto", *_native.catalogue())
    # A file need not exist until the flowgraph runs, and only NAME:K is surely no file.
    may_be_file = name and (not rest or "." in name or "/" in name or os.path.exists(name))
    if (length.isdigit() and int(length) > LONGEST_OPENED) if is_listed else may_be_file:
        return ""
    try:
        Code(text)
        return ""
    except ValueError as error:
        return str(error)


def names_a_code(text: str, variables: Mapping[str, Any]) -> bool:
    """Returns whether a field can be a code. `variables` are the flowgraph's.

    Companion only says that an assertion failed, so the cause is added to its block's errors.
    """
    if _is_code_object(text, variables) or not (fault := _find_fault(text)):
        return True
    for caller in inspect.stack(0):
        if caller.function == "_run_asserts":
            caller.frame.f_locals["self"].add_error_message(fault)
    return False


def cpp(field: Any, none: str = "") -> str:
    """Returns the C++ for a field. `none` takes the place of Python's None."""
    text, value = field._param.get_value().strip(), field()
    if text in field._param.parent_flowgraph.namespace:
        return str(text)
    if isinstance(value, (str, bool)):
        return json.dumps(value, ensure_ascii=False)
    return none if value is None else str(field)
