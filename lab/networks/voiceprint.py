"""A time-delay network, pooled over time and trained with an additive margin (Wang and others, 2018)."""

from pathlib import Path

import numpy as np
import sounds
import torch
from bands import BANDS, Floats, features, unit
from layers import LINEAR, RECTIFIED, RESIDUAL, Layer, stored
from numpy.random import Generator
from torch import Tensor, nn

WIDTH = 192
POOLED = 512
SIZE = 128
BATCH = 96
ROOMS = 4
SCALE = 24
MARGIN = 0.2


class Voiceprint(nn.Module):
    def __init__(self, people: list[Path], noises: list[Path], rng: Generator) -> None:
        super().__init__()
        self.voices = sounds.voices(sounds.files(people), ROOMS, rng)
        self.strangers = sounds.voices(sounds.files(people, held_out=True), 1, rng, speeds=1)
        self.noises = sounds.recorded_noises(sounds.files(noises), rng)
        _, self.rumbles = sounds.made_noises(200, rng)
        self.frames = nn.Sequential(
            Layer(RECTIFIED, BANDS, WIDTH, 5, stride=2),
            *(Layer(RESIDUAL, WIDTH, WIDTH, 3, dilation) for dilation in (1, 2, 3)),
            Layer(RECTIFIED, WIDTH, POOLED),
        )
        self.embedding = Layer(LINEAR, POOLED, SIZE)
        self.centres = nn.Parameter(0.05 * torch.randn(len(self.voices), SIZE))

    def forward(self, x: Tensor) -> Tensor:
        """The last layer is linear, so the library may apply it to each frame, and pool any frames later."""
        pooled = self.frames(x).mean(1, keepdim=True)
        return nn.functional.normalize(self.embedding(pooled)[:, 0].float())

    def heard(self, speech: Floats, rng: Generator) -> Floats:
        """Returns the features of speech in a track: coloured, with some noise and another's leak, or with holes."""
        power, frames = unit(speech * sounds.colour(rng, 4.5)), len(speech)
        for kind, chance, most_db in (self.rumbles, 0.8, -8), (self.noises, 0.25, -8), (self.voices, 0.4, -9):
            if rng.random() < chance:
                other = sounds.crop(sounds.any_of(kind, rng), frames, rng) * sounds.colour(rng, 5)
                other = unit(other) * sounds.gain(rng, -32, most_db)
                masked = rng.random() < 0.25
                power = np.asarray(power**3 / (power + other + 1e-9) ** 2 if masked else power + other, np.float32)
        return features(unit(power * sounds.bandwidth(rng)) * sounds.gain(rng, -6, 6))

    def loss(self, rng: Generator, progress: float) -> Tensor:
        who, frames = rng.integers(len(self.voices), size=BATCH), 16 * int(rng.integers(5, 11))
        batch = np.stack([self.heard(sounds.crop(self.voices[n], frames, rng), rng) for n in who])
        cosines = (self(torch.from_numpy(batch)) @ nn.functional.normalize(self.centres).T).float()
        targets = torch.from_numpy(who)
        margins = MARGIN * min(1, 4 * progress) * nn.functional.one_hot(targets, len(self.voices))
        return nn.functional.cross_entropy(SCALE * (cosines - margins), targets)

    def report(self, rng: Generator) -> str:
        """Compares the starts of the held-out people's files with their ends."""
        rates = []
        for seconds in (2, 5):
            frames = int(62.5 * seconds)
            long = [voice for voice in self.strangers if len(voice) >= 2 * frames]
            starts, ends = (
                self(torch.from_numpy(np.stack([self.heard(voice[part], rng) for voice in long])))
                for part in (slice(frames), slice(-frames, None))
            )
            cosines = (starts @ ends.T).numpy()
            same, others = np.diag(cosines), cosines[~np.eye(len(long), dtype=bool)]
            equal = min(max((same < limit).mean(), (others >= limit).mean()) for limit in same)
            rates.append(f"{equal:.1%} at {seconds} s")
        return "equal error rate " + ", ".join(rates)

    def stored(self) -> bytes:
        return stored([*self.frames, self.embedding])
