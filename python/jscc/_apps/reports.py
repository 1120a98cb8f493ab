"""The error monitor's reports as text: a terminal table, and a CSV log."""
import csv

from ..code import PathLike
from ..messages import Report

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
    """Writes a row a report, at once, so that the log of a run that is killed is still sound."""

    def __init__(self, path: PathLike) -> None:
        self._file = open(path, "w", newline="", buffering=1, encoding="ascii")
        self._writer = csv.writer(self._file, lineterminator="\n")
        self._writer.writerow(("version",) + CSV_COLUMNS)

    def add(self, report: Report) -> None:
        values = (report[column] for column in CSV_COLUMNS)
        cells = [f"{value:.6g}" if isinstance(value, float) else value for value in values]
        self._writer.writerow([CSV_VERSION, *cells])

    def close(self) -> None:
        self._file.close()
