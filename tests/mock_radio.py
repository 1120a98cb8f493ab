"""Runs a Python program with gr-uhd's two blocks replaced, so that no device is ever looked for.

The stand-ins send to the file "air", and receive from it. They refuse any call that the installed
gr-uhd has no signature for. MOCK_RATE is the sample rate that they grant.
"""
import os
import re
import runpy
import sys
from types import SimpleNamespace

import numpy as np
from gnuradio import gr, uhd

MOST_SAMPLES = 1_000_000
TYPES = {"str": str, "int": int, "float": (int, float), "bool": bool}


def check_call(method, arguments):
    for signature in re.findall(r"\(self: [\w.]+(.*)\) ->", method.__doc__):
        parameters = re.findall(r", \w+: ([\w.:]+)( =)?", signature)
        required = sum(not default for _, default in parameters)
        if required <= len(arguments) <= len(parameters) and all(
                isinstance(value, TYPES[kind]) if kind in TYPES
                else kind.rpartition(".")[2] in type(value).__name__
                for value, (kind, _) in zip(arguments, parameters)):
            return
    raise TypeError(f"gr-uhd has no {method.__name__}{arguments}")


class Radio(gr.sync_block):
    def __init__(self, real, arguments, inputs, outputs):
        gr.sync_block.__init__(self, "mock_radio", inputs, outputs)
        check_call(real.__init__, arguments)
        self.real = real
        self.state = {
            "clock_sources": ["internal", "external"], "antennas": ["TX/RX", "RX2"],
            "antenna": "TX/RX", "gain_range": SimpleNamespace(start=lambda: 0., stop=lambda: 70.),
            "mboard_sensor_names": ["ref_locked"],
            "mboard_sensor": SimpleNamespace(to_bool=lambda: True),
        }

    def __getattr__(self, name):
        verb, _, setting = name.partition("_")
        if verb not in ("get", "set") or hasattr(gr.sync_block, name) or "real" not in vars(self):
            return super().__getattr__(name)

        def call(*arguments):
            check_call(getattr(self.real, name), arguments)
            if verb == "get":
                return self.state[setting]
            self.state[setting] = arguments[0]
            if setting == "samp_rate":
                self.state[setting] = float(os.environ.get("MOCK_RATE", arguments[0]))
            if setting == "center_freq":
                self.state[setting] = min(max(arguments[0], 70e6), 6e9)
        return call


class Sink(Radio):
    def work(self, inputs, _):
        with open("air", "ab") as air:
            inputs[0].tofile(air)
        return len(inputs[0]) if self.nitems_read(0) < MOST_SAMPLES else -1


class Source(Radio):
    def work(self, _, outputs):
        offset = 8 * self.nitems_written(0)
        samples = np.fromfile("air", np.complex64, len(outputs[0]), offset=offset)
        outputs[0][:len(samples)] = samples
        return len(samples) or -1


if __name__ == "__main__":
    real_sink, real_source = uhd.usrp_sink, uhd.usrp_source
    uhd.usrp_sink = lambda *arguments: Sink(real_sink, arguments, [np.complex64], None)
    uhd.usrp_source = lambda *arguments: Source(real_source, arguments, None, [np.complex64])
    sys.argv.pop(0)
    runpy.run_path(sys.argv[0], run_name="__main__")
