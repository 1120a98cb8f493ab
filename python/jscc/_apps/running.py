"""Running a flowgraph from an app: in the background, with progress, until it ends or is ended."""
import math
import os
import signal
import stat
import sys
import threading
import time
from contextlib import suppress
from typing import Any, Callable, Optional

POLL_SECONDS = 0.02
WIND_UP_SECONDS = 3.0

# Between reports: on a terminal, which redraws one line, and in a log.
TERMINAL_SECONDS = 0.2
LOG_SECONDS = 5.0


def _hang_up(*_: Any) -> None:
    """The terminal is gone, and writing to it would fail before the results are saved."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if stat.S_ISCHR(os.fstat(descriptor).st_mode):
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    raise KeyboardInterrupt


def _columns() -> int:
    """A line that is longer than the terminal would not be redrawn in place."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80


class Running:
    """Runs a flowgraph from its creation until finish(), or for `seconds` at most."""

    def __init__(self, flowgraph: Any, seconds: float = math.inf) -> None:
        self._flowgraph = flowgraph
        self._deadline = time.monotonic() + seconds
        flowgraph.start()
        self._waiter = threading.Thread(target=flowgraph.wait, daemon=True)
        self._waiter.start()

    def has_ended(self) -> bool:
        """By itself."""
        return not self._waiter.is_alive()

    def is_late(self) -> bool:
        return time.monotonic() >= self._deadline

    def is_over(self) -> bool:
        return self.has_ended() or self.is_late()

    def finish(self) -> None:
        self._flowgraph.stop()
        self._waiter.join()

    def _wind_up(self, wind_up: Callable[[], None]) -> None:
        with suppress(KeyboardInterrupt):
            wind_up()
            self._waiter.join(WIND_UP_SECONDS)

    def watch(self, status: Callable[[], str], done: Callable[[], bool] = lambda: False,
              wind_up: Optional[Callable[[], None]] = None) -> bool:
        """Shows the status, unless it is empty, until the run is over or `done`, and finishes.

        Returns whether it was interrupted, which SIGTERM and SIGHUP do as well as Ctrl-C. It then
        calls `wind_up`, and gives the flowgraph a moment to end by itself.
        """
        terminal = sys.stderr.isatty()
        shown = time.monotonic()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup ignores it
            signal.signal(signal.SIGHUP, _hang_up)
        try:
            while not self.is_over() and not done():
                time.sleep(POLL_SECONDS)
                if time.monotonic() - shown >= (TERMINAL_SECONDS if terminal else LOG_SECONDS):
                    shown = time.monotonic()
                    line = status()
                    if line or terminal:
                        sys.stderr.write(f"{line[:_columns() - 1]}\033[K\r"
                                         if terminal else f"{line}\n")
            return False
        except KeyboardInterrupt:
            if wind_up:
                self._wind_up(wind_up)
            return True
        finally:
            sys.stderr.write("\r\033[K" * terminal)
            self.finish()
