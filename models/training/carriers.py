"""The starting point of training: the outermost coupling reads and writes four low-frequency carriers.

A network that starts as the identity reads nothing, so the lattice loss would have no gradient.
"""

import math

import torch
from torch import Tensor

from network import InvertibleNetwork, haar_packets

HOP = 4


def lapped_cosine(band: int) -> Tensor:
    """One function of the modulated lapped transform, centred in three hops. Its shifts are orthonormal."""
    n = torch.arange(2 * HOP) + 0.5
    wave = torch.sin(math.pi * n / (2 * HOP)) * torch.cos(math.pi / HOP * (n + HOP / 2) * (band + 0.5))
    return torch.nn.functional.pad(wave * math.sqrt(2 / HOP), (HOP // 2, HOP // 2))


def start_from_carriers(network: InvertibleNetwork) -> None:
    def carrier(down: int, across: int) -> Tensor:
        return torch.outer(lapped_cosine(down), lapped_cosine(across))

    carriers = torch.stack([(carrier(0, 2) + carrier(2, 0)) / 2**0.5, carrier(0, 1), carrier(1, 0), carrier(1, 1)])
    analysis = torch.einsum("oiyjx,kyx->okij", carriers.view(4, 3, HOP, 3, HOP), haar_packets(2))
    outermost = network.blocks[-1]
    with torch.no_grad():
        outermost.eta.direct.weight.copy_(-analysis)
        outermost.phi.direct.weight.copy_(analysis.transpose(0, 1).flip(2, 3))
