package io.sunder.lab.train;

import java.util.Random;

/** Sound that is not speech, so that the network meets it too: notes, drums, noise and test tones. */
final class Instruments {
    private Instruments() {}

    static float[] draw(int length, int rate, Random random) {
        float[] sound = new float[length];
        int kind = random.nextInt(8);
        if (kind == 0) {
            addNoise(sound, 0, 1, 0, random.nextDouble(0.98), random);
        } else if (kind == 1) {
            double hertz = 80 * Math.pow(rate / 400.0, random.nextDouble());
            addNote(sound, 0, length, new Note(hertz / rate, random.nextDouble(-1, 1) / length, 0, 0, 0, 1), random);
        } else if (kind < 4) {
            for (int at = 0; at < length; at += (int) (rate * random.nextDouble(0.06, 0.4))) {
                double decay = 1 / (rate * random.nextDouble(0.002, 0.08));
                addNoise(sound, at, random.nextDouble(0.3, 1), decay, random.nextDouble(0.97), random);
            }
        } else {
            addMelody(sound, rate, kind == 7 ? 3 : 1, random);
        }
        return sound;
    }

    /** Frequencies are in cycles per sample, and the glide and the decay per sample. */
    private record Note(double pitch, double glide, double vibrato, double vibratoRate, double decay, int partials) {}

    private static void addMelody(float[] sound, int rate, int voices, Random random) {
        double base = 70 * Math.pow(9, random.nextDouble()) / rate, pace = random.nextDouble(0.12, 0.8);
        double vibrato = random.nextBoolean() ? 0 : random.nextDouble(0.04);
        double decay = random.nextBoolean() ? 0 : random.nextDouble(1, 12) / rate;
        int partials = random.nextInt(4, 30);
        for (int at = 0; at < sound.length; ) {
            int lasts = (int) (rate * pace * random.nextDouble(0.6, 1.6));
            for (int voice = 0; voice < voices; voice++) {
                double pitch = base * Math.pow(2, random.nextInt(13) / 12.0);
                addNote(sound, at, lasts, new Note(pitch, 0, vibrato, 5.5 / rate, decay, partials), random);
            }
            at += (int) (lasts * random.nextDouble(0.8, 1.2));
        }
        addNoise(sound, 0, random.nextDouble(0.02), 0, 0.7, random);
    }

    private static void addNote(float[] sound, int start, int lasts, Note note, Random random) {
        double[] levels = new double[(int) Math.max(1, Math.min(note.partials(), 0.45 / note.pitch()))];
        double slope = random.nextDouble(0.6, 2), attack = random.nextDouble(30, 600), phase = 0;
        for (int h = 0; h < levels.length; h++) {
            levels[h] = Math.exp(0.7 * random.nextGaussian()) * Math.pow(h + 1, -slope);
        }
        for (int i = 0; i < lasts && start + i < sound.length; i++) {
            double bend = note.glide() * i + note.vibrato() * Math.sin(2 * Math.PI * note.vibratoRate() * i);
            phase += 2 * Math.PI * note.pitch() * (1 + bend);
            double twice = 2 * Math.cos(phase), last = 0, sine = Math.sin(phase), sum = 0;
            for (double level : levels) {
                sum += level * sine;
                double next = twice * sine - last;
                last = sine;
                sine = next;
            }
            double envelope = Math.min(1, Math.min(i / attack, (lasts - i) / 400.0)) * Math.exp(-note.decay() * i);
            sound[start + i] += (float) (envelope * sum);
        }
    }

    private static void addNoise(float[] sound, int start, double level, double decay, double pole, Random random) {
        double value = 0;
        for (int i = start; i < sound.length && level > 1e-5; i++, level *= 1 - decay) {
            value = pole * value + (1 - pole) * random.nextGaussian();
            sound[i] += (float) (level * value);
        }
    }
}
