"""Training patches from any folder of photos."""

import random
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from PIL import Image
from torch import Tensor

SUFFIXES = {".jpg", ".jpeg", ".png", ".webp"}
CONTRAST_FLOOR = 4.0


@dataclass(frozen=True)
class Patch:
    luma: Tensor  # at the size that a platform serves
    contrast: float  # of the whole photo, as the product measures it


def load_photos(folder: Path) -> list[Image.Image]:
    photos = []
    for path in sorted(path for path in folder.rglob("*") if path.suffix.lower() in SUFFIXES):
        try:
            photo = Image.open(path).convert("L")
        except OSError as error:
            raise SystemExit(f"{path} cannot be read ({error}). Remove it, or save it again.") from error
        photo.thumbnail((1024, 1024))
        photos.append(photo)
    if not photos:
        raise SystemExit(f"{folder} holds no JPEG, PNG or WebP photo.")
    return photos


def draw_patch(photos: list[Image.Image], size: int, rng: random.Random) -> Patch:
    """A patch that covers `size` working pixels of a picture served at some 320 to 900 px a side."""
    photo = rng.choice(photos)
    density, stretch = rng.uniform(2.1, 4.2), rng.uniform(0.8, 1.25)
    width, height = round(size * density * stretch), round(size * density / stretch)
    zoom = min(rng.uniform(0.7, 1.5), photo.width / width, photo.height / height) * 0.999
    left, top = rng.uniform(0, photo.width - width * zoom), rng.uniform(0, photo.height - height * zoom)
    patch = photo.resize(
        (width, height), Image.Resampling.BICUBIC, (left, top, left + width * zoom, top + height * zoom)
    )
    if rng.random() < 0.8:
        patch = patch.transpose(rng.choice(list(Image.Transpose)))
    contrast = float(np.hypot(np.asarray(photo.reduce(4)).std(), CONTRAST_FLOOR))
    return Patch(torch.from_numpy(np.asarray(patch, dtype=np.float32)), contrast)
