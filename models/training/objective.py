"""One training pass: seal a batch of patches, send them through the noise layers, and read them again.

A module is not written as plus or minus one. The inverse pass first reads the level that the photo
has there by itself, and the forward pass moves it to the nearest lattice point of the module's colour.
"""

import math
import random
from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional as F

from network import InvertibleNetwork
from noise import through_platform
from photos import Patch
from planes import detail, resample, texture

PATCH = 64  # working pixels a side
UNIT = 0.12  # the network's unit of brightness, as a share of the photo's contrast
STEP = 10.0  # the lattice's period in grey levels, around which training varies it
DISTORTION_COMPENSATION = 0.85  # the share of the way to the lattice point that a level moves
PLAIN_ERROR = 0.012  # what a change costs in the busiest texture, against 1 in a flat area
SHARPNESS = 3.0  # the log-odds of a level that sits on its lattice point


@dataclass(frozen=True)
class Losses:
    recovery: Tensor  # bits lost a module
    visibility: Tensor  # mean squared change, discounted where texture masks it
    lost: Tensor  # the paper's r, which extraction must do without
    squared_error: Tensor
    error_rate: Tensor


def measure(network: InvertibleNetwork, patches: list[Patch], rng: random.Random) -> Losses:
    working = torch.stack([resample(patch.luma, PATCH, PATCH) for patch in patches])[:, None]
    unit = torch.tensor([patch.contrast * UNIT for patch in patches]).view(-1, 1, 1, 1)
    step = torch.tensor([STEP * rng.uniform(0.8, 1.4) for _ in patches]).view(-1, 1, 1, 1) / unit

    plain = detail(working) / unit
    cover, levels = network.inverse(plain)
    signs = torch.randint_like(levels, 2) * 2 - 1
    nearest = (torch.round(levels / step - signs / 4) + signs / 4) * step
    sealed, lost = network(cover, levels + DISTORTION_COMPENSATION * (nearest - levels))
    change = (sealed - plain) * unit

    received = torch.stack(
        [
            through_platform(
                patch.luma + resample(change[index, 0], patch.luma.shape[0], patch.luma.shape[1]), PATCH, rng
            )
            for index, patch in enumerate(patches)
        ]
    )[:, None]
    gain = 1 + 0.03 * torch.randn_like(unit)  # a crop or an edit changes the measured contrast
    _, read = network.inverse(detail(received) / unit * gain)
    # Past half a step the true loss wraps round; a straight slope there keeps training out of those dips.
    miss = ((read / gain - nearest) / step).abs()
    margin = torch.cos(2 * math.pi * miss.clamp(max=0.5)) - (miss - 0.5).clamp(0, 1)

    exposure = (1 + texture(working)) ** -1.5 + PLAIN_ERROR
    return Losses(
        recovery=F.softplus(-SHARPNESS * margin).mean() / math.log(2),
        visibility=(change**2 * exposure).mean(),
        lost=((lost / step) ** 2).mean(),
        squared_error=(change**2).mean().detach(),
        error_rate=(margin < 0).float().mean(),
    )
