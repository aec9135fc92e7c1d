package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Makes images add up to the mixture: shares out the residual by their power at each moment, so silence stays silent. */
final class Remainder {
    private static final double STEP_SECONDS = 0.02;

    private final List<Audio> images = new ArrayList<>();

    private Remainder() {}

    /** Returns the pieces without the residual, which is added to the sources in place. */
    static Map<Track, Audio> shared(Map<Track, Audio> pieces) {
        Map<Track, Audio> rest = new LinkedHashMap<>(pieces);
        Remainder remainder = new Remainder();
        pieces.forEach((track, piece) -> {
            if (track.kind() == Track.Kind.SOURCE) {
                remainder.images.add(piece);
            }
        });
        remainder.share(Objects.requireNonNull(rest.remove(Track.RESIDUAL)));
        return rest;
    }

    private void share(Audio residual) {
        int step = (int) Math.ceil(STEP_SECONDS * residual.sampleRate());
        float[][] shares = shares(step, residual.length());
        for (int m = 0; m < residual.channelCount(); m++) {
            float[] rest = residual.channel(m);
            // An offset is no source's, and would thump if it followed their power.
            float offset = (float) (Rows.sum(rest) / Math.max(1, rest.length));
            for (int n = 0; n < shares.length; n++) {
                add(images.get(n).channel(m), rest, offset, shares[n], step);
            }
        }
    }

    private void add(float[] image, float[] rest, float offset, float[] shares, int step) {
        float even = offset / images.size();
        for (int k = 0; k * step < rest.length; k++) {
            float share = shares[k], slope = (shares[k + 1] - share) / step;
            for (int i = k * step; i < Math.min(rest.length, (k + 1) * step); i++) {
                image[i] += (share + slope * (i - k * step)) * (rest[i] - offset) + even;
            }
        }
    }

    /** Returns each image's share of the power within a step of every step's start, as [source][step]. */
    private float[][] shares(int step, int length) {
        int steps = (length + step - 1) / step;
        double[][] powers = new double[images.size()][steps + 1];
        double[] totals = new double[steps + 1];
        for (int n = 0; n < powers.length; n++) {
            for (int k = 0; k < steps; k++) {
                double energy = Double.MIN_NORMAL;
                for (float[] channel : images.get(n).channels()) {
                    energy += Rows.dot(channel, channel, k * step, Math.min(length, (k + 1) * step));
                }
                for (int end = k; end <= k + 1; end++) {
                    powers[n][end] += energy;
                    totals[end] += energy;
                }
            }
        }
        float[][] shares = new float[powers.length][steps + 1];
        for (int n = 0; n < powers.length; n++) {
            for (int k = 0; k <= steps; k++) {
                shares[n][k] = (float) (powers[n][k] / totals[k]);
            }
        }
        return shares;
    }
}
