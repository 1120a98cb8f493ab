"""Reading a SigMF recording's metadata, and finding its samples."""
import json
import os
import re
import tarfile
import zipfile
from contextlib import suppress
from datetime import datetime, timezone
from typing import Any, Callable, Optional

from .... import _native
from ..containers import HEADER
from ..endpoint import LinkSettings
from ..reader import ARCHIVE_ERRORS, Parser, SampleReader, Samples, Seek
from ..recording import Recording, open_unbuffered
from ..sample_types import SampleType
from . import DATA, META, paths

LARGEST_META = 16 << 20

Fields = dict[str, Any]

# The bytes from a start to an end, which is None at the end of a pipe, and their centre frequency.
Capture = tuple[int, Optional[int], Optional[float]]


class DamagedMetadata(ValueError):
    """The samples are there, and their metadata are missing or are no JSON."""


def _is_catalogue_code(name: str) -> bool:
    """Any other name may be a path, which a recording must not choose."""
    return (name.partition(":")[0] in ("auto", *_native.catalogue())
            and re.fullmatch(r"[\w-]+:\d+(,\w+=[\w.]+)*", name) is not None)


def _number(fields: Fields, key: str, lowest: float = 1e-15) -> Optional[float]:
    value = fields.get(key)
    if value is not None and (type(value) not in (int, float) or not lowest <= value < 1e15):
        raise ValueError(f'"{key}" must be a number' + (" above 0" if lowest > 0 else ""))
    return value


def _count(fields: Fields, key: str) -> int:
    value = fields.get(key, 0)
    if type(value) is not int or not 0 <= value < 2**60:
        raise ValueError(f'"{key}" must be a whole number from 0 up')
    return int(value)


def _objects(fields: Fields, key: str) -> list[Fields]:
    entries = fields.get(key)
    return [one for one in entries if isinstance(one, dict)] if isinstance(entries, list) else []


def _parse(file: Any) -> tuple[Fields, list[Fields]]:
    """Returns the global fields and the captures."""
    text = file.read(LARGEST_META + 1)
    if len(text) > LARGEST_META:
        raise ValueError(f"it is larger than {LARGEST_META >> 20} MiB")
    try:
        meta = json.loads(text)
    except UnicodeDecodeError:
        meta = json.loads(text.decode("cp1252", "replace"))
    fields = meta.get("global") if isinstance(meta, dict) else None
    if not isinstance(fields, dict):
        raise ValueError('it has no "global" object')
    for key, usual in (("core:num_channels", 1), ("jscc:burst_version", _native.burst_version)):
        if fields.get(key, usual) != usual:
            raise ValueError(f'this release needs "{key}" to be {usual}')
    if fields.get("core:metadata_only"):
        raise ValueError('it says "core:metadata_only", so there are no samples')
    for extension in _objects(fields, "core:extensions"):
        if extension.get("optional") is False and extension.get("name") != "jscc":
            raise ValueError(f"it needs the extension {str(extension.get('name'))[:40]!r}, which "
                             "this release does not know")
    return fields, _objects(meta, "captures")


def _data_name(meta_name: str, fields: Fields) -> str:
    dataset = fields.get("core:dataset")
    if dataset is None:
        return meta_name.removesuffix(META) + DATA
    if not isinstance(dataset, str) or not re.fullmatch(r"[^/\\\0]+", dataset):
        raise ValueError('"core:dataset" must name a file in the same folder')
    return os.path.join(os.path.dirname(meta_name), dataset)


def _locate(fields: Fields, captures: list[Fields], sample_bytes: int, first: int,
            end: Optional[int]) -> list[Capture]:
    """Leaves out each capture's header, and the trailing bytes. The data begins at `first`."""
    last = None if end is None else end - _count(fields, "core:trailing_bytes")
    offset = _count(fields, "core:offset")
    if any(_count(capture, "core:sample_start") < offset for capture in captures):
        offset = 0  # This recorder counts from the file's first sample.
    located: list[Capture] = []
    start = headers = first
    frequency = _number(captures[0], "core:frequency", -1e15) if captures else None
    for capture in captures:
        header = _count(capture, "core:header_bytes")
        tuning = _number(capture, "core:frequency", -1e15) or frequency
        if header or tuning != frequency:
            position = headers + (_count(capture, "core:sample_start") - offset) * sample_bytes
            if position < start:
                raise ValueError('its captures are not in the order of "core:sample_start"')
            located.append((start, position if last is None else min(position, last), frequency))
            start, frequency = position + header, tuning
            headers += header
    return [*located, (start, last, frequency)]


def _read_captures(captures: list[Capture]) -> Parser:
    position: Optional[int] = 0
    for start, end, frequency in captures:
        if start != position:
            yield Seek(start)
        yield Samples(None if end is None else max(end - start, 0), frequency)
        position = end


def _start_time(captures: list[Fields]) -> Optional[float]:
    text = str(captures[0].get("core:datetime")) if captures else ""
    with suppress(ValueError):
        start = datetime.strptime(text[:19], "%Y-%m-%dT%H:%M:%S").replace(tzinfo=timezone.utc)
        return start.timestamp() + float("0" + text[19:].removesuffix("Z"))
    return None


def _describe(name: str, opener: Callable[[], Any], parsed: tuple[Fields, list[Fields]],
              extent: tuple[int, Optional[int]], given_type: Optional[SampleType]) -> Recording:
    """The data's `extent` has no end if it comes through a pipe."""
    fields, captures = parsed
    try:
        sample_type = given_type or SampleType.from_name(str(fields.get("core:datatype")))
    except ValueError as error:
        raise ValueError(f'"core:datatype": {error}') from None
    located = _locate(fields, captures, sample_type.size, *extent)
    code = fields.get("jscc:code")
    link = LinkSettings(None if code is None else str(code), _number(fields, "jscc:p"),
                        _number(fields, "jscc:samples_per_symbol"),
                        fields.get("jscc:link_format") == 3)
    recording = Recording(name, lambda: SampleReader(opener(), _read_captures(located)),
                          extent[1] is not None, sample_type, frequency=located[0][2],
                          offset=_number(fields, "jscc:offset", -1e15), link=link,
                          start_time=_start_time(captures),
                          tunings=[frequency for _, _, frequency in located if frequency])
    recording.take(HEADER, sample_type=not given_type and sample_type,
                   sample_rate=_number(fields, "core:sample_rate"),
                   frequency=next(iter(recording.tunings), None))
    return recording


def _read_pair(meta_path: str, given_type: Optional[SampleType]) -> Recording:
    try:
        with open(meta_path, "rb") as file:
            parsed = _parse(file)
    except (FileNotFoundError, json.JSONDecodeError) as error:
        if not os.path.exists(paths(meta_path)[0]):
            raise
        raise DamagedMetadata(f"{meta_path}: cannot read it: "
                              f"{getattr(error, 'strerror', error)}") from None
    path = _data_name(meta_path, parsed[0])
    size = os.path.getsize(path) if os.path.isfile(path) else None
    return _describe(path, lambda: open_unbuffered(path), parsed, (0, size), given_type)


def _only_meta(names: list[str]) -> str:
    """macOS adds a file that begins with "._" beside each real one."""
    found = [name for name in names
             if name.endswith(META) and not os.path.basename(name).startswith("._")]
    if len(found) != 1:
        raise ValueError(f"it holds {len(found)} recordings; unpack it, and name one {META} file"
                         if found else f"it holds no {META} file")
    return found[0]


def _read_tar(path: str, given_type: Optional[SampleType]) -> Recording:
    members = {}
    with tarfile.open(path) as archive:
        try:
            for member in archive:
                if member.isreg() and not member.issparse():
                    members[member.name] = member
        except (tarfile.ReadError, *ARCHIVE_ERRORS):
            pass  # An archive that is cut short still has its first samples.
        meta_name = _only_meta(list(members))
        parsed = _parse(archive.extractfile(members[meta_name]))
    data = members[_data_name(meta_name, parsed[0])]
    archives = []  # An archive closes its file when it is freed.

    def open_bytes() -> Any:
        archives.append(tarfile.open(path))
        return archives[-1].fileobj

    return _describe(path, open_bytes, parsed, (data.offset_data, data.offset_data + data.size),
                     given_type)


def _read_zip(path: str, given_type: Optional[SampleType]) -> Recording:
    archive = zipfile.ZipFile(path)
    meta_name = _only_meta(archive.namelist())
    parsed = _parse(archive.open(meta_name))
    data = archive.getinfo(_data_name(meta_name, parsed[0]))
    archive.open(data).close()  # This fails now if the samples are encrypted.
    return _describe(path, lambda: archive.open(data), parsed, (0, data.file_size), given_type)


def find_samples(path: str, has_code: bool, given_type: Optional[SampleType] = None) -> Recording:
    """`has_code` says that the user has named a code, so that the recording's is not needed."""
    path = paths(path)[-1]
    read = _read_pair if path.endswith(META) else _read_zip if path.endswith(".zip") else _read_tar
    try:
        recording = read(path, given_type)
        code = recording.link.code
        if code is not None and not has_code and not _is_catalogue_code(code):
            raise ValueError(f"its code, {code[:80]!r}, is not in the catalogue; give that code's "
                             "file with --code")
        return recording
    except DamagedMetadata:
        raise
    except KeyError:
        cause = "it has metadata, but no samples"
    except tarfile.TarError:
        cause = "it is no tar archive, or its first part is damaged"
    except (OSError, ValueError, RuntimeError, *ARCHIVE_ERRORS) as error:
        cause = getattr(error, "strerror", None) or str(error)
    raise ValueError(f"{path}: cannot read it: {cause}")
