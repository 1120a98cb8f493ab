"""Writing a SigMF recording, as two files or as one archive."""
import json
import os
import tarfile
from typing import Any

from .... import _native
from ...files import check_writable, write_file
from ..file_sinks import FileSink
from ..recording import Recording
from . import ARCHIVE, COMPRESSED_ARCHIVES, DATA, META, paths


def _without_none(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _metadata(recording: Recording) -> bytes:
    fields = {
        "core:datatype": recording.sample_type.sigmf_name, "core:version": "1.0.0",
        "core:sample_rate": recording.sample_rate, "core:recorder": f"gr-jscc {_native.version}",
        "core:extensions": [{"name": "jscc", "version": "1.0.0", "optional": True}],
        "jscc:burst_version": _native.burst_version, "jscc:code": recording.link.code,
        "jscc:p": recording.link.p, "jscc:samples_per_symbol": recording.link.sps,
        "jscc:offset": recording.offset,
        "jscc:link_format": 3 if recording.link.carries_packets else None,
    }
    capture = {"core:sample_start": 0, "core:frequency": recording.frequency}
    meta = {"global": _without_none(fields), "captures": [_without_none(capture)],
            "annotations": []}
    return json.dumps(meta, indent=2).encode() + b"\n"


class _PairSink(FileSink):
    def __init__(self, recording: Recording) -> None:
        data_path, self._meta_path = paths(recording.name)
        check_writable(self._meta_path)
        super().__init__(data_path, recording.sample_type)
        self._meta = _metadata(recording)

    def close(self, keep: bool = True) -> None:
        super().close(keep)
        if keep:
            write_file(self._meta_path, self._meta)


class _ArchiveSink(FileSink):
    """The metadata comes first, so that an archive that is cut short can still be read."""

    def __init__(self, recording: Recording) -> None:
        name = os.path.basename(recording.name).removesuffix(ARCHIVE) or "recording"
        self._stem = f"{name}/{name}"
        self._meta = _metadata(recording)
        super().__init__(recording.name, recording.sample_type, self.final_parts(0)[0])
        if not self.stores:
            raise ValueError(f"{self.name}: a SigMF archive must be a file, and not a pipe")

    def _member_header(self, suffix: str, size: int) -> bytes:
        member = tarfile.TarInfo(self._stem + suffix)
        member.size = size
        # From 8 GiB on, the size needs a pax record. A comment of the same length keeps its place.
        member.pax_headers = {"size": f"{size:018}"} if size >= 8**11 else {"comment": 15 * "-"}
        return member.tobuf(tarfile.PAX_FORMAT)

    def final_parts(self, data_bytes: int) -> tuple[bytes, bytes]:
        header = (self._member_header(META, len(self._meta)) + self._meta
                  + bytes(-len(self._meta) % tarfile.BLOCKSIZE)
                  + self._member_header(DATA, data_bytes))
        return header, bytes(-data_bytes % tarfile.BLOCKSIZE + 2 * tarfile.BLOCKSIZE)


def open_sink(recording: Recording) -> FileSink:
    if recording.name.endswith(COMPRESSED_ARCHIVES):
        raise ValueError(f"{recording.name}: write a plain {ARCHIVE} archive, and compress that")
    return (_ArchiveSink if recording.name.endswith(ARCHIVE) else _PairSink)(recording)
