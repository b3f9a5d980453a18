"""Writes the two directions of a network as ONNX files, and refuses any that disagrees with PyTorch."""

import argparse
import io
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from torch import Tensor, nn

from network import PAPER, SHIPPED, InvertibleNetwork

TOLERANCE = 1e-3


class Extractor(nn.Module):
    def __init__(self, network: InvertibleNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        return self.network.inverse(picture)


def export(module: nn.Module, inputs: dict[str, Tensor], outputs: list[str], path: Path) -> None:
    file = io.BytesIO()
    torch.onnx.export(
        module.eval(),
        tuple(inputs.values()),
        file,  # type: ignore[arg-type]
        input_names=list(inputs),
        output_names=outputs,
        dynamic_axes={name: {2: f"{name}_height", 3: f"{name}_width"} for name in [*inputs, *outputs]},
        opset_version=17,
        dynamo=False,
    )
    actual = onnxruntime.InferenceSession(file.getvalue()).run(outputs, {k: v.numpy() for k, v in inputs.items()})
    with torch.no_grad():
        expected = module(*inputs.values())
    for name, got, wanted in zip(outputs, actual, expected, strict=True):
        np.testing.assert_allclose(got, wanted.numpy(), TOLERANCE, TOLERANCE, err_msg=f"ONNX output {name}")
    path.write_bytes(file.getvalue())


def export_checkpoint(checkpoint: Path, folder: Path, name: str) -> None:
    network = InvertibleNetwork(SHIPPED)
    network.load_state_dict(torch.load(checkpoint)["network"])
    picture, levels = torch.randn(1, 1, 192, 192), torch.randn(1, 1, 96, 96)
    export(Extractor(network), {"picture": picture}, ["cover", "levels"], folder / f"{name}-extract.onnx")
    export(network, {"cover": picture, "levels": levels}, ["picture", "lost"], folder / f"{name}-embed.onnx")


def export_paper_baseline(path: Path) -> None:
    """The paper's 16-block extractor with random weights, which the speed benchmark runs."""
    network = InvertibleNetwork(PAPER)
    for parameter in network.parameters():
        nn.init.normal_(parameter, std=0.01)
    export(Extractor(network), {"picture": torch.rand(1, 3, 64, 64)}, ["cover", "levels"], path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", type=Path, default=Path("runs/checkpoint.pt"))
    parser.add_argument("--out-dir", type=Path, default=Path("models"))
    parser.add_argument("--name", default="inn-1")
    parser.add_argument("--paper-baseline", type=Path, help="write the paper's network to this file instead")
    args = parser.parse_args()
    torch.manual_seed(1)
    if args.paper_baseline:
        export_paper_baseline(args.paper_baseline)
    else:
        export_checkpoint(args.checkpoint, args.out_dir, args.name)
