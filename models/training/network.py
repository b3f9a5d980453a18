"""The invertible network of the MetaSeal paper: affine coupling blocks in the Haar wavelet domain.

One set of weights embeds forwards and extracts backwards.
"""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional as F

CLAMP = 2.0  # a block scales the secret by at most exp(CLAMP), either way


@dataclass(frozen=True)
class Shape:
    blocks: int
    channels: int  # of the picture, and of the secret
    picture_levels: int  # Haar levels: each halves the resolution that the subnets run at
    hidden_layers: int
    growth: int
    compressed: bool  # hidden layers see bands on a compressed scale, as an edge is a hundred times a sky


SHIPPED = Shape(blocks=3, channels=1, picture_levels=2, hidden_layers=2, growth=16, compressed=True)
PAPER = Shape(blocks=16, channels=3, picture_levels=1, hidden_layers=4, growth=32, compressed=False)


def haar_packets(levels: int) -> Tensor:
    """The orthonormal 2D Haar wavelet packets of `levels` levels, as (4^levels, 2^levels, 2^levels)."""
    step = torch.tensor([[1.0, 1.0], [1.0, -1.0]]) / 2**0.5
    rows = torch.ones(1, 1)
    for _ in range(levels):
        rows = torch.kron(rows, step)
    return torch.einsum("ay,bx->abyx", rows, rows).flatten(0, 1)


class Haar(nn.Module):
    """A Haar transform as a strided convolution, which every ONNX runtime can run."""

    weight: Tensor

    def __init__(self, channels: int, levels: int) -> None:
        super().__init__()
        self.stride = 2**levels
        weight = torch.einsum("oi,kyx->okiyx", torch.eye(channels), haar_packets(levels)).flatten(0, 1)
        self.register_buffer("weight", weight.contiguous(), persistent=False)

    def forward(self, x: Tensor) -> Tensor:
        return F.conv2d(x, self.weight, stride=self.stride)

    def inverse(self, bands: Tensor) -> Tensor:
        return F.conv_transpose2d(bands, self.weight, stride=self.stride)


class Dense(nn.Module):
    """The paper's dense block. Its last layer starts at zero, so a new coupling is the identity.

    That layer is kept in two parts, over the input and over the hidden features, which learn at different rates.
    """

    def __init__(self, inputs: int, outputs: int, shape: Shape) -> None:
        super().__init__()
        self.compressed = shape.compressed
        widths = [inputs + layer * shape.growth for layer in range(shape.hidden_layers)]
        self.hidden = nn.ModuleList(nn.Conv2d(width, shape.growth, 3, padding=1) for width in widths)
        self.direct = nn.Conv2d(inputs, outputs, 3, padding=1, bias=False)
        self.last = nn.Conv2d(shape.hidden_layers * shape.growth, outputs, 3, padding=1)
        for parameter in [*self.direct.parameters(), *self.last.parameters()]:
            nn.init.zeros_(parameter)

    def forward(self, x: Tensor) -> Tensor:
        features = [x / (1 + x.abs() / 2) if self.compressed else x]
        for layer in self.hidden:
            features.append(F.leaky_relu(layer(torch.cat(features, 1)), 0.1))
        out: Tensor = self.direct(x) + self.last(torch.cat(features[1:], 1))
        return out


class Coupling(nn.Module):
    def __init__(self, picture_bands: int, secret_bands: int, shape: Shape) -> None:
        super().__init__()
        self.compressed = shape.compressed
        self.phi = Dense(secret_bands, picture_bands, shape)
        self.rho = Dense(picture_bands, secret_bands, shape)
        self.eta = Dense(picture_bands, secret_bands, shape)

    def log_scale(self, picture: Tensor) -> Tensor:
        seen = torch.log(picture * picture + 0.05) / 4 if self.compressed else picture
        return CLAMP * (2 * torch.sigmoid(self.rho(seen)) - 1)

    def forward(self, picture: Tensor, secret: Tensor) -> tuple[Tensor, Tensor]:
        picture = picture + self.phi(secret)
        return picture, secret * torch.exp(self.log_scale(picture)) + self.eta(picture)

    def inverse(self, picture: Tensor, secret: Tensor) -> tuple[Tensor, Tensor]:
        secret = (secret - self.eta(picture)) * torch.exp(-self.log_scale(picture))
        return picture - self.phi(secret), secret


class InvertibleNetwork(nn.Module):
    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.picture_haar = Haar(shape.channels, shape.picture_levels)
        self.secret_haar = Haar(shape.channels, 1)
        self.secret_bands = 4 * shape.channels
        picture_bands = shape.channels * 4**shape.picture_levels
        self.blocks = [Coupling(picture_bands, self.secret_bands, shape) for _ in range(shape.blocks)]
        self.couplings = nn.ModuleList(self.blocks)

    def forward(self, cover: Tensor, secret: Tensor) -> tuple[Tensor, Tensor]:
        """Embeds: returns the sealed picture and the paper's lost information r."""
        picture, secret = self.picture_haar(cover), self.secret_haar(secret)
        for block in self.blocks:
            picture, secret = block(picture, secret)
        return self.picture_haar.inverse(picture), secret

    def inverse(self, sealed: Tensor, lost: Tensor | None = None) -> tuple[Tensor, Tensor]:
        """Extracts: returns the cover and the secret. Without `lost`, the paper's z is its mean, zero."""
        picture = self.picture_haar(sealed)
        secret = picture[:, : self.secret_bands] * 0 if lost is None else lost
        for block in reversed(self.blocks):
            picture, secret = block.inverse(picture, secret)
        return self.picture_haar.inverse(picture), self.secret_haar.inverse(secret)
