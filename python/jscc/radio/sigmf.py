"""SigMF recordings: the samples, and a second file that says what they are."""
import json
import re
from typing import Any, Optional

from .. import _native
from ..files import check_writable, write_file
from .endpoint import LinkSettings
from .files import FileSink, FileSource
from .streams import SAMPLE_TYPES

SUFFIXES = (".sigmf-data", ".sigmf-meta")
LARGEST_META = 16 << 20


def paths(path: str) -> tuple[str, str]:
    """The data's and the metadata's."""
    base = path.rpartition(".")[0]
    return base + ".sigmf-data", base + ".sigmf-meta"


def _is_catalogue_code(name: str) -> bool:
    """Any other name may be a path, which a recording must not choose."""
    return (name.partition(":")[0] in _native.catalogue()
            and re.fullmatch(r"[\w-]+:\d+(,\w+=[\w.]+)*", name) is not None)


class RecordingSink(FileSink):
    def __init__(self, path: str, link: LinkSettings, sample_rate: Optional[float],
                 frequency: Optional[float]) -> None:
        data_path, self._meta_path = paths(path)
        check_writable(self._meta_path)
        super().__init__(data_path)
        self.sample_rate = sample_rate
        fields = {
            "core:datatype": "cf32_le", "core:version": "1.0.0", "core:sample_rate": sample_rate,
            "core:recorder": f"gr-jscc {_native.version}",
            "core:extensions": [{"name": "jscc", "version": "1.0.0", "optional": True}],
            "jscc:burst_version": _native.burst_version, "jscc:code": link.code, "jscc:p": link.p,
            "jscc:samples_per_symbol": link.sps,
        }
        capture = {"core:sample_start": 0, "core:frequency": frequency}
        self._meta = {"global": _without_none(fields), "captures": [_without_none(capture)],
                      "annotations": []}

    def close(self, keep: bool = True) -> None:
        super().close(keep)
        if keep:
            write_file(self._meta_path, json.dumps(self._meta, indent=2).encode() + b"\n")


def _without_none(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _read_fields(path: str) -> dict[str, Any]:
    with open(path, "rb") as file:
        text = file.read(LARGEST_META + 1)
    if len(text) > LARGEST_META:
        raise ValueError(f"it is larger than {LARGEST_META >> 20} MiB")
    meta = json.loads(text)
    fields = meta.get("global") if isinstance(meta, dict) else None
    if not isinstance(fields, dict):
        raise ValueError('it has no "global" object')
    if str(fields.get("core:datatype")) not in SAMPLE_TYPES:
        raise ValueError(f'"core:datatype" must be one of {", ".join(SAMPLE_TYPES)}')
    for key, usual in (("core:num_channels", 1), ("jscc:burst_version", _native.burst_version)):
        if fields.get(key, usual) != usual:
            raise ValueError(f'this release needs "{key}" to be {usual}')
    captures = meta.get("captures")
    headers = isinstance(captures, list) and any(
        isinstance(capture, dict) and capture.get("core:header_bytes") for capture in captures)
    if headers or "core:dataset" in fields:
        raise ValueError('"core:dataset" and "core:header_bytes" are not supported')
    for key in ("core:sample_rate", "jscc:p", "jscc:samples_per_symbol"):
        value = fields.get(key, 1)
        if type(value) not in (int, float) or not 0 < value < 1e15:
            raise ValueError(f'"{key}" must be a number above 0')
    return fields


def open_recording(path: str, link: LinkSettings) -> FileSource:
    """Fills in the settings that the user has left open."""
    data_path, meta_path = paths(path)
    try:
        fields = _read_fields(meta_path)
        if link.code is None and "jscc:code" in fields:
            link.code = str(fields["jscc:code"])
            if not _is_catalogue_code(link.code):
                raise ValueError(f"its code, {link.code[:80]!r}, is not in the catalogue; give "
                                 "that code's file with --code")
    except (OSError, ValueError, RecursionError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise ValueError(f"{meta_path}: cannot read it: {cause}") from None
    link.p = fields.get("jscc:p") if link.p is None else link.p
    link.sps = fields.get("jscc:samples_per_symbol") if link.sps is None else link.sps
    source = FileSource(data_path, fields["core:datatype"])
    source.sample_rate = fields.get("core:sample_rate")
    return source
