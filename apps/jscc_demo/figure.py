"""The demo's picture: three panels side by side."""
import io
from dataclasses import dataclass
from typing import Sequence

import numpy as np
from matplotlib import font_manager
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

PAPER, INK, MISSING = range(3)
PALETTE = (255, 255, 255, 0, 0, 0, 213, 94, 0)

# A panel is scaled by a whole factor to within these sides, so that its pixels stay sharp.
SMALLEST_SIDE, LARGEST_SIDE = 500, 1400
MARGIN = 24


@dataclass
class Panel:
    title: str
    caption: str
    pixels: NDArray[np.generic]  # PAPER, INK or MISSING


def _draw_panel(pixels: NDArray[np.generic]) -> Image.Image:
    image = Image.fromarray(pixels.astype(np.uint8), "P")
    image.putpalette(PALETTE)
    image = image.convert("RGB")
    side = max(image.size)
    if side > LARGEST_SIDE:
        return image.reduce(-(-side // LARGEST_SIDE))
    factor = -(-SMALLEST_SIDE // side)
    return image.resize((image.width * factor, image.height * factor), Image.Resampling.NEAREST)


def render(panels: Sequence[Panel]) -> Image.Image:
    images = [_draw_panel(panel.pixels) for panel in panels]
    width = max(images[0].width, SMALLEST_SIDE)
    face = font_manager.findfont("DejaVu Sans")
    title_font = ImageFont.truetype(face, width // 19)
    caption_font = ImageFont.truetype(face, width // 27)
    top = MARGIN + width // 7
    size = (len(panels) * (width + MARGIN) + MARGIN, top + images[0].height + MARGIN)
    sheet = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(sheet)
    for index, (panel, image) in enumerate(zip(panels, images)):
        left = MARGIN + index * (width + MARGIN)
        caption = panel.caption
        while draw.textlength(caption, caption_font) > width:
            caption = "…" + caption[2:]
        draw.text((left, MARGIN), panel.title, "black", title_font)
        draw.text((left, MARGIN + width // 14), caption, "#444444", caption_font)
        draw.rectangle((left - 1, top - 1, left + image.width, top + image.height), outline="grey")
        sheet.paste(image, (left, top))
    return sheet


def stack(images: Sequence[Image.Image]) -> bytes:
    """A PNG file with the images one below the other."""
    sheet = Image.new("RGB", (max(image.width for image in images),
                              sum(image.height for image in images)), "white")
    for index, image in enumerate(images):
        sheet.paste(image, (0, sum(above.height for above in images[:index])))
    file = io.BytesIO()
    sheet.convert("P", palette=Image.Palette.ADAPTIVE, colors=64).save(file, "PNG")
    return file.getvalue()
