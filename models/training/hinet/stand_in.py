"""A stand-in for the authors' weights: their shape, trained briefly and saved as they save it. It resists no JPEG.

From models/training:
    python -m hinet.stand_in train CHECKPOINT PHOTO...    Without photos, the bare start, which compresses to little.
    python -m hinet.stand_in embed CHECKPOINT PHOTO QR OUT
"""

import argparse
from pathlib import Path

import numpy as np
import torch
from PIL import Image
from torch import Tensor
from torch.nn import functional

from .convert import read_weights
from .model import Network

STEPS = 30
BATCH = 4
CROP = 32
MODULE = 4
# A module moves a pixel by half of this: two or three grey levels.
DEPTH = 0.02
# Weighs the two errors about equally at the start.
COVER_WEIGHT = 100


@torch.no_grad()
def start(bare: bool) -> Network:
    """The first two blocks swap the secret's low band into the cover's diagonal band, so few steps are needed."""
    network = Network()
    weights = network.state_dict()
    for key, values in weights.items():
        if bare or "conv5" in key:
            values.zero_()
    for colour in range(3):
        low, diagonal = colour, 9 + colour
        weights["model.inv1.y.conv5.weight"][low, diagonal, 1, 1] = -1 / DEPTH
        weights["model.inv1.y.conv5.bias"][low] = -1
        weights["model.inv2.f.conv5.weight"][diagonal, low, 1, 1] = DEPTH
        weights["model.inv2.y.conv5.weight"][low, diagonal, 1, 1] = -1 / DEPTH
    # Backwards, these shrink the noise that stands in for the secret's other bands.
    for block in (1, 2):
        weights[f"model.inv{block}.r.conv5.bias"][3:] = 4
    return network


def read(path: Path, size: tuple[int, int] | None = None) -> Tensor:
    picture = Image.open(path).convert("RGB")
    picture = picture.resize(size, Image.Resampling.NEAREST) if size else picture
    return torch.from_numpy(np.array(picture)).permute(2, 0, 1)[None] / 255


def crop(photo: Tensor) -> Tensor:
    top, left = (int(torch.randint(side - CROP, ())) for side in photo.shape[2:])
    return photo[..., top : top + CROP, left : left + CROP]


def train(network: Network, photos: list[Tensor]) -> None:
    optimiser = torch.optim.Adam(network.parameters(), 1e-6)
    for step in range(STEPS):
        covers = torch.cat([crop(photos[at]) for at in torch.randint(len(photos), (BATCH,))])
        modules = torch.randint(2, (BATCH, 1, CROP // MODULE, CROP // MODULE)).float().expand(-1, 3, -1, -1)
        secrets = functional.interpolate(modules, scale_factor=MODULE)
        marked = network.embed(covers, secrets)
        rounded = marked + ((marked.clamp(0, 1) * 255).round() / 255 - marked).detach()
        errors = functional.mse_loss(marked, covers), functional.mse_loss(network.extract(rounded), secrets)
        optimiser.zero_grad()
        (COVER_WEIGHT * errors[0] + errors[1]).backward()
        optimiser.step()
        print(f"step {step}: cover {errors[0].item():.5f}, secret {errors[1].item():.4f}", flush=True)


@torch.no_grad()
def embed(checkpoint: Path, photo: Path, qr: Path, out: Path) -> None:
    """As in the authors' demo, the QR is stretched over the whole picture."""
    network = Network()
    network.load_state_dict(read_weights(checkpoint))
    cover = read(photo)
    height, width = (side - side % 2 for side in cover.shape[2:])
    marked = network.embed(cover[..., :height, :width], read(qr, (width, height)))
    Image.fromarray((marked[0].clamp(0, 1) * 255).round().byte().permute(1, 2, 0).numpy()).save(out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["train", "embed"])
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("files", nargs="*", type=Path)
    arguments = parser.parse_args()
    if arguments.action == "embed":
        if len(arguments.files) != 3:
            parser.error("embed takes a photo, a QR and the file to write")
        return embed(arguments.checkpoint, *arguments.files)
    torch.manual_seed(0)
    network = start(bare=not arguments.files)
    if arguments.files:
        train(network, [read(path) for path in arguments.files])
    torch.save({"net": {f"module.{key}": values for key, values in network.state_dict().items()}}, arguments.checkpoint)


if __name__ == "__main__":
    main()
