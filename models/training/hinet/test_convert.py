import argparse

import numpy as np
import onnxruntime
import pytest
import torch

from .convert import CheckpointError, read_weights, to_onnx
from .model import BLOCKS, Network, from_bands, to_bands


@pytest.fixture(scope="module")
def network():
    torch.manual_seed(0)
    return Network()


def save(path, network, change=lambda net: None):
    net = {f"module.{key}": values for key, values in network.state_dict().items()}
    change(net)
    torch.save({"net": net, "opt": torch.optim.SGD(network.parameters()).state_dict()}, path / "model.pt")
    return path / "model.pt"


def test_the_bands_have_hinets_order_and_signs():
    cell = torch.tensor([[1.0, 2.0], [4.0, 8.0]])
    picture = torch.stack([cell, 10 * cell, 100 * cell])[None]
    expected = [band * scale for band in (7.5, 2.5, 4.5, 1.5) for scale in (1, 10, 100)]
    assert to_bands(picture).flatten().tolist() == expected
    assert torch.equal(from_bands(to_bands(picture)), picture)


@torch.no_grad()
def test_the_conversion_extracts_what_pytorch_does(tmp_path, network):
    checkpoint = save(tmp_path, network, lambda net: net.update({"module.tmp_var_0": torch.zeros(1)}))
    session = onnxruntime.InferenceSession(to_onnx(read_weights(checkpoint)).SerializeToString())
    picture, noise = torch.rand(1, 3, 12, 20), torch.randn(1, 12, 6, 10)
    bands = torch.cat([to_bands(picture), noise], 1).numpy()
    for block in reversed(range(BLOCKS)):
        [bands] = session.run(None, {"bands": bands, "block": np.array(block, np.int32)})
    expected = network.extract(picture, noise)
    torch.testing.assert_close(from_bands(torch.from_numpy(bands[:, 12:])), expected, atol=1e-3, rtol=1e-3)


KEY = "module.model.inv16.f.conv5.bias"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda net: net.pop(KEY), "inv16.f.conv5.bias is missing"),
        (lambda net: net.update({KEY: torch.zeros(4)}), r"shape \[4\], not \[12\]"),
        (lambda net: net.update({KEY: torch.full((12,), torch.nan)}), "not finite"),
        (lambda net: net.update({KEY.replace("16", "17"): torch.zeros(12)}), "also has 'model.inv17"),
        (lambda net: net.update({"arguments": argparse.Namespace()}), "pickled objects, which are never loaded"),
    ],
)
def test_another_shape_is_named(tmp_path, network, change, message):
    with pytest.raises(CheckpointError, match=message):
        read_weights(save(tmp_path, network, change))


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04", b"not a checkpoint"])
def test_another_file_is_refused(tmp_path, content):
    (tmp_path / "model.pt").write_bytes(content)
    with pytest.raises(CheckpointError, match="checkpoint"):
        read_weights(tmp_path / "model.pt")
