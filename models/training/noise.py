"""Noise layers: what platforms do to a picture. The codecs are real, with straight-through gradients."""

import io
import random
from functools import cache

import numpy as np
import torch
from PIL import Image
from torch import Tensor

from planes import resample

SHIFTS = [-0.1, -0.04, 0.0, 0.04, 0.1]  # in working pixels: what the alignment search leaves after a crop


def through_codec(luma: Tensor, codec: str, quality: int) -> Tensor:
    file = io.BytesIO()
    Image.fromarray(luma.detach().round().clamp(0, 255).byte().numpy()).save(file, codec, quality=quality, method=2)
    decoded = torch.from_numpy(np.asarray(Image.open(file).convert("L"), dtype=np.float32))
    return luma + (decoded - luma).detach()


@cache
def gaussian_matrix(size: int, sigma: float) -> Tensor:
    weights = torch.exp(-((torch.arange(size) - torch.arange(size)[:, None]) ** 2) / (2 * sigma**2))
    return weights / weights.sum(1, keepdim=True)


def through_platform(luma: Tensor, size: int, rng: random.Random) -> Tensor:
    """Distorts one sealed patch and brings it back to the working size."""
    if rng.random() < 0.4:
        sigma = rng.choice([0.4, 0.55, 0.7])
        luma = gaussian_matrix(luma.shape[0], sigma) @ luma @ gaussian_matrix(luma.shape[1], sigma)
    kind = rng.random()
    if kind < 0.45:
        luma = through_codec(luma, "JPEG", rng.randint(50, 85))
    elif kind < 0.85:
        luma = through_codec(luma, "WEBP", rng.randint(70, 85))
    else:
        luma = luma + torch.randn_like(luma) * rng.uniform(1, 6)
    shift = (rng.choice(SHIFTS), rng.choice(SHIFTS)) if rng.random() < 0.3 else (0.0, 0.0)
    return resample(luma, size, size, shift)
