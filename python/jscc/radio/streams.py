"""Blocks over anything that reads or writes bytes. They wait only briefly, so that they can stop.

GNU Radio's own file and ZeroMQ blocks cannot be stopped while a pipe is stalled, cannot end a
stream, and only log a full disk.
"""
from typing import Any, Optional

import numpy as np
from gnuradio import gr

from .endpoint import Endpoint

WAIT_MS = 100
WORK_DONE = -1

# In samples. Python's share of the time falls with the size of each piece.
BUFFER = 1 << 18

# SigMF's names.
SAMPLE_TYPES = {"cf32_le": "<f4", "cf32_be": ">f4", "cf64_le": "<f8", "ci32_le": "<i4",
                "ci16_le": "<i2", "ci16_be": ">i2", "ci8": "i1", "cu8": "u1"}


class StreamSource(Endpoint):
    def __init__(self, name: str, sample_type: str = "cf32_le") -> None:
        self.name = name
        self.block = _SourceBlock(self, np.dtype(SAMPLE_TYPES[sample_type]))

    def read(self, into: memoryview) -> Optional[int]:
        """The bytes read: 0 at the end of the stream, and None if none came in time."""
        raise NotImplementedError

    def close(self, keep: bool = True) -> None:
        if self.block.error:
            raise OSError(f"{self.name}: cannot read it: {self.block.error.strerror}")


class StreamSink(Endpoint):
    def __init__(self, name: str) -> None:
        self.name = name
        self.block = _SinkBlock(self)

    def write(self, data: memoryview) -> int:
        """The bytes taken in time. Raises BrokenPipeError if the reader has gone."""
        raise NotImplementedError

    def close(self, keep: bool = True) -> None:
        if self.block.error:
            raise OSError(f"{self.name}: cannot write it: {self.block.error.strerror}")


class _SourceBlock(gr.sync_block):
    def __init__(self, source: StreamSource, part: "np.dtype[Any]") -> None:
        gr.sync_block.__init__(self, "jscc_stream_source", None, [np.complex64])
        self.set_min_output_buffer(0, BUFFER)
        self.error: Optional[OSError] = None
        self._source = source
        self._part = part
        self._bytes = np.empty(BUFFER * 2 * part.itemsize, np.uint8)
        self._held = 0  # of a sample that a read ended within

    def work(self, _: Any, outputs: Any) -> int:
        size = 2 * self._part.itemsize
        try:
            count = self._source.read(self._bytes[self._held:len(outputs[0]) * size].data)
        except OSError as error:
            self.error = error
            return WORK_DONE
        if not count:
            return 0 if count is None else WORK_DONE
        samples, self._held = divmod(self._held + count, size)
        whole = samples * size
        with np.errstate(all="ignore"):
            outputs[0][:samples].view(np.float32)[:] = self._bytes[:whole].view(self._part)
        self._bytes[:self._held] = self._bytes[whole:whole + self._held]
        return int(samples)


class _SinkBlock(gr.sync_block):
    def __init__(self, sink: StreamSink) -> None:
        gr.sync_block.__init__(self, "jscc_stream_sink", [np.complex64], None)
        self.error: Optional[OSError] = None
        self._sink = sink
        self._written = 0  # bytes of the next sample

    def work(self, inputs: Any, _: Any) -> int:
        try:
            count = self._sink.write(inputs[0].view(np.uint8)[self._written:].data)
        except BrokenPipeError:
            self._sink.abandoned = True
            return WORK_DONE
        except OSError as error:
            self.error = error
            return WORK_DONE
        samples, self._written = divmod(self._written + count, inputs[0].itemsize)
        return int(samples)
