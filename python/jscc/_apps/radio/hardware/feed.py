"""The block that feeds a sending radio from the app's pipe.

The pipe carries chunks, each a count of bytes and then those bytes. A count of 0 says that a gap
follows. Bursts that follow each other without one are a single burst to the radio, which keeps its
amplifier on.
"""
import queue
import struct
import threading
from collections import deque
from typing import Any

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from .device import Device

COUNT = struct.Struct("<I")
WAIT_SECONDS = 0.1
QUEUED_CHUNKS = 4

# A burst starts once it is whole, or once so much of it is at hand. Without that lead, the first
# pause of the app would tear it.
LEAD_SECONDS = 0.3
LONGEST_LEAD = 1 << 22  # samples


class Feed(gr.sync_block):
    def __init__(self, descriptor: int, radio: Device) -> None:
        gr.sync_block.__init__(self, "jscc_radio_feed", None, [np.complex64])
        self.set_output_multiple(radio.buffer_samples)
        self.set_min_output_buffer(0, max(4 * radio.buffer_samples, 1 << 17))
        self.has_samples = threading.Event()
        self.queued = 0  # the samples so far, with their padding
        self._radio = radio
        self._gaps: deque[int] = deque()  # the positions of those that the radio has yet to reach
        self._passed_gaps = 0

        # Each is samples, and whether a gap follows them.
        self._chunks: queue.Queue[tuple[NDArray[np.complex64], bool]] = queue.Queue(QUEUED_CHUNKS)
        self._samples = np.empty(0, np.complex64)
        self._ends_burst = self._is_sending = False
        threading.Thread(target=self._read_pipe, args=[descriptor], daemon=True).start()

    def count_passed_gaps(self, sent: int) -> int:
        while self._gaps and self._gaps[0] <= sent:
            self._gaps.popleft()
            self._passed_gaps += 1
        return self._passed_gaps

    def _queue(self, data: bytearray, ends_burst: bool) -> None:
        samples = self._radio.quantise(np.frombuffer(data, np.complex64))
        self.queued += len(samples)
        if ends_burst:
            self._gaps.append(self.queued)
        self.has_samples.set()
        self._chunks.put((samples, ends_burst))

    def _read_pipe(self, descriptor: int) -> None:
        """A last sample is always held back, to carry the tag if a gap follows."""
        buffer_bytes = self._radio.buffer_samples * gr.sizeof_gr_complex
        lead = min(int(LEAD_SECONDS * self._radio.sample_rate), LONGEST_LEAD)
        held, is_starting = bytearray(self._radio.leading_zeros * gr.sizeof_gr_complex), True
        with open(descriptor, "rb") as pipe:
            while len(header := pipe.read(COUNT.size)) == COUNT.size:
                count, = COUNT.unpack(header)
                held += pipe.read(count)
                if count == 0:
                    held += bytes(self._radio.flushing_zeros * gr.sizeof_gr_complex)
                    self._queue(held + bytes(-len(held) % buffer_bytes), True)
                    held, is_starting = bytearray(), True
                elif is_starting and len(held) < lead * gr.sizeof_gr_complex:
                    continue
                elif ready := max(len(held) - gr.sizeof_gr_complex, 0) // buffer_bytes:
                    self._queue(held[:ready * buffer_bytes], False)
                    held, is_starting = held[ready * buffer_bytes:], False

    def work(self, _: Any, outputs: Any) -> int:
        if not len(self._samples):
            try:
                self._samples, self._ends_burst = self._chunks.get(timeout=WAIT_SECONDS)
            except queue.Empty:
                return 0
        count = min(len(self._samples), len(outputs[0]))
        outputs[0][:count], self._samples = self._samples[:count], self._samples[count:]
        first = self.nitems_written(0)
        if count and not self._is_sending:
            self.add_item_tag(0, first, pmt.intern("tx_sob"), pmt.PMT_T)
        self._is_sending = not self._ends_burst or len(self._samples) > 0
        if count and not self._is_sending:
            self.add_item_tag(0, first + count - 1, pmt.intern("tx_eob"), pmt.PMT_T)
        return count
