"""Blocks over anything that reads or writes bytes. They wait only briefly, so that they can stop.

GNU Radio's own file and ZeroMQ blocks cannot be stopped while a pipe is stalled, cannot end a
stream, and only log a full disk.
"""
import os
import select
from typing import Any, Optional

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from .endpoint import Endpoint
from .sample_types import CF32, GUESS_BYTES, RAW_FORMATS, SampleType, guess_format

WAIT_MS = 100
WORK_DONE = -1

# In samples. Python's share of the time falls with the size of each chunk.
BUFFER = 1 << 18

# A pipe takes less than the buffer at a time, and converting the rest would be wasted.
CONVERTED_SAMPLES = 1 << 15

# A source keeps about so many of its first bytes, to try other settings on after a failure.
KEPT_BYTES = 1 << 22


def is_ready(descriptor: int, event: int) -> bool:
    """Waits briefly until a file can be read or written."""
    poll = select.poll()
    poll.register(descriptor, event)
    return bool(poll.poll(WAIT_MS))


def write_some(descriptor: int, data: memoryview) -> int:
    """Returns the bytes that a non-blocking file took in time."""
    try:
        return os.write(descriptor, data) if is_ready(descriptor, select.POLLOUT) else 0
    except BlockingIOError:
        return 0


class StreamSource(Endpoint):
    def __init__(self, name: str, sample_type: SampleType = CF32) -> None:
        self.name = name
        self.sample_type = sample_type
        self.block = _SourceBlock(self)

    def read(self, into: memoryview) -> Optional[int]:
        """Returns the bytes read: 0 at the end of the stream, and None if none came in time."""
        raise NotImplementedError

    def retune(self, samples: NDArray[np.complex64]) -> None:
        """May change the samples that were read last."""

    def has_failed(self) -> bool:
        return self.block.error is not None

    def suspicion(self) -> str:
        names = [name for name in RAW_FORMATS if SampleType.from_name(name) == self.sample_type]
        guess = guess_format(bytes(self.block.head[:GUESS_BYTES]))
        if not names or guess == names[0] or len(self.block.head) < GUESS_BYTES:
            return ""
        if guess:
            return f"the bytes look like {guess}, and not like {names[0]}; give --format {guess}"
        return f"the bytes do not look like {names[0]} samples" if self.sample_type == CF32 else ""

    def close(self, keep: bool = True) -> None:
        if self.block.error:
            raise OSError(f"{self.name}: cannot read it: {self.block.error.strerror}")


class StreamSink(Endpoint):
    idles = False

    def __init__(self, name: str, sample_type: SampleType = CF32) -> None:
        self.name = name
        self.sample_type = sample_type
        self.resolution = sample_type.least_peak
        self.block = _SinkBlock(self)

    def write(self, data: memoryview) -> int:
        """Returns the bytes taken in time. Raises BrokenPipeError if the reader has gone."""
        raise NotImplementedError

    def idle(self) -> None:
        """Is called if `idles` is set, after a burst behind which no samples wait."""

    def close(self, keep: bool = True) -> None:
        if self.block.error:
            raise OSError(f"{self.name}: cannot write it: {self.block.error.strerror}")


class _SourceBlock(gr.sync_block):
    def __init__(self, source: StreamSource) -> None:
        gr.sync_block.__init__(self, "jscc_stream_source", None, [np.complex64])
        self.set_min_output_buffer(0, BUFFER)
        self.error: Optional[OSError] = None
        self.head = bytearray()  # the first bytes that are not all zeros
        self._source = source
        self._bytes = np.empty(BUFFER * source.sample_type.size, np.uint8)
        self._held = self._bytes[:0]  # the bytes of a sample that a read ended within

    def work(self, _: Any, outputs: Any) -> int:
        size = self._source.sample_type.size
        # Samples that need no conversion are read straight into the output.
        is_direct = self._source.sample_type == CF32
        into = outputs[0].view(np.uint8) if is_direct else self._bytes[:len(outputs[0]) * size]
        into[:len(self._held)] = self._held
        try:
            count = self._source.read(into[len(self._held):].data)
        except OSError as error:
            self.error = error
            return WORK_DONE
        if not count:
            return 0 if count is None else WORK_DONE
        samples, rest = divmod(len(self._held) + count, size)
        data = into[:samples * size]
        self._held = into[len(data):len(data) + rest].copy()
        if len(self.head) < KEPT_BYTES and (self.head or data.any()):
            first = 0 if self.head else int(np.argmax(data != 0)) // 16 * 16
            self.head += data[first:first + KEPT_BYTES].tobytes()
        if not is_direct:
            self._source.sample_type.decode(data, outputs[0][:samples].view(np.float32))
        self._source.retune(outputs[0][:samples])
        return int(samples)


class _SinkBlock(gr.sync_block):
    def __init__(self, sink: StreamSink) -> None:
        gr.sync_block.__init__(self, "jscc_stream_sink", [np.complex64], None)
        self.error: Optional[OSError] = None
        self._sink = sink
        self._written = 0  # the bytes of the next sample that have gone already

    def work(self, inputs: Any, _: Any) -> int:
        sample_type = self._sink.sample_type
        samples = inputs[0] if sample_type == CF32 else inputs[0][:CONVERTED_SAMPLES]
        try:
            data = sample_type.encode(samples.view(np.float32))
            count = self._sink.write(data[self._written:].data)
        except BrokenPipeError:
            self._sink.abandoned = True
            return WORK_DONE
        except OSError as error:
            self.error = error
            return WORK_DONE
        taken, self._written = divmod(self._written + count, sample_type.size)
        if self._sink.idles and taken == len(inputs[0]) and self.get_tags_in_window(
                0, taken - 1, taken, pmt.intern("tx_eob")):
            self._sink.idle()
        return int(taken)
