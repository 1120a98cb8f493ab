"""What the Python apps share: their outcome as a message, a result and an exit status."""
import argparse
import io
import json
import math
import os
import re
import signal
import sys
from contextlib import suppress
from typing import Any, Callable, Mapping

from .. import _native

RESULT_VERSION = 1

BAD_INPUT = 2
FAILED = 1
INTERRUPTED = 130


class _StandardError(io.FileIO):
    """The work goes on even if its messages cannot be written."""

    def write(self, data: Any) -> int:
        with suppress(OSError):
            super().write(data)
        return len(data)


def launch(name: str, main: Callable[[], int]) -> int:
    sys.stdin = sys.stdin or open(0, closefd=False)
    sys.stdout = sys.stdout or open(1, "w", closefd=False)
    sys.stderr = io.TextIOWrapper(_StandardError(2, "w", closefd=False), errors="backslashreplace",
                                  write_through=True)
    try:
        if signal.getsignal(signal.SIGINT) == signal.SIG_DFL:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        return _report_failure(name, main)
    except KeyboardInterrupt:
        return INTERRUPTED


def _report_failure(name: str, main: Callable[[], int]) -> int:
    try:
        status = main()
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return FAILED
    except MemoryError:
        print(f"{name}: there is not enough memory", file=sys.stderr)
        return FAILED
    except (ValueError, OSError, RuntimeError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, ValueError) else FAILED
    finally:
        try:
            sys.stdout.flush()
        except OSError:  # Python would complain again when it flushes on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(text: str) -> None:
    """Prints a line on standard error, over any line of status."""
    sys.stderr.write("\033[K" * sys.stderr.isatty() + text + "\n")


def _check_values(parser: argparse.ArgumentParser) -> None:
    """argparse would silently drop the first of two values for an option, and take an empty name.
    A script may override a setting by giving it again, but a file that was dropped is a loss."""
    given: dict[str, Any] = {}

    def check(action: argparse.Action, words: list[str]) -> Any:
        value = convert(action, words)
        if "" in words and action.dest not in ("usrp", "soapy", "title", "label", "labels"):
            raise argparse.ArgumentError(action, "an empty word is no name or value")
        takes_one = action.option_strings and type(action).__name__ == "_StoreAction"
        if takes_one and given.setdefault(action.dest, words) != words:
            first, second = " ".join(given[action.dest]), " ".join(words)
            if action.metavar in ("FILE", "SAMPLES", "FROM"):
                raise argparse.ArgumentError(
                    action, f"it is given twice; give only one of {first} and {second}")
            note(f"{parser.prog}: warning: {action.option_strings[0]} is given twice; {second} "
                 f"takes the place of {first}")
        return value

    convert = parser._get_values
    setattr(parser, "_get_values", check)


def parse_arguments(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """Parses the command line. argparse alone would take a value such as -250k for an option."""
    words: list[str] = []
    for word in sys.argv[1:]:
        if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-\.?\d", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    _check_values(parser)
    return parser.parse_args(words)


def real(text: str) -> float:
    """An argparse type, which explains a number that is written in another country's way."""
    try:
        return float(text)
    except ValueError:
        advice = _native.number_advice(text)
        raise argparse.ArgumentTypeError(f'"{text}" is no number{advice}') from None


def _with_nulls(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _with_nulls(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_with_nulls(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def format_result(name: str, fields: Mapping[str, Any]) -> str:
    """Returns what --json prints. A number that is not finite is null."""
    return json.dumps({"format": name, "version": RESULT_VERSION, **_with_nulls(fields)})


def print_result(name: str, fields: Mapping[str, Any]) -> None:
    print(format_result(name, fields))


def count(text: str) -> int:
    """An argparse type, as are the next three."""
    if not 0 <= int(text) < 2**31:
        raise ValueError(text)
    return int(text)


def positive(text: str) -> int:
    if count(text) == 0:
        raise ValueError(text)
    return int(text)


def seconds(text: str) -> float:
    if not real(text) >= 0:
        raise ValueError(text)
    return float(text)


def seed(text: str) -> int:
    if not 0 <= int(text) < 2**64:
        raise ValueError(text)
    return int(text)
