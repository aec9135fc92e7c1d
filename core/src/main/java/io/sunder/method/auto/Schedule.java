package io.sunder.method.auto;

import io.sunder.method.Settings;

/**
 * What each effort spends.
 *
 * @param stretches a run is made for each of these factors on the windows, and the results are averaged
 * @param repairRounds how often filters that need it are corrected
 */
@SuppressWarnings("ArrayRecordComponent")
record Schedule(int iterations, double[] stretches, int repairRounds) {
    static final double LONGEST_STRETCH = 1.45;

    static Schedule of(Settings settings) {
        return switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
            case FAST -> new Schedule(settings.get(Settings.ITERATIONS, 12), new double[] {1}, 0);
            case NORMAL -> new Schedule(settings.get(Settings.ITERATIONS, 22), new double[] {1}, 12);
            case BEST ->
                new Schedule(settings.get(Settings.ITERATIONS, 64), new double[] {1, 0.72, LONGEST_STRETCH}, 24);
        };
    }
}
