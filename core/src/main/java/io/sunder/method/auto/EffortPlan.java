package io.sunder.method.auto;

import io.sunder.method.Settings;

/**
 * What each effort spends.
 *
 * @param stretches a run is made for each of these factors on the windows, and the results are averaged
 * @param correctionRounds how often filters that need it are corrected
 */
@SuppressWarnings("ArrayRecordComponent")
record EffortPlan(int iterations, double[] stretches, int correctionRounds) {
    static final double LONGEST_STRETCH = 1.45;

    static EffortPlan of(Settings settings) {
        return switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
            case FAST -> new EffortPlan(settings.get(Settings.ITERATIONS, 12), new double[] {1}, 0);
            case NORMAL -> new EffortPlan(settings.get(Settings.ITERATIONS, 22), new double[] {1}, 12);
            case BEST ->
                new EffortPlan(settings.get(Settings.ITERATIONS, 64), new double[] {1, 0.72, LONGEST_STRETCH}, 24);
        };
    }
}
