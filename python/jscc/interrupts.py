"""Lets Ctrl-C end a long call into the core."""
import threading
from concurrent.futures import Future
from typing import Any, Callable


def interruptibly(function: Callable[..., Any], *arguments: Any) -> Any:
    """Calls a function that releases the GIL, and returns its result.

    Python acts on Ctrl-C only between its own statements. So the call runs in a thread, which
    finishes in the background if the wait for it is interrupted.
    """
    if threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    future: "Future[Any]" = Future()

    def call() -> None:
        try:
            future.set_result(function(*arguments))
        except Exception as error:
            future.set_exception(error)

    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    thread.join()
    return future.result()
