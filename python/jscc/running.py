"""Running a flowgraph from an app: in the background, with progress, until it ends or is ended."""
import math
import signal
import sys
import threading
import time
from typing import Any, Callable

POLL_SECONDS = 0.02

# Between reports: on a terminal, which redraws one line, and in a log.
TERMINAL_SECONDS = 0.2
LOG_SECONDS = 5.0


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

    def watch(self, status: Callable[[], str], done: Callable[[], bool] = lambda: False) -> bool:
        """Shows the status, unless it is empty, until the run is over or `done`, and finishes.

        Returns whether it was interrupted, which SIGTERM does as well as Ctrl-C.
        """
        terminal = sys.stderr.isatty()
        shown = time.monotonic()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            while not self.is_over() and not done():
                time.sleep(POLL_SECONDS)
                if time.monotonic() - shown >= (TERMINAL_SECONDS if terminal else LOG_SECONDS):
                    shown = time.monotonic()
                    line = status()
                    if line or terminal:
                        print(line, end="\033[K\r" if terminal else "\n", file=sys.stderr)
            return False
        except KeyboardInterrupt:
            return True
        finally:
            print("\r\033[K" * terminal, end="", file=sys.stderr)
            self.finish()
