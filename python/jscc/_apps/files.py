"""Files for the apps."""
import os
from typing import Iterable, Optional, Union

from .. import _native


def check_writable(path: str) -> None:
    """Finds the usual faults of an output path before any work is done."""
    folder = os.path.dirname(os.path.abspath(path))
    if os.path.isdir(path):
        raise ValueError(f"{path}: cannot write it: it is a folder")
    if not os.path.isdir(folder):
        raise ValueError(f"{path}: cannot write it: there is no folder {folder}")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise ValueError(f"{path}: cannot write it: permission denied")


def check_apart(inputs: Iterable[Optional[str]], outputs: Iterable[str]) -> None:
    kept = [path for path in inputs if path and os.path.isfile(path)]
    for output in filter(os.path.isfile, outputs):
        for path in kept:
            if os.path.samefile(path, output):
                raise ValueError(f"{path} is an input, and would be overwritten")


def check_distinct(outputs: Iterable[str]) -> None:
    seen = set()
    for output in outputs:
        if os.path.realpath(output) in seen:
            raise ValueError(f"{output} is named for two outputs")
        seen.add(os.path.realpath(output))


def read_message(path: str) -> bytes:
    """A file that fits one message. "-" is standard input."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            too_long = os.fstat(file.fileno()).st_size > _native.max_message_bytes
            data = b"" if too_long else file.read(_native.max_message_bytes + 1)
    except OSError as error:
        raise ValueError(f"{path}: cannot read it: {error.strerror}") from None
    if too_long or len(data) > _native.max_message_bytes:
        raise ValueError(f"{path}: it is longer than {_native.max_message_bytes:,} bytes")
    return data


def write_file(path: str, data: Union[bytes, memoryview]) -> None:
    """Writes a file whole or not at all."""
    output = _native.Output(path)
    try:
        with open(output.fileno(), "wb", closefd=False) as file:
            file.write(data)
        output.commit()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        output.discard()


def is_stdout(path: Optional[str]) -> bool:
    return path is None or bool(_native.is_stdout(path))
