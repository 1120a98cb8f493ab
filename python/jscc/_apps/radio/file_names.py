"""What a recording's name says about its samples."""
import os
import re
from dataclasses import dataclass
from typing import Optional

# The endings of GNU Radio, rtl_433, inspectrum, Universal Radio Hacker, SatDump and the PortaPack.
EXTENSIONS = {
    "cf32": ("cf32", "fc32", "cfile", "complex", "f32"), "cf64": ("cf64", "fc64"),
    "cs32": ("cs32", "sc32", "ci32", "s32"),
    "cs16": ("cs16", "sc16", "ci16", "complex32s", "s16", "c16"),
    "cs8": ("cs8", "sc8", "ci8", "complex16s", "s8", "c8"),
    "cu8": ("cu8", "uc8", "complex16u", "u8"), "wav": ("wav", "rf64"),
}

# The names that QUANTITY would misread or miss, of Gqrx, Universal Radio Hacker and the KiwiSDR.
# The second writes _ for a decimal point, and ends with the bandwidth.
GQRX = r"gqrx_\d+_\d+_(?P<frequency>\d+)_(?P<rate>\d+)_fc\b"
SCHEMES = (
    GQRX,
    r"\d{8}_\d{6}-(?P<frequency>\d+(?:[_.]\d+)?[kKMG]?)Hz-(?P<rate>\d+(?:[_.]\d+)?[kKMG]?)Sps",
    r"\d{8}T\d{6}Z_(?P<frequency>\d+)_(?:.*_)?iq$",
)

# A number with a unit, between separators. rtl_433 writes 433.92M_250k, SatDump 2400000SPS, SDR++
# and SDR# 433920000Hz, and HDSDR 7050kHz.
QUANTITY = re.compile(r"(?<![^\W_])(?<!\d\.)(\d+(?:\.\d+)?)([kmg]?)(hz|sps|)(?![^\W_])", re.I)
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}

# In 2_4MSps or 2,4MSps, the separator may be a decimal point.
SPLIT_NUMBER = re.compile(
    r"(?<![^\W_])(?<!\d[-:.])[1-9]\d{0,3}[_,]\d{1,3}[kmg](hz|sps|)(?![^\W_])", re.I)


@dataclass
class NameSettings:
    format: Optional[str] = None
    sample_rate: Optional[float] = None
    frequency: Optional[float] = None  # of the samples' centre
    is_ambiguous: bool = False  # It has numbers that can be read in two ways, so none is used.


def _value(text: Optional[str]) -> Optional[float]:
    if not text:
        return None
    number = text.rstrip("kKmMgG")
    value = float(number.replace("_", ".")) * PREFIXES[text[len(number):].lower()]
    return value if 0 < value < 1e12 else None


def settings_in_name(path: str) -> NameSettings:
    stem, extension = os.path.splitext(os.path.basename(path))
    name = next((name for name, endings in EXTENSIONS.items() if extension[1:].lower() in endings),
                None)
    for scheme in SCHEMES:
        if match := re.search(scheme, stem):
            return NameSettings(name or ("cf32" if scheme == GQRX else None),
                                _value(match.groupdict().get("rate")), _value(match["frequency"]))
    rates, frequencies = set(), set()
    for number, prefix, unit in QUANTITY.findall(stem):
        if unit.lower() == "sps" or (prefix.lower(), unit) == ("k", ""):
            rates.add(_value(number + prefix))
        elif unit or prefix == "M":
            frequencies.add(_value(number + prefix))
    if len(rates) > 1 or len(frequencies) > 1 or SPLIT_NUMBER.search(stem):
        return NameSettings(name, is_ambiguous=True)
    return NameSettings(name, next(iter(rates), None), next(iter(frequencies), None))
