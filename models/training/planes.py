"""Differentiable twins of the product's resampling and detail filter (src/image, src/watermark/inn/working.ts)."""

from functools import cache

import torch
from torch import Tensor
from torch.nn import functional as F

LOBES = 3
DETAIL_RADIUS = 3


@cache
def lanczos_matrix(source: int, target: int, shift: float = 0.0) -> Tensor:
    """Resamples one axis. `shift` moves the sampling grid, in target pixels."""
    ratio = source / target
    centres = (torch.arange(target) + 0.5 + shift) * ratio
    distance = (torch.arange(source) + 0.5 - centres[:, None]) / max(ratio, 1)
    weights = torch.sinc(distance) * torch.sinc(distance / LOBES) * (distance.abs() < LOBES)
    return weights / weights.sum(1, keepdim=True)


def resample(plane: Tensor, height: int, width: int, shift: tuple[float, float] = (0, 0)) -> Tensor:
    down = lanczos_matrix(plane.shape[-2], height, shift[0])
    return down @ plane @ lanczos_matrix(plane.shape[-1], width, shift[1]).T


def box_blur(planes: Tensor, radius: int) -> Tensor:
    def matrix(size: int) -> Tensor:
        near = (torch.arange(size) - torch.arange(size)[:, None]).abs() <= radius
        return near / near.sum(1, keepdim=True)

    return matrix(planes.shape[-2]) @ planes @ matrix(planes.shape[-1]).T


def detail(planes: Tensor) -> Tensor:
    return planes - box_blur(box_blur(planes, DETAIL_RADIUS), DETAIL_RADIUS)


def texture(planes: Tensor) -> Tensor:
    """The local standard deviation on the smoothest side of each pixel: an edge does not mask the sky beside it."""
    deviation = (box_blur(planes**2, 1) - box_blur(planes, 1) ** 2).clamp(min=0).sqrt()
    return box_blur(-F.max_pool2d(-deviation, 3, 1, 1), 1)
