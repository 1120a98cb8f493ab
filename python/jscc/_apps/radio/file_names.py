"""What a recording's name says about its samples."""
import os
import re
from dataclasses import dataclass
from typing import Optional

# The endings that GNU Radio, rtl_433, inspectrum and Universal Radio Hacker use.
EXTENSIONS = {
    "cf32": ("cf32", "fc32", "cfile", "complex"), "cf64": ("cf64", "fc64"),
    "cs32": ("cs32", "sc32", "ci32"), "cs16": ("cs16", "sc16", "ci16", "complex32s"),
    "cs8": ("cs8", "sc8", "ci8", "complex16s"), "cu8": ("cu8", "uc8", "complex16u"),
    "wav": ("wav", "rf64"),
}

GQRX = re.compile(r"gqrx_\d+_\d+_(\d+)_(\d+)_fc\b")

# A number with a unit, between separators. rtl_433 writes 433.92M_250k, and SDR++ 433920000Hz.
QUANTITY = re.compile(r"(?<![^\W_])(?<!\d\.)(\d+(?:\.\d+)?)([kmg]?)(hz|sps|)(?![^\W_])", re.I)
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}


@dataclass
class NameSettings:
    format: Optional[str] = None
    sample_rate: Optional[float] = None
    frequency: Optional[float] = None  # of the samples' centre


def settings_in_name(path: str) -> NameSettings:
    stem, extension = os.path.splitext(os.path.basename(path))
    settings = NameSettings(next((name for name, endings in EXTENSIONS.items()
                                  if extension[1:].lower() in endings), None))
    if gqrx := GQRX.search(stem):
        return NameSettings(settings.format or "cf32", float(gqrx[2]) or None, float(gqrx[1]))
    for number, prefix, unit in QUANTITY.findall(stem):
        value = float(number) * PREFIXES[prefix.lower()] or None
        if unit.lower() == "sps" or (prefix.lower(), unit) == ("k", ""):
            settings.sample_rate = value
        elif unit or prefix == "M":
            settings.frequency = value
    return settings
