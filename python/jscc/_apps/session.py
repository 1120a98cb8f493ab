"""Watching an error monitor: its flowgraph, its reports, and their table and log."""
import queue
from typing import Any, Iterator, Optional

import pmt
from gnuradio import gr

from ..messages import Report, latest_point, message_sink
from .reports import TABLE_HEADING, CsvLog, curve_table, table_row
from .running import Running


class MonitoredLink(gr.top_block):
    """A flowgraph that ends in `monitor`, whose reports collect in a queue."""

    title: str

    def __init__(self, code_name: Optional[str], monitor: Any) -> None:
        gr.top_block.__init__(self, "jscc")
        self._code_name = code_name
        self.reports: "queue.SimpleQueue[Report]" = queue.SimpleQueue()
        self.monitor = monitor
        self._sink = message_sink(lambda report: self.reports.put(pmt.to_python(report)))
        self.msg_connect(self.monitor, "report", self._sink, "in")

    def take_report(self, report: Report) -> None:
        """Is called with each report, on the app's own thread."""

    def trouble(self) -> str:
        """Why no reports are coming, if that is known."""
        return ""

    def status(self) -> str:
        """The line that a terminal shows beside the table."""
        return self.trouble()

    def has_failed(self) -> bool:
        """Returns whether the source of the samples has failed."""
        return False

    def result(self) -> dict[str, Any]:
        return {"code": self._code_name, **self.monitor.report()}

    def close(self) -> None:
        """Ends a run, and raises what went wrong in it."""


class Session(Running):
    """Runs the link from its creation until finish()."""

    def __init__(self, link: MonitoredLink, seconds: float, log: Optional[CsvLog]) -> None:
        self.link = link
        self._log = log
        self._latest = 0.0
        super().__init__(link, seconds)

    def take_reports(self) -> Iterator[Report]:
        while not self.link.reports.empty():
            report = self.link.reports.get()
            if report["seconds"] <= self._latest:
                continue
            self._latest = report["seconds"]
            if self._log:
                self._log.add(latest_point(report))
            self.link.take_report(report)
            yield report

    def print_reports(self, quiet: bool) -> None:
        for report in self.take_reports():
            if not quiet:
                print(table_row(latest_point(report)), flush=True)

    def watch_in_terminal(self, quiet: bool) -> None:
        def never_done() -> bool:
            self.print_reports(quiet)
            return False

        try:
            if not quiet:
                print(f"{self.link.title}\n\n{TABLE_HEADING}", flush=True)
            self.watch(self.link.status, never_done)
        finally:
            self.finish()
        self.print_reports(quiet)
        report = self.link.monitor.report()
        if len(report["points"]) > 1 and not report.get("plans_differ") and not quiet:
            print(f"\n{curve_table(report['points'])}")

    def finish(self) -> None:
        super().finish()
        # The report that the monitor makes as it stops may find its receiver gone.
        self.link.reports.put(self.link.monitor.report())
