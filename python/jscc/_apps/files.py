"""Files for the apps."""
import io
import os
import tempfile
from contextlib import ExitStack, suppress
from typing import Any, Iterable, Optional, Union

from .. import _native

# More than this from a pipe waits in a temporary file until its length is known.
SPOOLED_BYTES = 1 << 22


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


def read_pdu(path: str) -> Any:
    """Reads a file that fits one message, and holds its bytes only once. "-" is standard input."""
    limit = _native.max_message_bytes
    try:
        with ExitStack() as files:
            file: Any = files.enter_context(open(0 if path == "-" else path, "rb",
                                                 closefd=path != "-"))
            if not (file.seekable() and os.fstat(file.fileno()).st_size):
                spool: Any = io.BytesIO(file.read(SPOOLED_BYTES))
                if spool.seek(0, os.SEEK_END) == SPOOLED_BYTES:
                    head, spool = spool.getvalue(), files.enter_context(tempfile.TemporaryFile())
                    spool.write(head)
                    del head
                    while spool.tell() <= limit and (chunk := file.read(1 << 20)):
                        spool.write(chunk)
                file = spool
                file.seek(0)
            start, end = file.tell(), file.seek(0, os.SEEK_END)
            if end - start > limit:
                raise ValueError(f"it is longer than {limit:,} bytes")
            file.seek(start)
            return _native.read_pdu(file, end - start)
    except OSError as error:
        raise ValueError(f"{path}: cannot read it: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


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


def write_new_file(names: Iterable[str], data: memoryview) -> str:
    """Writes a file whole under the first of the names that is free, and returns that."""
    free = (name for name in names if not os.path.lexists(name))
    name = next(free)
    hidden = os.path.join(os.path.dirname(name), f".{os.getpid()}.part")
    try:
        write_file(hidden, data)
        while not _link_or_move(hidden, name):
            name = next(free)
    except (OSError, RuntimeError) as error:
        raise OSError(str(error).replace(hidden, name)) from None
    finally:
        with suppress(OSError):
            os.unlink(hidden)
    return name


def _link_or_move(source: str, name: str) -> bool:
    """Returns False if another program has just taken the name."""
    try:
        os.link(source, name)
    except FileExistsError:
        return False
    except PermissionError:  # FAT has no links.
        os.rename(source, name)
    return True


def is_stdout(path: Optional[str]) -> bool:
    return path is None or bool(_native.is_stdout(path))
