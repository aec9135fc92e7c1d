package io.sunder.wideband;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.linalg.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Corrects filters that are somewhat wrong. With the right ones, what the denoiser rejects has nothing to do with any
 * source; with wrong ones it holds their echoes, at the lags where the filters are strong. Each tap moves by that echo
 * as far as it stands above chance, and no further than the filters' own strength there makes likely.
 */
public final class FilterCorrection implements FilterUpdate {
    /** By this threshold the sources are clear enough to show errors in the filters. */
    public static final double THRESHOLD = 0.75;

    /** This share of the mixture counts as noise while filters are in doubt, and this once they are known to be wrong. */
    private static final double DOUBT = 0.003;

    private static final double DISTRUST = 0.05;
    /** Draws the taps back to the given ones, or they would go on to explain what leaks between the sources. */
    private static final double ANCHOR = 0.1;
    /** The filters' envelope is smoothed over this many seconds a side. */
    private static final double SMOOTHING = 0.004;
    /** The power of one round's correction, relative to that envelope. */
    private static final double LIKELY_ERROR = 0.003;
    /** Right filters show echoes too, from what leaks between sources, and these do not average out with time. */
    private static final double BY_CHANCE = 10;

    private static final double PER_SECOND = 1.2;
    /** But for held notes, they are mostly this near the direct sound, so later lags are a finer test. */
    private static final double DIRECT_SECONDS = 0.012;

    private static final double LATE_BY_CHANCE = 2.4;
    private static final double LATE_PER_SECOND = 0.11;
    /** A correction brings errors of its own, so changes below this share of the filters' power are not made. */
    private static final double LEAST_SIZE = 1e-3;

    private static final int FEWEST_TAPS = 256;

    private final Filters given;
    /** As [source][lag]: the given taps' power, smoothed, over all microphones. */
    private final float[][] envelopes;

    private final ModalStep step;
    private final boolean tonal;
    private Filters current;
    private boolean needless;

    /** Puts the filters of {@code step}, which are the {@code given} ones, in doubt until {@link #finish}. */
    public FilterCorrection(Filters given, ModalStep step, boolean tonal) {
        this.tonal = tonal;
        this.given = given;
        this.step = step;
        current = given;
        step.distrustFilters(DOUBT);
        envelopes = new float[given.sourceCount()][given.length()];
        for (int n = 0; n < envelopes.length; n++) {
            double[] sums = new double[given.length() + 1];
            for (int lag = 0; lag < given.length(); lag++) {
                sums[lag + 1] = sums[lag];
                for (int m = 0; m < given.microphoneCount(); m++) {
                    sums[lag + 1] += given.taps(m, n)[lag] * given.taps(m, n)[lag];
                }
            }
            int reach = (int) Math.ceil(SMOOTHING * given.sampleRate());
            for (int lag = 0; lag < given.length(); lag++) {
                double sum = sums[Math.min(given.length(), lag + reach)] - sums[Math.max(0, lag - reach)];
                envelopes[n][lag] = (float) (sum / (2 * reach * given.microphoneCount()));
            }
        }
    }

    /**
     * One microphone cannot tell a filter from its source, nor a short block an echo from chance. With a microphone
     * for each source the misfit is ruled by the weakest modes and the edges, and corrections harm as often as they help.
     */
    public static boolean isPossible(Filters filters, int length) {
        return filters.microphoneCount() > 1
                && filters.microphoneCount() < filters.sourceCount()
                && filters.length() >= FEWEST_TAPS
                && length > 4 * filters.length();
    }

    @Override
    public void update(Iterate iterate, Schedule schedule, int iteration) {
        // As many lags again as the filters have show what chance gives.
        float[][][] changes = step.filterChanges(iterate, schedule, iteration, 2 * given.length());
        needless = !hasCorrected() && !isNeeded(changes, (double) step.excerpt().length() / given.sampleRate());
        if (needless) {
            finish();
        } else {
            resume();
            current = apply(changes);
            step.setFilters(current);
        }
        step.project(iterate, schedule, iteration);
    }

    /** Returns whether the first update found the filters right. */
    public boolean isNeedless() {
        return needless;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean hasCorrected() {
        return current != given;
    }

    /** Takes the filters as wrong, for more updates. */
    public void resume() {
        step.distrustFilters(DISTRUST);
    }

    /** Trusts the filters as they now are. */
    public void finish() {
        step.distrustFilters(0);
    }

    /** Returns whether the changes, where the filters are strong, are too large for chance in a block this long. */
    private boolean isNeeded(float[][][] changes, double seconds) {
        double anywhere = 0, echoes = 0, size = 0;
        float[] powers = new float[given.length()];
        for (int n = 0; n < changes.length; n++) {
            float[] envelope = envelopes[n], late = envelope.clone();
            Arrays.fill(late, 0, echoesStart(envelope), 0);
            double chance = chance(changes[n]);
            for (float[] change : changes[n]) {
                Rows.product(powers, change, change);
                anywhere += Rows.dot(powers, envelope) / Rows.sum(envelope) / chance;
                echoes += Rows.dot(powers, late) / (Rows.sum(late) + Float.MIN_NORMAL) / chance;
                size += Rows.dot(powers, envelope) / Rows.dot(envelope, envelope);
            }
        }
        int paths = changes.length * given.microphoneCount();
        return size / paths > LEAST_SIZE
                && (anywhere / paths > Math.max(BY_CHANCE, PER_SECOND * seconds)
                        || (!tonal && echoes / paths > LATE_BY_CHANCE + LATE_PER_SECOND * seconds));
    }

    private int echoesStart(float[] envelope) {
        int peak = 0;
        for (int lag = 1; lag < envelope.length; lag++) {
            peak = envelope[lag] > envelope[peak] ? lag : peak;
        }
        return Math.min(envelope.length, peak + (int) (DIRECT_SECONDS * given.sampleRate()));
    }

    private double chance(float[][] changes) {
        double sum = Double.MIN_NORMAL;
        for (float[] change : changes) {
            sum += Rows.dot(change, change, given.length(), change.length);
        }
        return sum / (changes.length * given.length());
    }

    private Filters apply(float[][][] changes) {
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < changes.length; n++) {
            Audio response = current.response(n).read(0, given.length());
            double chance = chance(changes[n]);
            for (int m = 0; m < changes[n].length; m++) {
                float[] taps = response.channel(m);
                for (int lag = 0; lag < taps.length; lag++) {
                    double likely = LIKELY_ERROR * envelopes[n][lag];
                    double back = ANCHOR * (given.taps(m, n)[lag] - taps[lag]);
                    taps[lag] += (float) ((likely * changes[n][m][lag] + chance * back) / (likely + chance));
                }
            }
            responses.add(response);
        }
        return Filters.of(given.names(), responses);
    }
}
