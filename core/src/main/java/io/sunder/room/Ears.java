package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Resampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a listener makes of a pulse from each direction, at the room's sample rate: a microphone's or a head's. */
final class Ears {
    static final Ears MICROPHONE = new Ears(null, new float[][][] {{{1}}}, 0, new int[0]);

    /** Cells along the edge of a cube around the head, about 3 degrees each, that remember their nearest response. */
    private static final int CELLS = 32;

    private static final int CHANNELS_PER_BATCH = 64;

    private final @Nullable Head head;
    /** [direction][ear][tap]. */
    private final float[][][] responses;

    private final double latency;
    private final int[] cube;

    private Ears(@Nullable Head head, float[][][] responses, double latency, int[] cube) {
        this.head = head;
        this.responses = responses;
        this.latency = latency;
        this.cube = cube;
    }

    static Ears of(Head head, int rate) {
        List<Audio> measured = head.responses();
        float[][][] responses = new float[measured.size()][][];
        int lead = resample(measured, rate, responses);
        double[] onsets = measured.stream().mapToDouble(Ears::onset).sorted().toArray();
        double latency =
                lead + onsets[onsets.length / 2] * rate / measured.get(0).sampleRate();
        int[] cube = new int[6 * CELLS * CELLS];
        for (int cell = 0; cell < cube.length; cell++) {
            int face = cell / (CELLS * CELLS);
            double[] vector = new double[3];
            vector[face / 2] = face % 2 == 0 ? 1 : -1;
            vector[(face / 2 + 1) % 3] = (2.0 * (cell / CELLS % CELLS) + 1) / CELLS - 1;
            vector[(face / 2 + 2) % 3] = (2.0 * (cell % CELLS) + 1) / CELLS - 1;
            cube[cell] = head.nearest(vector[0], vector[1], vector[2]);
        }
        return new Ears(head, responses, latency, cube);
    }

    /** Fills [direction][ear][tap] and returns the taps that ringing put in front. Batches share one kernel. */
    private static int resample(List<Audio> measured, int rate, float[][][] responses) {
        int ears = measured.get(0).channelCount();
        int batch = Math.max(1, CHANNELS_PER_BATCH / ears);
        List<Filters> batches = new ArrayList<>();
        for (int from = 0; from < responses.length; from += batch) {
            float[][] channels = measured.subList(from, Math.min(responses.length, from + batch)).stream()
                    .flatMap(response -> Arrays.stream(response.channels()))
                    .toArray(float[][]::new);
            Audio together = Audio.of(measured.get(0).sampleRate(), channels);
            batches.add(Resampler.resample(Filters.of(List.of("head"), List.of(together)), rate));
        }
        int lead = batches.stream().mapToInt(Filters::lead).max().orElseThrow();
        int length = lead
                + batches.stream().mapToInt(b -> b.length() - b.lead()).max().orElseThrow();
        for (int d = 0; d < responses.length; d++) {
            Filters own = batches.get(d / batch);
            responses[d] = new float[ears][length];
            for (int ear = 0; ear < ears; ear++) {
                System.arraycopy(
                        own.taps(d % batch * ears + ear, 0), 0, responses[d][ear], lead - own.lead(), own.length());
            }
        }
        return lead;
    }

    /** Returns the tap at which a response first reaches half its peak, averaged over the ears. */
    private static double onset(Audio response) {
        double sum = 0;
        for (float[] taps : response.channels()) {
            float peak = 0;
            for (float tap : taps) {
                peak = Math.max(peak, Math.abs(tap));
            }
            int t = 0;
            while (Math.abs(taps[t]) < peak / 2) {
                t++;
            }
            sum += t;
        }
        return sum / response.channelCount();
    }

    int count() {
        return responses[0].length;
    }

    int taps() {
        return responses[0][0].length;
    }

    /** Returns the tap of the responses at which sound passes the listener's centre. */
    double latency() {
        return latency;
    }

    /** Returns [ear][tap] for the measured direction nearest to a vector. */
    float[][] exactly(double x, double y, double z) {
        return responses[head == null ? 0 : head.nearest(x, y, z)];
    }

    /** Does as {@link #exactly} to within a cell of the cube, in constant time. */
    float[][] roughly(double x, double y, double z) {
        if (head == null) {
            return responses[0];
        }
        if (Math.abs(x) >= Math.abs(y) && Math.abs(x) >= Math.abs(z)) {
            return onFace(0, x, y, z);
        }
        return Math.abs(y) >= Math.abs(z) ? onFace(1, y, z, x) : onFace(2, z, x, y);
    }

    private float[][] onFace(int axis, double along, double u, double v) {
        int face = 2 * axis + (along < 0 ? 1 : 0);
        return responses[cube[(face * CELLS + cell(u / Math.abs(along))) * CELLS + cell(v / Math.abs(along))]];
    }

    private static int cell(double coordinate) {
        return Math.min(CELLS - 1, (int) ((coordinate + 1) * CELLS / 2));
    }
}
