"""Reading a SigMF recording's metadata, and finding its samples."""
import json
import os
import re
import tarfile
import zipfile
from typing import Any, Callable, Optional

from .... import _native
from ..endpoint import LinkSettings
from ..files import ARCHIVE_ERRORS
from ..recording import ByteRange, Recording, open_unbuffered
from ..sample_types import SampleType
from . import DATA, META, paths

LARGEST_META = 16 << 20

Fields = dict[str, Any]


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


def _ranges(fields: Fields, captures: list[Fields], sample_bytes: int, first: int,
            end: Optional[int]) -> list[ByteRange]:
    """Leaves out each capture's header, and the trailing bytes. The data begins at `first`."""
    last = None if end is None else end - _count(fields, "core:trailing_bytes")
    ranges: list[ByteRange] = []
    start = headers = first
    for capture in captures:
        if header := _count(capture, "core:header_bytes"):
            position = headers + _count(capture, "core:sample_start") * sample_bytes
            ranges.append((start, position if last is None else min(position, last)))
            start = position + header
            headers += header
    return [*ranges, (start, last)]


def _describe(name: str, opener: Callable[[], Any], parsed: tuple[Fields, list[Fields]],
              first: int, end: Optional[int]) -> Recording:
    """`end` is None if the data comes through a pipe."""
    fields, captures = parsed
    try:
        sample_type = SampleType.from_name(str(fields.get("core:datatype")))
    except ValueError as error:
        raise ValueError(f'"core:datatype": {error}') from None
    ranges = _ranges(fields, captures, sample_type.size, first, end)
    code = fields.get("jscc:code")
    link = LinkSettings(None if code is None else str(code), _number(fields, "jscc:p"),
                        _number(fields, "jscc:samples_per_symbol"),
                        fields.get("jscc:link_format") == 3)
    return Recording(name, opener, end is not None, sample_type,
                     [] if ranges == [(0, None)] else ranges, _number(fields, "core:sample_rate"),
                     _number(captures[0], "core:frequency", -1e15) if captures else None,
                     _number(fields, "jscc:offset", -1e15), link)


def _read_pair(meta_path: str) -> Recording:
    with open(meta_path, "rb") as file:
        parsed = _parse(file)
    path = _data_name(meta_path, parsed[0])
    size = os.path.getsize(path) if os.path.isfile(path) else None
    return _describe(path, lambda: open_unbuffered(path), parsed, 0, size)


def _only_meta(names: list[str]) -> str:
    """macOS adds a file that begins with "._" beside each real one."""
    found = [name for name in names
             if name.endswith(META) and not os.path.basename(name).startswith("._")]
    if len(found) != 1:
        raise ValueError(f"it holds {len(found)} recordings; unpack it, and name one {META} file"
                         if found else f"it holds no {META} file")
    return found[0]


def _read_tar(path: str) -> Recording:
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

    return _describe(path, open_bytes, parsed, data.offset_data, data.offset_data + data.size)


def _read_zip(path: str) -> Recording:
    archive = zipfile.ZipFile(path)
    meta_name = _only_meta(archive.namelist())
    parsed = _parse(archive.open(meta_name))
    data = archive.getinfo(_data_name(meta_name, parsed[0]))
    archive.open(data).close()  # This fails now if the samples are encrypted.
    return _describe(path, lambda: archive.open(data), parsed, 0, data.file_size)


def find_samples(path: str, has_code: bool) -> Recording:
    """`has_code` says that the user has named a code, so that the recording's is not needed."""
    path = paths(path)[-1]
    read = _read_pair if path.endswith(META) else _read_zip if path.endswith(".zip") else _read_tar
    try:
        recording = read(path)
        code = recording.link.code
        if code is not None and not has_code and not _is_catalogue_code(code):
            raise ValueError(f"its code, {code[:80]!r}, is not in the catalogue; give that code's "
                             "file with --code")
        return recording
    except KeyError:
        cause = "it has metadata, but no samples"
    except tarfile.TarError:
        cause = "it is no tar archive, or its first part is damaged"
    except (OSError, ValueError, RuntimeError, *ARCHIVE_ERRORS) as error:
        cause = getattr(error, "strerror", None) or str(error)
    raise ValueError(f"{path}: cannot read it: {cause}")
