"""The packet link that the monitor watches: a real one, or generated beacons in noise."""
import queue
from argparse import Namespace
from typing import Any, Iterator

from gnuradio import blocks, gr, jscc
from gnuradio.jscc._apps.packets.inputs import PacketFeed
from gnuradio.jscc._apps.packets.reception import PacketReception
from gnuradio.jscc._apps.radio.endpoint import Endpoint
from gnuradio.jscc._apps.radio.rates import DEFAULT_SPS, PACKET_SYMBOL_RATE
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc._apps.reports import CsvLog
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc.beacons import generate_beacons
from gnuradio.jscc.messages import Report

DEFAULT_SNR_DB = -4.0

HEADING = (f"{'time':>8} {'bytes':>5} {'mode':>6} {'SNR dB':>6} {'carrier Hz':>10} "
           f"{'surprise':>8}  outcome")


def outcome(report: Report) -> str:
    return "failed" if not report["good"] else "needed the model" if report["needed_model"] else ""


class SimulatedPath(Endpoint):
    """Generated beacons, sent in real time through a radio channel."""

    name = "generated beacons over a simulated path"
    sample_rate = DEFAULT_SPS * PACKET_SYMBOL_RATE

    def __init__(self, options: Namespace) -> None:
        self.snr_db: float = DEFAULT_SNR_DB if options.snr is None else options.snr
        self.block = jscc.radio_channel("clean", self.snr_db, DEFAULT_SPS, seed=options.seed)
        self._feed = PacketFeed(generate_beacons(options.seed))

    def connect(self, flowgraph: Any) -> None:
        transmitter = jscc.packet_transmitter("robust", DEFAULT_SPS)
        throttle = blocks.throttle(gr.sizeof_gr_complex, self.sample_rate)
        throttle.set_max_noutput_items(1024)
        flowgraph.connect(transmitter, throttle, self.block)
        self._feed.start(transmitter)

    def close(self, keep: bool = True) -> None:
        self._feed.close()


class PacketLink(PacketReception):
    """Its reports collect in a queue."""

    def __init__(self, options: Namespace, log: CsvLog) -> None:
        self._reports: "queue.SimpleQueue[Report]" = queue.SimpleQueue()
        self._log = log
        self.path = SimulatedPath(options) if options.simulated else None
        station = (Station(self.path, None, 0, DEFAULT_SPS, 0) if self.path
                   else open_station(options, sends=False))
        super().__init__(station, options, lambda *_: None, self._reports.put)
        if self.path:
            self.path.connect(self)
        self.title = (f"{station.describe()}, from {station.endpoint.name}; "
                      "SNR is Es/N0 per symbol")

    def seconds(self) -> float:
        """Returns the time that the samples so far have lasted."""
        return float(self.summary()["samples"] / self.station.sps / self.station.symbol_rate)

    def take_reports(self) -> Iterator[Report]:
        """Each gains its `seconds` from the first sample."""
        while not self._reports.empty():
            report = self._reports.get()
            self._log.add(report)
            yield {**report,
                   "seconds": report["position"] / self.station.sps / self.station.symbol_rate}


def watch_in_terminal(link: PacketLink, seconds: float, quiet: bool) -> None:
    def print_reports() -> bool:
        for report in link.take_reports():
            if not quiet:
                print("{seconds:8.2f} {length:5d} {mode:>6} {snr_db:6.1f} {carrier_hz:10.0f} "
                      "{surprise:8.1f}  ".format_map(report) + outcome(report), flush=True)
        return False

    if not quiet:
        print(f"{link.title}\n\n{HEADING}", flush=True)
    Running(link, seconds).watch(lambda: "", print_reports)
    link.collect()
    print_reports()
    if not quiet:
        duration = max(link.seconds(), 1e-9)
        print(f"\n{link.summary()['packets'] / duration:.2f} packets a second; {link.status()}")
