"""The error monitor's reports as text: a terminal table, and a CSV log."""
from typing import Any, Optional, Sequence

from ..messages import Report
from ..reference_curve import format_rates
from .launch import note

CSV_VERSION = 1
CSV_COLUMNS = ("seconds", "frames", "frame_errors", "undetected_errors", "lost_frames",
               "bit_errors", "ber", "fer", "fer_low", "fer_high", "mean_iterations", "p", "snr_db",
               "mbit_per_s", "snr_per", "raw_ber", "raw_ber_theory")

TABLE_HEADING = (f"{'time':>6} {'frames':>9} {'errors':>7} {'BER':>8} {'FER':>8} "
                 f"{'95% interval':>18} {'iter.':>5} {'p':>6} {'SNR dB':>6} {'Mbit/s':>6} "
                 f"{'raw BER':>8} {'theory':>8}")


def table_row(report: Report) -> str:
    return ("{seconds:6.1f} {frames:9d} {frame_errors:7d} {1:>8} {0:>8} {fer_low:7.1e} to "
            "{fer_high:7.1e} {mean_iterations:5.1f} {p:6.4f} {snr_db:6.2f} {mbit_per_s:6.1f} "
            "{raw_ber:8.2e} {raw_ber_theory:8.2e}").format(*format_rates(report), **report)


def curve_table(points: Sequence[Report]) -> str:
    lines = [f"{'atten.':>6} {'SNR dB':>7} {'frames':>9} {'errors':>7} {'lost':>7} {'FER':>9} "
             f"{'BER':>9} {'raw BER':>8} {'theory':>8}"]
    for point in points:
        mark = "*" if point["snr_is_inferred"] else " "
        lines.append(("{attenuation_db:6.4g} {snr_db:6.2f}{mark} {frames:9d} {frame_errors:7d} "
                      "{lost_frames:7d} {0:>9} {1:>9} {raw_ber:8.2e} {raw_ber_theory:8.2e}")
                     .format(*format_rates(point), mark=mark, **point).replace("nan", "  -"))
    if any(point["snr_is_inferred"] for point in points):
        lines.append("* too weak to measure; it follows from the nearest step that was measured")
    return "\n".join(lines)


class CsvLog:
    """Writes a row a report, at once, so that the log of a run that is killed is still sound.

    Without a path it writes nothing. A failure ends only the log, and close() raises it.
    """

    def __init__(self, path: Optional[str], columns: Sequence[str] = CSV_COLUMNS) -> None:
        self._path = path
        self._columns = columns
        self._failure: Optional[OSError] = None
        self._file = open(path, "wb", buffering=0) if path else None
        self._write(["version", *columns])

    def _write(self, cells: Sequence[Any]) -> None:
        line = ",".join(map(str, cells)).encode() + b"\n"
        try:
            while self._file and line and not self._failure:
                line = line[self._file.write(line):]
        except OSError as error:
            self._failure = OSError(f"{self._path}: cannot write it: {error.strerror}")
            note(f"{self._failure}; the log ends here")

    def add(self, report: Report) -> None:
        self._write([CSV_VERSION, *(_cell(key, report[key]) for key in self._columns)])

    def close(self) -> None:
        if self._file:
            self._file.close()
        if self._failure:
            raise self._failure


def _cell(key: str, value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.3f}" if key == "time" else f"{value:.6g}"
    return int(value) if isinstance(value, bool) else value
