"""Getting messages into and out of a flowgraph."""
import math
from typing import Any, Callable, Iterable, Mapping

import numpy as np
import pmt
from gnuradio import gr

from . import _native
from .arrays import Bits

# A dictionary from the error monitor.
Report = Mapping[str, Any]


def latest_point(report: Report) -> Report:
    """Returns a report with the counts of its latest point, and the SNR of the same frames."""
    return {"raw_ber": math.nan, "raw_ber_theory": math.nan, **report,
            **(report.get("points") or [{}])[-1]}


def pdu_bytes(pdu: Any) -> Bits:
    """Returns a PDU's payload, as a read-only array."""
    return np.frombuffer(_native.pdu_bytes(pdu), np.uint8)


def post(block: Any, message: bytes) -> None:
    """Queues a PDU on a block's port "in"."""
    post_pdu(block, _native.make_pdu(np.frombuffer(message, np.uint8).data))


def post_pdu(block: Any, pdu: Any) -> None:
    block.to_basic_block()._post(pmt.intern("in"), pdu)


def end(block: Any) -> None:
    """Lets a block end when it has dealt with its PDUs."""
    block.to_basic_block()._post(pmt.intern("system"),
                                 pmt.cons(pmt.intern("done"), pmt.from_long(1)))


def send_and_end(block: Any, messages: Iterable[bytes]) -> None:
    """Queues PDUs on a block's port "in", and lets it end when it has dealt with them."""
    if isinstance(block, _native.transmitter):  # A hierarchical block has no queue of its own.
        block = block.encoder()
    for message in messages:
        post(block, message)
    end(block)


class message_sink(gr.basic_block):
    """Calls `handler` with each message that reaches "in".

    Keep it in a variable: a flowgraph does not keep a Python block alive.
    """

    def __init__(self, handler: Callable[[Any], None], name: str = "jscc_message_sink") -> None:
        gr.basic_block.__init__(self, name=name, in_sig=None, out_sig=None)
        self._handler = handler
        self._port = pmt.intern("in")
        self.message_port_register_in(self._port)
        self.set_msg_handler(self._port, self.handle)

    def handle(self, message: Any) -> None:
        self._handler(message)

    def drain(self) -> None:
        """Handles the messages that are waiting, for when the block is not running."""
        block = self.to_basic_block()
        while not block.empty_p(self._port):
            self.handle(block.delete_head_nowait(self._port))

    def stop(self) -> bool:
        # A sender's last message can arrive after the handler's turn, together with its end.
        self.drain()
        return True
