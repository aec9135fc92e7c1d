package io.sunder.repair;

import io.sunder.audio.Filters;
import io.sunder.audio.Recording;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.linalg.Cholesky;
import io.sunder.linalg.Rows;
import java.util.Arrays;

/** What segments of a recording show of each channel's power: its products with the others, its steadiness, its rumble. */
final class ChannelLevels {
    /** A Hann window this long passes what lies under 20 Hz, and little above 40. */
    private static final double FRAME_SECONDS = 0.05;
    /** The frames of hiss or hum stay within this factor in power; no voice or instrument does. */
    private static final double STEADY = 4;

    /** Frames with less than this share of the mean power are all pauses alike. */
    private static final double PAUSE = 0.03;

    /** Filters have at least this share of their mean gain everywhere. */
    private static final double DEAD = 1e-3;

    final Redundancy redundancy;

    private final float[] window;
    private final double[] lowEnergies;
    /** The products of the channels' lowest bands. */
    private final double[][] lowProducts;

    private final double[] quietest;
    private final double[] loudest;

    /** Reads all of a stretch if {@code most} segments hold it, or else that many. */
    ChannelLevels(Recording sound, Stretch stretch, long most) {
        int channels = sound.channelCount(), length = (int) (Probes.SECONDS * sound.sampleRate());
        redundancy = new Redundancy(channels);
        window = new float[(int) (FRAME_SECONDS * sound.sampleRate())];
        for (int i = 0; i < window.length; i++) {
            window[i] = (float) (1 - Math.cos(2 * Math.PI * (i + 0.5) / window.length)) / window.length;
        }
        lowEnergies = new double[channels];
        lowProducts = new double[channels][channels];
        quietest = new double[channels];
        loudest = new double[channels];
        Arrays.fill(quietest, Double.POSITIVE_INFINITY);
        long count = Math.min(most, (stretch.length() + length - 1) / length);
        for (long k = 0; k < count; k++) {
            long from = k * stretch.length() / count, to = Math.min(from + length, (k + 1) * stretch.length() / count);
            float[][] samples =
                    sound.read(stretch.from() + from, (int) (to - from)).channels();
            float[][] lows = new float[channels][];
            for (int m = 0; m < channels; m++) {
                double sum = Rows.sum(samples[m]);
                Redundancy.checkFinite(sum, m);
                Rows.add(samples[m], (float) (-sum / samples[m].length));
                lows[m] = measureFrames(samples[m], m);
            }
            redundancy.add(samples);
            addProducts(lowProducts, window.length, lows);
        }
    }

    private static void addProducts(double[][] sums, double weight, float[][] channels) {
        for (int a = 0; a < channels.length; a++) {
            for (int b = 0; b < channels.length; b++) {
                sums[a][b] += weight * Rows.dot(channels[a], channels[b]);
            }
        }
    }

    /** Returns the least share of the sources' energy that could have made the lowest band through these filters. */
    double rumbleAtSources(Filters filters) {
        double[][] gains = new double[lowProducts.length][lowProducts.length];
        double gain = 0, heard = Double.MIN_NORMAL, needed = 0;
        for (int n = 0; n < filters.sourceCount(); n++) {
            addProducts(
                    gains,
                    1 / Energy.of(window),
                    Convolution.full(window, filters.response(n).channels()));
            gain += Energy.of(filters.response(n)) / filters.sourceCount();
        }
        Cholesky inverse = Cholesky.whole(gains, DEAD * gain / gains.length);
        for (int m = 0; m < gains.length; m++) {
            double[] column = lowProducts[m].clone();
            inverse.solve(column);
            needed += column[m];
            heard += redundancy.energy(m);
        }
        return needed * gain / heard;
    }

    /** Returns the lowest band, a sample for each frame. */
    private float[] measureFrames(float[] samples, int m) {
        float[] frame = new float[window.length], lows = new float[samples.length / frame.length];
        double floor = PAUSE * Energy.of(samples) * frame.length / samples.length,
                lowPower = 0,
                weights = Double.MIN_NORMAL;
        for (int t = 0; t < lows.length && floor > 0; t++) {
            System.arraycopy(samples, t * frame.length, frame, 0, frame.length);
            double low = Rows.dot(frame, window), energy = Energy.of(frame);
            lows[t] = (float) low;
            // A talker's own plosives are no rumble, so the pauses count most.
            double weight = 1 / (Math.max(0, energy - low * low * frame.length) + floor);
            lowPower += weight * low * low;
            weights += weight;
            quietest[m] = Math.min(quietest[m], energy);
            loudest[m] = Math.max(loudest[m], energy);
        }
        quietest[m] = floor > 0 ? quietest[m] : 0;
        lowEnergies[m] += lowPower / weights * samples.length;
        return lows;
    }

    boolean isSteady(int channel) {
        return loudest[channel] <= STEADY * quietest[channel];
    }

    /** Returns the share of a channel's power that lies under about 20 Hz, and goes on through the pauses. */
    double rumble(int channel) {
        return lowEnergies[channel] / (redundancy.energy(channel) + Double.MIN_NORMAL);
    }
}
