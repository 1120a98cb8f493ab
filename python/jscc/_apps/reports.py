"""The error monitor's reports as text: a terminal table, and a CSV log."""
from typing import Any, Optional, Sequence

from ..messages import Report
from .launch import note

CSV_VERSION = 1
CSV_COLUMNS = ("seconds", "frames", "frame_errors", "undetected_errors", "lost_frames",
               "bit_errors", "ber", "fer", "fer_low", "fer_high", "mean_iterations", "p", "snr_db",
               "mbit_per_s", "snr_per")

TABLE_HEADING = (f"{'time':>6} {'frames':>9} {'errors':>7} {'BER':>8} {'FER':>8} "
                 f"{'95% interval':>18} {'iter.':>5} {'p':>6} {'SNR dB':>6} {'Mbit/s':>6}")


def table_row(report: Report) -> str:
    return ("{seconds:6.1f} {frames:9d} {frame_errors:7d} {ber:8.2e} {fer:8.2e} {fer_low:7.1e} to "
            "{fer_high:7.1e} {mean_iterations:5.1f} {p:6.4f} {snr_db:6.2f} {mbit_per_s:6.1f}"
            ).format_map(report)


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
