"""The share of each band's power that is near speech, with its echoes, rather than anything else."""

from pathlib import Path

import numpy as np
import sounds
import torch
from bands import BANDS, TRIANGLES, Floats, features, unit
from layers import LINEAR, RECTIFIED, RESIDUAL, Layer, stored
from numpy.random import Generator
from torch import Tensor, nn

WIDTH = 144
BATCH = 24
FRAMES = 256
# The power of a sum differs from the sum of the powers, and more so in a band of few bins.
CROSS_TERM = np.sqrt(2 / np.maximum(1.3, TRIANGLES.sum(0))).astype(np.float32)


class Material:
    """Noises whose names start with `human-` are a talker's, and those with `music_` are music."""

    def __init__(self, people: list[Path], noises: list[Path], rng: Generator) -> None:
        def named(*starts: str) -> list[Path]:
            return [path for path in noises if path.name.startswith(starts)]

        self.voices = sounds.voices(people, 1, rng)
        self.human = sounds.recorded_noises(named("human-"), rng)
        self.music = sounds.recorded_noises(named("music_"), rng)
        recorded = sounds.recorded_noises(sorted(set(noises) - set(named("human-", "music_", "baby"))), rng)
        self.impacts, self.rumbles = sounds.made_noises(len(people) // 2, rng)
        self.events = recorded
        self.ambience = [noise for noise in recorded if len(noise) > 3 * FRAMES]

    def event(self, kind: list[Floats], frames: int, rng: Generator) -> Floats:
        """Returns silence but for a piece of one sound, with an echo after it."""
        sound, placed = sounds.any_of(kind, rng), np.zeros((FRAMES + 2 * frames, BANDS), np.float32)
        piece = sound[rng.integers(max(1, len(sound) - frames)) :][:frames].copy()
        piece[-12:] *= (0.55 ** np.arange(12))[: len(piece), None]
        start = rng.integers(frames - len(piece) // 2, frames + FRAMES - len(piece) // 2)
        placed[start : start + len(piece)] = piece
        return placed[frames : frames + FRAMES]

    def speech(self, rng: Generator) -> Floats:
        power = np.zeros((FRAMES, BANDS), np.float32)
        for _ in range(rng.choice(5, p=[0.08, 0.37, 0.35, 0.14, 0.06])):
            frames = int(rng.integers(24, 2 * FRAMES))
            power += self.event(self.voices, frames, rng) * sounds.colour(rng, 3) * sounds.gain(rng, -8, 2)
        if self.human and rng.random() < 0.15:
            power += self.event(self.human, 100, rng) * sounds.gain(rng, -15, 0)
        return power

    def noise(self, rng: Generator) -> Floats:
        def lasting(kind: list[Floats]) -> Floats:
            return unit(sounds.crop(sounds.any_of(kind, rng), FRAMES, rng) * sounds.colour(rng, 5))

        power = lasting(self.rumbles) * sounds.gain(rng, -50, -18)
        for kind, chance, most_db in (self.rumbles, 0.2, 4), (self.ambience, 0.1, 0), (self.music, 0.15, 0):
            if kind and rng.random() < chance:
                power += lasting(kind) * sounds.gain(rng, -20, most_db)
        if rng.random() < 0.2:
            babble = np.mean([lasting(self.voices) for _ in range(rng.integers(6, 14))], 0)
            power += np.mean([np.roll(babble, lag, 0) for lag in (0, 0, 1, 2, 4)], 0) * sounds.gain(rng, -22, -6)
        for _ in range(rng.choice(4, p=[0.4, 0.3, 0.2, 0.1])):
            kind = self.impacts if rng.random() < 0.3 else self.events
            power += self.event(kind, 180, rng) * sounds.colour(rng, 4) * sounds.gain(rng, -15, 6)
        return power

    def batch(self, count: int, rng: Generator) -> tuple[Tensor, Tensor, Tensor]:
        """Returns the features, the speech's share and the whole power, each as (example, frame, band)."""
        speech = np.stack([self.speech(rng) for _ in range(count)])
        noise = np.stack([self.noise(rng) for _ in range(count)]) + 1e-12
        chance = np.clip(rng.standard_normal(speech.shape, np.float32) * CROSS_TERM, -1.8, 1.8)
        cross = chance * np.sqrt(speech * noise)
        kept = np.stack([sounds.bandwidth(rng)[None] for _ in range(count)])
        power, share = (speech + noise + cross) * kept, np.clip((speech + cross / 2) / (speech + noise + cross), 0, 1)
        levels = np.array([sounds.gain(rng, -9, 9) for _ in range(count)], np.float32)[:, None, None]
        return torch.from_numpy(features(power * levels)), torch.from_numpy(share), torch.from_numpy(power)


class Speech(nn.Module):
    def __init__(self, people: list[Path], noises: list[Path], rng: Generator) -> None:
        super().__init__()
        self.material = Material(sounds.files(people), sounds.files(noises), rng)
        self.strangers = Material(sounds.files(people, held_out=True), sounds.files(noises, held_out=True), rng)
        self.logits = nn.Sequential(
            Layer(RECTIFIED, BANDS, WIDTH, 3),
            *(Layer(RESIDUAL, WIDTH, WIDTH, 3, dilation) for dilation in (1, 3, 9, 27, 2)),
            Layer(LINEAR, WIDTH, BANDS),
        )

    def loss(self, rng: Generator, progress: float) -> Tensor:
        """Cross-entropy keeps the shares calibrated. Loud points weigh more, as they do in a track."""
        inputs, share, power = self.material.batch(BATCH, rng)
        weights = power.clamp(max=30) ** 0.4
        logits = self.logits(inputs).float()
        return nn.functional.binary_cross_entropy_with_logits(logits, share, weights / weights.mean())

    def report(self, rng: Generator) -> str:
        inputs, share, power = self.strangers.batch(200, rng)
        speech = (share * power).sum((1, 2))

        def ratio(mask: Tensor) -> float:
            error = ((share * (1 - mask) ** 2 + (1 - share) * mask**2) * power).sum((1, 2))
            return float((10 * (speech / error).log10())[speech > 0].mean())

        masked = ratio(self.logits(inputs).sigmoid())
        return f"{masked:.2f} dB, from {ratio(torch.ones(1)):.2f}; the true shares give {ratio(share):.2f}"

    def stored(self) -> bytes:
        return stored(list(self.logits))
