"""Sending packets, each as soon as it comes in."""
import argparse

from gnuradio import gr, jscc
from gnuradio.jscc._apps.launch import INTERRUPTED, note, print_result
from gnuradio.jscc._apps.packets.inputs import PacketFeed, open_feed
from gnuradio.jscc._apps.radio.band import counted
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc._apps.running import Running


class PacketTransmission(gr.top_block):
    def __init__(self, station: Station, options: argparse.Namespace) -> None:
        gr.top_block.__init__(self, "jscc-tx")
        self.endpoint = station.endpoint
        self.transmitter = jscc.packet_transmitter(options.packet_mode, station.sps, options.peak)
        station.connect_sender(self, self.transmitter)

    def status(self) -> str:
        return (self.endpoint.trouble()
                or f"sent {counted(self.transmitter.summary()['packets'], 'packet')}")


def _send(feed: PacketFeed, station: Station, options: argparse.Namespace) -> PacketTransmission:
    """Raises KeyboardInterrupt if a file was not sent whole."""
    transmission = PacketTransmission(station, options)
    note(f"Sending from {feed.name} to {station.endpoint.name}, in the {options.packet_mode} mode: "
         f"{station.describe()}")
    running = Running(transmission)
    feed.start(transmission.transmitter)
    interrupted = running.watch(transmission.status, wind_up=None if feed.is_stored else feed.close)
    feed.close()
    if interrupted and feed.is_stored:
        raise KeyboardInterrupt
    if feed.failure:
        raise feed.failure
    if not feed.posted and not interrupted:
        raise ValueError(f"{feed.name} holds no packet")
    return transmission


def send_packets(options: argparse.Namespace) -> int:
    feed = open_feed(options.packets)
    station = open_station(options, sends=True)
    endpoint = station.endpoint
    transmission = None
    try:
        transmission = _send(feed, station, options)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        endpoint.close(keep=transmission is not None)

    counts = transmission.transmitter.summary()
    samples, underflows = endpoint.block.nitems_read(0), endpoint.lost_sample_events()
    unsent = feed.posted - counts["packets"]
    note(f"Sent {counted(counts['packets'], 'packet')}, {samples:,} samples"
         + f"; skipped {feed.skipped:,}" * bool(feed.skipped)
         + f"; {unsent:,} more came than could be sent" * bool(unsent)
         + (f"; {counted(underflows, 'underflow')}" if underflows else ""))
    if options.json:
        print_result("jscc-tx-packets", {
            "mode": options.packet_mode, "sps": station.sps, "packets": counts["packets"],
            "bytes": counts["bytes"], "skipped": feed.skipped, "unsent": unsent,
            "samples": samples, "underflows": underflows})
    if endpoint.abandoned:
        raise RuntimeError(f"{endpoint.name}: the receiver left")
    return 0
