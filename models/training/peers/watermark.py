"""Runs DwtDctSvd or RivaGAN from `invisible-watermark` for the benchmark, which supplies the channels.

`embed` marks each file in place. `extract` prints, a line a file, how many bits of the message came back.
"""

import argparse
from pathlib import Path

import cv2
import imwatermark
import onnxruntime
import torch
from imwatermark.rivaGan import RivaWatermark


def load_rivagan() -> None:
    """Loads the package's own weights as its `loadModel` does, but on one thread."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    folder = Path(imwatermark.__file__).parent
    RivaWatermark.encoder = onnxruntime.InferenceSession(folder / "rivagan_encoder.onnx", options)
    RivaWatermark.decoder = onnxruntime.InferenceSession(folder / "rivagan_decoder.onnx", options)


def embed(method: str, bits: list[int], file: str) -> None:
    encoder = imwatermark.WatermarkEncoder()
    encoder.set_watermark("bits", bits)
    cv2.imwrite(file, encoder.encode(cv2.imread(file), method))


def count_recovered(method: str, bits: list[int], file: str) -> int:
    picture = cv2.imread(file)
    if picture is None:
        raise FileNotFoundError(file)
    if picture.shape[0] * picture.shape[1] < 256 * 256:  # the package refuses these
        return 0
    read = imwatermark.WatermarkDecoder("bits", len(bits)).decode(picture, method)
    return sum(int(got) == wanted for got, wanted in zip(read, bits, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=["dwtDctSvd", "rivaGan"])
    parser.add_argument("action", choices=["embed", "extract"])
    parser.add_argument("message", help="a string of 0 and 1")
    parser.add_argument("files", nargs="+")
    args = parser.parse_args()
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    if args.method == "rivaGan":
        load_rivagan()
    bits = [int(bit) for bit in args.message]
    for file in args.files:
        if args.action == "embed":
            embed(args.method, bits, file)
        else:
            print(count_recovered(args.method, bits, file))


if __name__ == "__main__":
    main()
