"""What the demo sends: a bilevel picture, or any file's bytes."""
import io
import math
import textwrap
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Protocol

import numpy as np
from gnuradio.jscc.arrays import Bits
from matplotlib import font_manager
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageFont, ImageOps, UnidentifiedImageError

Mask = NDArray[np.bool_]

# Prediction starts afresh every this many rows, which is as far as a missing frame can spread.
BAND_ROWS = 32

# A file is drawn as its first bits, up to a square of this side.
FILE_PREVIEW_SIDE = 512

# The comparison holds several bytes for each bit.
MOST_FILE_BYTES = 25_000_000

# Of 255, a pixel is black below the first, and what lies on a transparent ground is light above the
# second. Ink also has less than that share of the brightness around it.
BLACK_LEVEL, LIGHT_INK = 24, 160
INK_SHARE = 0.8

PAGE_SIZE = (864, 1000)
PAGE_TITLE = "One code, two jobs"
PAGE_TEXT = """\
Most of this page is white. A radio that sends every pixel spends most of its energy on what the \
receiver could have guessed.

A joint source-channel code compresses and protects in one step. Its decoder knows that ink is \
rare, and weighs that knowledge against each noisy sample.

This page crossed a GNU Radio flowgraph in which the noise was stronger than the signal. Without \
a code, about one pixel in six comes out wrong. With one, the same energy is enough for every \
pixel.

Joint coding suits streams of sparse bits. For a page like this one, a compressor that knows the \
shapes of print does far better, so jscc-tx compresses every file first."""


class Content(Protocol):
    description: str
    bits: Bits  # what uncoded BPSK sends

    def message(self) -> bytes:
        """What the code carries."""

    def as_file(self) -> bytes:
        """The same content, as a user would give it to jscc-tx."""

    def restore(self, message: Bits, missing: Mask) -> tuple[Bits, Mask]:
        """The bits again, and which of them the missing bytes leave unknown."""

    def as_picture(self, values: NDArray[np.generic]) -> NDArray[np.generic]:
        """Lays out one value a bit for drawing."""


@dataclass
class Picture:
    """Ink is 1. Each pixel is sent as its difference from the one above, which is mostly 0."""

    description: str
    bits: Bits

    def message(self) -> bytes:
        residual = self.bits.copy()
        residual[1:] ^= self.bits[:-1]
        residual[::BAND_ROWS] = self.bits[::BAND_ROWS]
        return np.packbits(residual).tobytes()

    def as_file(self) -> bytes:
        """A binary PBM file."""
        height, width = self.bits.shape
        return f"P4\n{width} {height}\n".encode() + np.packbits(self.bits, axis=1).tobytes()

    def restore(self, message: Bits, missing: Mask) -> tuple[Bits, Mask]:
        bits = np.unpackbits(message, count=self.bits.size).reshape(self.bits.shape)
        unknown = np.repeat(missing, 8)[:bits.size].reshape(bits.shape)
        for top in range(0, len(bits), BAND_ROWS):
            band = slice(top, top + BAND_ROWS)
            bits[band] = np.bitwise_xor.accumulate(bits[band])
            unknown[band] = np.logical_or.accumulate(unknown[band])
        return bits, unknown

    def as_picture(self, values: NDArray[np.generic]) -> NDArray[np.generic]:
        return values


@dataclass
class File:
    description: str
    bits: Bits

    def message(self) -> bytes:
        return np.packbits(self.bits).tobytes()

    def as_file(self) -> bytes:
        return self.message()

    def restore(self, message: Bits, missing: Mask) -> tuple[Bits, Mask]:
        return np.unpackbits(message), np.repeat(missing, 8)

    def as_picture(self, values: NDArray[np.generic]) -> NDArray[np.generic]:
        width = min(FILE_PREVIEW_SIDE, 8 * math.ceil(math.sqrt(values.size) / 8))
        shown = values[:width * FILE_PREVIEW_SIDE]
        return np.pad(shown, (0, -shown.size % width)).reshape(-1, width)


def render_page() -> Picture:
    page = Image.new("1", PAGE_SIZE, 0)
    draw = ImageDraw.Draw(page)
    face = font_manager.findfont("DejaVu Serif")  # Matplotlib ships it.
    draw.text((70, 70), PAGE_TITLE, fill=1, font=ImageFont.truetype(face, 56))
    text = "\n\n".join(textwrap.fill(paragraph, 50) for paragraph in PAGE_TEXT.split("\n\n"))
    draw.multiline_text((70, 180), text, fill=1, font=ImageFont.truetype(face, 27), spacing=14)
    return Picture(f"a page of text, {page.width} x {page.height} pixels",
                   np.asarray(page).astype(np.uint8))


def _grey_levels(image: Image.Image) -> NDArray[np.float32]:
    image = ImageOps.exif_transpose(image)
    if image.mode.startswith(("I", "F")):  # Converting would clip these to 8 bits.
        return np.asarray(image, dtype=np.float32)
    grey, alpha = np.asarray(image.convert("RGBA").convert("LA"), np.float32).transpose(2, 0, 1)
    # A transparent ground gets whichever of black and white differs more from what is on it.
    paper = 0 if alpha.any() and np.average(grey, weights=alpha) > LIGHT_INK else 255
    if np.mean(alpha < 128) < 0.5:
        paper = 255
    shown = paper + (grey - paper) * alpha / 255
    return np.asarray(shown if paper else 255 - shown, np.float32)


def _find_ink(grey: NDArray[np.float32]) -> tuple[Mask, bool]:
    """Returns the dark pixels, and whether the picture was black and white already."""
    darkest, lightest = grey.min(), grey.max()
    if np.all((grey == darkest) | (grey == lightest)):
        return grey < ((darkest + lightest) / 2 if darkest < lightest else 128), True
    # Bradley's adaptive threshold: ink is darker than its surroundings, even in a shadow.
    scale = 255 / (lightest - min(darkest, 0))
    levels = Image.fromarray(np.rint((grey - min(darkest, 0)) * scale).astype(np.uint8))
    around = levels.filter(ImageFilter.BoxBlur(max(*grey.shape, 64) // 16))
    is_black = np.asarray(levels) < BLACK_LEVEL
    return (np.asarray(levels) < INK_SHARE * np.asarray(around)) | is_black, False


def _read_pages(image: Image.Image) -> tuple[Mask, int, bool]:
    """Returns the pages one below the other, their number, and whether all were black and white."""
    count = getattr(image, "n_frames", 1) if image.format in ("TIFF", "GIF", "PNG", "WEBP") else 1
    pages = []
    for index in range(count):
        image.seek(index)
        pages.append(_find_ink(_grey_levels(image)))
        if sum(ink.size for ink, _ in pages) > 8 * MOST_FILE_BYTES:
            raise ValueError("its pages have too many pixels")
    width = max(ink.shape[1] for ink, _ in pages)
    joined = np.vstack([np.pad(ink, ((0, 0), (0, width - ink.shape[1]))) for ink, _ in pages])
    return joined, count, all(is_bilevel for _, is_bilevel in pages)


def _open_picture(name: str, data: bytes) -> Optional[Picture]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            ink, pages, is_bilevel = _read_pages(Image.open(io.BytesIO(data)))
    except UnidentifiedImageError:
        return None
    except (Image.DecompressionBombWarning, Image.DecompressionBombError, OSError, SyntaxError,
            ValueError, EOFError) as error:
        # Some formats are recognised by two letters, which a text may start with.
        if Path(name).suffix.lower() not in Image.registered_extensions():
            return None
        raise ValueError(f"{name}: cannot read it as a picture ({error}); "
                         "--bytes sends it as it is") from None
    several = f"{pages} pages, " if pages > 1 else ""
    description = f"{name}, {several}{ink.shape[1]} x {ink.shape[0]} pixels"
    return Picture(description + ("" if is_bilevel else ", made black and white"),
                   ink.astype(np.uint8))


def load(path: str, as_bytes: bool) -> Content:
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{path}: cannot read it: {error.strerror}") from None
    if len(data) > MOST_FILE_BYTES:
        raise ValueError(f"{path}: the demo takes files of up to {MOST_FILE_BYTES:,} bytes")
    name = Path(path).name
    if not data:
        raise ValueError(f"{path}: the file is empty, so there is nothing to show")
    picture = None if as_bytes else _open_picture(name, data)
    if picture:
        return picture
    return File(f"{name}, {len(data):,} bytes", np.unpackbits(np.frombuffer(data, np.uint8)))
