from pathlib import Path

import numpy as np
import pytest
import torch
from PIL import Image

from export import Extractor, export, export_checkpoint
from network import PAPER, SHIPPED, InvertibleNetwork
from train import train


def randomised(shape):
    torch.manual_seed(1)
    network = InvertibleNetwork(shape)
    for parameter in network.parameters():
        torch.nn.init.normal_(parameter, std=0.02)
    return network


@pytest.mark.parametrize("shape", [SHIPPED, PAPER])
def test_the_inverse_undoes_the_forward_pass(shape):
    network = randomised(shape)
    cover = torch.randn(1, shape.channels, 32, 32)
    secret = torch.randn(1, shape.channels, *[64 >> shape.picture_levels] * 2)
    sealed, lost = network(cover, secret)
    assert not torch.allclose(sealed, cover, atol=0.01)
    torch.testing.assert_close(network.inverse(sealed, lost), (cover, secret), atol=1e-3, rtol=0)


def test_the_papers_shape_has_the_papers_size():
    assert round(sum(p.numel() for p in InvertibleNetwork(PAPER).parameters()) / 1e6, 2) == 4.05


def test_a_resumed_run_equals_an_unbroken_one_and_exports(tmp_path: Path):
    noise = np.random.default_rng(1).integers(0, 256, (40, 50, 3), dtype=np.uint8)
    Image.fromarray(noise).resize((400, 300)).save(tmp_path / "photo.png")
    unbroken = train(tmp_path, tmp_path / "unbroken.pt", steps=3, seed=1)
    stopped = train(tmp_path, tmp_path / "resumed.pt", steps=3, seed=1, stop_at=1)
    resumed = train(tmp_path, tmp_path / "resumed.pt", steps=3, seed=1)
    torch.testing.assert_close(resumed.state_dict(), unbroken.state_dict(), atol=0, rtol=0)
    assert not torch.equal(stopped.blocks[0].eta.last.weight, resumed.blocks[0].eta.last.weight)

    export_checkpoint(tmp_path / "resumed.pt", tmp_path, "trial")
    assert sorted(path.name for path in tmp_path.glob("*.onnx")) == ["trial-embed.onnx", "trial-extract.onnx"]


def test_export_refuses_a_file_that_disagrees_with_pytorch(tmp_path: Path):
    class Drifting(Extractor):
        def forward(self, picture):
            return super().forward(picture if torch.jit.is_tracing() else picture + 1)

    with pytest.raises(AssertionError, match="ONNX output"):
        export(Drifting(randomised(SHIPPED)), {"picture": torch.randn(1, 1, 32, 32)}, ["a", "b"], tmp_path / "x.onnx")
    assert not (tmp_path / "x.onnx").exists()
