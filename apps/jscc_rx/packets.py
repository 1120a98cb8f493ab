"""Receiving packets, and handing them to other programs."""
import argparse

from gnuradio.jscc._apps.launch import note, print_result
from gnuradio.jscc._apps.packets.outputs import open_output
from gnuradio.jscc._apps.packets.reception import LOG_COLUMNS, PacketReception
from gnuradio.jscc._apps.radio.band import counted
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.reports import CsvLog
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc.messages import Report


def receive_packets(options: argparse.Namespace) -> int:
    outputs = [open_output(place, bool(options.timestamps)) for place in options.packets]

    def hand_on(packet: bytes, report: Report) -> None:
        for output in outputs:
            output.put(packet, report)

    station = open_station(options, sends=False)
    reception = PacketReception(station, options, hand_on, lambda report: log.add(report))
    log = CsvLog(options.log, LOG_COLUMNS)
    note(f"Receiving from {station.endpoint.name} for "
         f"{' and '.join(output.name for output in outputs)}: {station.describe()}")
    Running(reception, options.seconds).watch(
        reception.status, lambda: all(output.failure for output in outputs))
    reception.collect()
    note(reception.status())
    if faster := reception.suggest_faster_mode():
        note(faster)
    for output in outputs:
        output.close()
        if output.missed and not output.failure:
            note(f"{output.name}: {counted(output.missed, 'packet')} found no reader, or one that "
                 "had stopped reading")
    if options.json:
        print_result("jscc-rx-packets",
                     {**reception.result(), "missed": [output.missed for output in outputs]})
    reception.close()
    log.close()
    for output in outputs:
        if output.failure:
            raise output.failure
    return 0
