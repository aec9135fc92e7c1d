package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.TrackSink;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes images add up to the mixture. Takes each piece of them followed by its residual, and shares that out by the
 * images' power at each moment, so that a silent source stays silent.
 */
final class Remainder implements TrackSink {
    private static final double STEP_SECONDS = 0.02;

    private final List<String> names;
    private final TrackSink sink;
    private final List<Audio> images = new ArrayList<>();

    Remainder(List<String> names, TrackSink sink) {
        this.names = names;
        this.sink = sink;
    }

    @Override
    public void append(String track, Audio piece) {
        if (images.size() < names.size()) {
            images.add(piece);
        } else if (!track.equals(Task.RESIDUAL)) {
            sink.append(track, piece);
        } else {
            share(piece);
            for (int n = 0; n < names.size(); n++) {
                sink.append(names.get(n), images.get(n));
            }
            images.clear();
        }
    }

    private void share(Audio residual) {
        int step = (int) Math.ceil(STEP_SECONDS * residual.sampleRate());
        float[][] shares = shares(step, residual.length());
        for (int m = 0; m < residual.channelCount(); m++) {
            float[] rest = residual.channel(m);
            // An offset is no source's, and would thump if it followed their power.
            double sum = 0;
            for (float sample : rest) {
                sum += sample;
            }
            float offset = (float) (sum / Math.max(1, rest.length));
            for (int n = 0; n < shares.length; n++) {
                add(images.get(n).channel(m), rest, offset, shares[n], step);
            }
        }
    }

    private void add(float[] image, float[] rest, float offset, float[] shares, int step) {
        float even = offset / names.size();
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
        double[][] powers = new double[names.size()][steps + 1];
        double[] totals = new double[steps + 1];
        for (int n = 0; n < powers.length; n++) {
            for (int k = 0; k < steps; k++) {
                double energy = Double.MIN_NORMAL;
                for (float[] channel : images.get(n).channels()) {
                    energy += energy(channel, k * step, Math.min(length, (k + 1) * step));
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

    private static double energy(float[] samples, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += (double) samples[i] * samples[i];
        }
        return sum;
    }
}
