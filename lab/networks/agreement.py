"""Writes a random network, and what PyTorch makes of a known sound with it, for the library's test to agree with."""

import sys
from pathlib import Path

import numpy as np
import torch
from bands import BANDS, HOP, RATE, WINDOW, features, powers
from layers import LINEAR, RECTIFIED, RESIDUAL, Layer, stored


def main(folder: Path) -> None:
    torch.manual_seed(1)
    layers = [Layer(RECTIFIED, BANDS, 12, 5, stride=2), Layer(RESIDUAL, 12, 12, 3, 9), Layer(LINEAR, 12, 4)]
    network = torch.nn.Sequential(*layers)
    time = np.arange(150 * HOP) / RATE
    sound = np.sin(2 * np.pi * (100 * time + 1500 * time**2)) + 0.2 * np.sin(2 * np.pi * 440 * time) * np.sin(9 * time)
    sound *= np.sin(np.pi * time / 2.4) ** 2
    # By Parseval's theorem, the bands then have the sound's mean power.
    scale = 2 * BANDS / (WINDOW**2 * 3 / 8)
    inputs = torch.from_numpy(features(powers(sound.astype(np.float32)) * scale))[None, :151]
    with torch.no_grad():
        for _ in range(10):  # Moves the normalisations, which the file folds into the weights.
            network(inputs)
        outputs = network.eval()(inputs)[0]
    (folder / "agreement.network").write_bytes(stored(layers))
    np.savetxt(folder / "agreement.txt", outputs.numpy(), "%.3f")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
