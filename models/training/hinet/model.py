"""The authors' network, under the names that their checkpoints use."""

import torch
from torch import Tensor, nn
from torch.nn import functional

BLOCKS = 16
# Four Haar bands of three colours.
CHANNELS = 12
GROWTH = 32
LAYERS = 5
SLOPE = 0.01
# A block scales by exp(SPAN * (sigmoid - 0.5)).
SPAN = 4.0
# Rows are the bands LL, HL, LH and HH. Columns are a 2x2 cell's pixels, row by row.
HAAR = torch.tensor([[1, 1, 1, 1], [-1, 1, -1, 1], [-1, -1, 1, 1], [1, -1, -1, 1]]) / 2


def to_bands(pictures: Tensor) -> Tensor:
    cells = functional.pixel_unshuffle(pictures, 2).unflatten(1, (3, 4))
    return torch.einsum("bp,ncphw->nbchw", HAAR, cells).flatten(1, 2)


def from_bands(bands: Tensor) -> Tensor:
    cells = torch.einsum("bp,nbchw->ncphw", HAAR, bands.unflatten(1, (4, 3)))
    return functional.pixel_shuffle(cells.flatten(1, 2), 2)


class Dense(nn.ModuleDict):
    """Each layer sees the input and every earlier layer."""

    def __init__(self) -> None:
        widths = [GROWTH] * (LAYERS - 1) + [CHANNELS]
        super().__init__(
            {f"conv{at + 1}": nn.Conv2d(CHANNELS + at * GROWTH, width, 3, padding=1) for at, width in enumerate(widths)}
        )

    def forward(self, seen: Tensor) -> Tensor:
        *hidden, last = self.values()
        for layer in hidden:
            seen = torch.cat([seen, functional.leaky_relu(layer(seen), SLOPE)], 1)
        output: Tensor = last(seen)
        return output


class Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.r, self.y, self.f = Dense(), Dense(), Dense()

    def scale(self, cover: Tensor) -> Tensor:
        return torch.exp(SPAN * (torch.sigmoid(self.r(cover)) - 0.5))

    def forward(self, cover: Tensor, secret: Tensor, backwards: bool = False) -> tuple[Tensor, Tensor]:
        if backwards:
            secret = (secret - self.y(cover)) / self.scale(cover)
            return cover - self.f(secret), secret
        cover = cover + self.f(secret)
        return cover, secret * self.scale(cover) + self.y(cover)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.model = nn.ModuleDict({f"inv{at + 1}": Block() for at in range(BLOCKS)})

    def embed(self, covers: Tensor, secrets: Tensor) -> Tensor:
        """The cover keeps its own low band."""
        original = to_bands(covers)
        cover, secret = original, to_bands(secrets)
        for block in self.model.values():
            cover, secret = block(cover, secret)
        return from_bands(torch.cat([original[:, :3], cover[:, 3:]], 1))

    def extract(self, pictures: Tensor, noise: Tensor | None = None) -> Tensor:
        cover = to_bands(pictures)
        secret = torch.randn_like(cover) if noise is None else noise
        for block in reversed(list(self.model.values())):
            cover, secret = block(cover, secret, backwards=True)
        return from_bands(secret)
