package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.estimator.VoiceActivity;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Finds who sounds when from the levels of the separated sources. It keeps 100 bytes a second for each. */
final class TurnDetector {
    private static final double STEP_SECONDS = 0.04;
    /** A turn holds pauses up to this long. */
    private static final double PAUSE_SECONDS = 0.6;
    /** Relative to a source's usual power, a turn somewhere passes the first, and lasts while above the second. */
    private static final float LOUD = 0.25f;

    private static final float SOFT = 0.015f;
    /** What is this far below the loudest track at its moment may be that one's leftovers. */
    private static final float LEAKAGE = 0.02f;

    private final Map<String, float[]> energies = new LinkedHashMap<>();
    private final int rate;
    private final int step;
    private long frames;

    TurnDetector(int rate) {
        this.rate = rate;
        step = (int) Math.ceil(STEP_SECONDS * rate);
    }

    /** Takes the next piece of each track. */
    void hear(Map<Track, Audio> pieces) {
        pieces.forEach((track, piece) -> {
            if (track.kind() == Track.Kind.SOURCE) {
                energies.put(track.name(), added(energies.getOrDefault(track.name(), new float[0]), piece));
            }
        });
        frames += pieces.values().iterator().next().length();
    }

    private float[] added(float[] before, Audio piece) {
        int needed = (int) ((frames + piece.length()) / step + 1);
        float[] energy = needed <= before.length ? before : Arrays.copyOf(before, 2 * needed);
        for (float[] samples : piece.channels()) {
            for (int from = 0, to; from < samples.length; from = to) {
                to = (int) Math.min(samples.length, from + step - (frames + from) % step);
                float sum = 0;
                for (int i = from; i < to; i++) {
                    sum += samples[i] * samples[i];
                }
                energy[(int) ((frames + from) / step)] += sum;
            }
        }
        return energy;
    }

    /** Returns the turns of the sources that sound at all, if any does. */
    Optional<Solos> turns() {
        int steps = (int) ((frames + step - 1) / step);
        Map<String, float[]> levels = new LinkedHashMap<>();
        float[] loudest = new float[steps];
        energies.forEach((name, energy) -> {
            float[] level = Arrays.copyOf(energy, steps);
            float usual = usual(level);
            for (int k = 0; k < steps; k++) {
                level[k] /= usual;
                loudest[k] = Math.max(loudest[k], level[k]);
            }
            levels.put(name, level);
        });
        Solos.Builder turns = Solos.builder();
        boolean any = false;
        for (Map.Entry<String, float[]> source : levels.entrySet()) {
            float[] level = source.getValue();
            for (int k = 0; k < steps; k++) {
                level[k] -= LEAKAGE * loudest[k];
            }
            boolean[] on = VoiceActivity.runs(level, SOFT, LOUD, (int) (PAUSE_SECONDS / STEP_SECONDS));
            for (int from = 0, to; from < steps; from = to + 1) {
                to = from;
                while (to < steps && on[to]) {
                    to++;
                }
                if (to > from) {
                    turns.add(
                            source.getKey(),
                            Math.max(0, from - 1.0) * step / rate,
                            (double) Math.min(frames, (long) to * step) / rate);
                    any = true;
                }
            }
        }
        return any ? Optional.of(turns.build()) : Optional.empty();
    }

    /** Returns the mean of the energies that are within 20 dB of that mean, however rare they are. */
    private static float usual(float[] energies) {
        double squares = 0, sum = Float.MIN_NORMAL;
        for (float energy : energies) {
            squares += (double) energy * energy;
            sum += energy;
        }
        double mean = squares / sum;
        for (int round = 0; round < 2; round++) {
            double limit = mean / 100, total = 0;
            int count = 0;
            for (float energy : energies) {
                total += energy > limit ? energy : 0;
                count += energy > limit ? 1 : 0;
            }
            mean = total / Math.max(1, count);
        }
        return (float) mean + Float.MIN_NORMAL;
    }
}
