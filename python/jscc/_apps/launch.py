"""What the Python apps share: their outcome as a message, a result and an exit status."""
import argparse
import json
import math
import os
import re
import sys
from contextlib import suppress
from typing import Any, Callable, Mapping

from .. import _native

RESULT_VERSION = 1

BAD_INPUT = 2
FAILED = 1
INTERRUPTED = 130


def launch(name: str, main: Callable[[], int]) -> int:
    try:
        return _report_failure(name, main)
    except KeyboardInterrupt:
        return INTERRUPTED


def _report_failure(name: str, main: Callable[[], int]) -> int:
    try:
        return main()
    except BrokenPipeError:
        # Python would complain again when it flushes standard output on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except (ValueError, OSError, RuntimeError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, ValueError) else FAILED


def note(text: str) -> None:
    """Prints a line on standard error. The work goes on even if that cannot be written."""
    with suppress(OSError):
        print("\033[K" * sys.stderr.isatty() + text, file=sys.stderr)


def parse_arguments(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """Parses the command line. argparse alone would take a value such as -250k for an option."""
    words: list[str] = []
    for word in sys.argv[1:]:
        if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-\.?\d", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return parser.parse_args(words)


def real(text: str) -> float:
    """An argparse type, which explains a number that is written in another country's way."""
    try:
        return float(text)
    except ValueError:
        advice = _native.number_advice(text)
        raise argparse.ArgumentTypeError(f'"{text}" is no number{advice}') from None


def print_result(name: str, fields: Mapping[str, Any]) -> None:
    """What --json prints. A number that is not finite is null."""
    known = {key: None if isinstance(value, float) and not math.isfinite(value) else value
             for key, value in fields.items()}
    print(json.dumps({"format": name, "version": RESULT_VERSION, **known}))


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
