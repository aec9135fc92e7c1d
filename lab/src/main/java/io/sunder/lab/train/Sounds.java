package io.sunder.lab.train;

import io.sunder.audio.Audio;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Resampler;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Draws dry sources for training: pieces of clips, varied in speed, colour, level and pauses, and some other sound. */
record Sounds(List<Audio> clips) {
    private static final double INSTRUMENTS = 0.07;
    private static final double EFFECTS = 0.12;
    private static final int FADE = 64;

    /** Returns a source whose clip has unit power, to be repeated round a circle of {@code length} samples. */
    float[] draw(int length, int rate, Random random) {
        float[] sound = ofAnyKind(length, rate, random);
        double power = Rows.dot(sound, sound);
        if (random.nextDouble() < 0.15) {
            // Filters that were learnt leave some of the room in the source.
            sound = Arrays.copyOf(Convolution.full(sound, echoes(rate, random)), length);
        }
        if (random.nextDouble() < 0.5) {
            colour(sound, rate, random);
        }
        Rows.scale(
                sound,
                Math.sqrt(power / (Rows.dot(sound, sound) + 1e-20)) * Math.pow(10, 0.12 * random.nextGaussian()));
        int sounding = random.nextDouble() < 0.1 ? random.nextInt(length) * random.nextInt(2) : length;
        float[] turned = new float[length];
        for (int i = 0, at = random.nextInt(length); i < sounding; i++) {
            turned[(at + i) % length] = sound[i] * Math.min(1f, Math.min(i, sounding - i) / (float) FADE);
        }
        return turned;
    }

    private float[] ofAnyKind(int length, int rate, Random random) {
        double kind = random.nextDouble();
        if (kind < INSTRUMENTS) {
            return unit(Instruments.draw(length, rate, random));
        }
        return kind < INSTRUMENTS + EFFECTS ? unit(Effects.draw(length, rate, random)) : piece(length, rate, random);
    }

    private float[] piece(int length, int rate, Random random) {
        Audio clip = clips.get(random.nextInt(clips.size()));
        // Whole hundreds keep the resampler's table small.
        int played = (int) (clip.sampleRate() * random.nextDouble(0.84, 1.2)) / 400 * 400;
        float[] all = clip.channel(0), taken = new float[(int) ((long) length * played / rate) + 2];
        for (int i = 0, at = random.nextInt(Math.max(1, all.length - taken.length)); i < taken.length; i++) {
            taken[i] = all[(at + i) % all.length];
        }
        float[] sound =
                Arrays.copyOf(Resampler.resample(Audio.of(played, taken), rate).channel(0), length);
        if (rate > 1.5 * played && random.nextDouble() < 0.8) {
            addTreble(sound, random);
        }
        return sound;
    }

    /** Mirrors the upper part of a narrow clip into the empty top of the band, where speech has much the same timing. */
    private static void addTreble(float[] sound, Random random) {
        float[] dry = sound.clone();
        double gain = random.nextDouble(0.05, 0.4);
        for (int i = 3; i < sound.length; i++) {
            double steep = dry[i] - 3 * dry[i - 1] + 3 * dry[i - 2] - dry[i - 3];
            sound[i] += (float) (gain * steep * (i % 2 * 2 - 1));
        }
    }

    private static float[] echoes(int rate, Random random) {
        float[] taps = new float[(int) (rate * random.nextDouble(0.01, 0.15))];
        double level = random.nextDouble(0.2, 1) * Math.sqrt(7.0 / taps.length);
        for (int i = 1; i < taps.length; i++) {
            taps[i] = (float) (level * random.nextGaussian() * Math.exp(-3.5 * i / taps.length));
        }
        taps[0] = 1;
        return taps;
    }

    /** Tilts the spectrum, and mixes in a resonance of either sign. */
    static void colour(float[] sound, int rate, Random random) {
        double tilt = random.nextDouble(-0.5, 0.95), radius = 1 - random.nextDouble(300, 2500) / rate;
        double angle = 2 * Math.PI * 150 * Math.pow(24, random.nextDouble()) / rate, share = random.nextDouble(-0.7, 2);
        double feedback = 2 * radius * Math.cos(angle), x1 = 0, x2 = 0, y1 = 0, y2 = 0;
        for (int i = 0; i < sound.length; i++) {
            double x = sound[i], y = (1 - radius * radius) / 2 * (x - x2) + feedback * y1 - radius * radius * y2;
            sound[i] = (float) (x + share * y - tilt * (x1 + share * y1));
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
        }
    }

    static float[] unit(float[] sound) {
        Rows.scale(sound, Math.sqrt(sound.length / (Rows.dot(sound, sound) + 1e-20)));
        return sound;
    }
}
