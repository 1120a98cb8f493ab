"""The process that drives a radio. It talks to the app in lines of JSON.

1. It reads the RadioSettings, opens the radio, and reports what that granted, or an error.
2. It waits for another line, and starts.
3. It reports its counts several times a second. Each further line has the dB by which a sender
   lowers its first gain.

It ends when its standard input does, and so cannot outlive the app.
"""
import json
import os
import resource
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any, NoReturn

from gnuradio import blocks, gr

from .device import CONFIGURED, Device, RadioSettings
from .feed import Feed
from .soapy import SoapyRadio
from .usrp import Usrp

REPORT_SECONDS = 0.1

# A driver that takes longer than this to stop is killed.
STOP_SECONDS = 2

# A receiver's samples wait here while the app is busy with a hard frame.
BUFFERED_SAMPLES = 1 << 21


class DeviceProcess:
    def __init__(self, samples: int, reports: int) -> None:
        """Takes the descriptors of the two pipes."""
        self._samples = samples
        self._reports = reports
        self._flowgraph = gr.top_block("jscc_radio")

    def _report(self, **fields: Any) -> None:
        with suppress(BrokenPipeError):  # The app has died, and the radio must still be stopped.
            os.write(self._reports, json.dumps(fields).encode() + b"\n")

    def _open(self, settings: RadioSettings) -> Device:
        try:
            return Usrp(settings) if settings.driver == "usrp" else SoapyRadio(settings)
        except (ValueError, LookupError, RuntimeError) as error:
            cause = " ".join(str(error).split())
            self._report(error=f"the radio failed: {cause}" if type(error) is RuntimeError
                         else cause, is_bad_input=isinstance(error, ValueError))
            os._exit(1)

    def _obey_the_app(self, radio: Device) -> NoReturn:
        for line in sys.stdin:
            try:
                radio.lower_gain(float(line))
            except (ValueError, RuntimeError) as error:
                print(f"RuntimeError: {error}", flush=True)
                break
            self._report(gain_drop_db=float(line))
        signal.alarm(STOP_SECONDS)
        self._report(events=radio.lost_sample_events())
        self._flowgraph.stop()
        self._flowgraph.wait()
        os._exit(0)

    def run(self) -> None:
        settings = RadioSettings(**json.loads(sys.stdin.readline()))
        radio = self._open(settings)
        self._report(description=radio.description, sample_rate=radio.sample_rate,
                     offset=radio.offset, trailing_zeros=radio.trailing_zeros,
                     drain_seconds=radio.drain_seconds, counts_events=radio.counts_events,
                     converter_bits=radio.converter_bits, spare_gain_db=radio.spare_gain_db)
        print(f"\n{CONFIGURED}", flush=True)
        if not sys.stdin.readline():
            os._exit(0)
        threading.Thread(target=self._obey_the_app, args=[radio], daemon=True).start()
        (self._send if settings.sends else self._receive)(radio)

    def _receive(self, radio: Device) -> NoReturn:
        radio.block.set_min_output_buffer(0, BUFFERED_SAMPLES)
        radio.connect(self._flowgraph,
                      blocks.file_descriptor_sink(gr.sizeof_gr_complex, self._samples))
        self._flowgraph.start()
        while True:
            time.sleep(REPORT_SECONDS)
            self._report(events=radio.lost_sample_events())

    def _send(self, radio: Device) -> NoReturn:
        feed = Feed(self._samples, radio)
        radio.connect(self._flowgraph, feed)
        feed.has_samples.wait()  # gr-uhd opens a burst as it starts, which would underflow.
        self._flowgraph.start()
        while True:
            time.sleep(REPORT_SECONDS)
            sent = radio.block.nitems_read(0)
            self._report(sent=sent, queued=feed.queued, gaps=feed.count_passed_gaps(sent),
                         events=radio.lost_sample_events(), acknowledged=radio.acknowledged_bursts)


def main() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    DeviceProcess(*map(int, sys.argv[1:3])).run()
