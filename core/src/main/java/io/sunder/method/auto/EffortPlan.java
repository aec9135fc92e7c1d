package io.sunder.method.auto;

import io.sunder.method.Settings;
import java.util.List;

/**
 * What each effort spends.
 *
 * @param iterations the garrote's, for speech
 * @param tonalIterations the garrote's, if the result will be partly or wholly its own
 * @param stretches in that case a run is made for each of these factors on its windows, and the results are averaged
 * @param correctionRounds how often filters that need it are corrected
 * @param learntIterations the network's, after the garrote's in each run
 * @param restarts how often the network goes on from its result for half as long; all its results are averaged
 */
record EffortPlan(
        int iterations,
        int tonalIterations,
        List<Double> stretches,
        int correctionRounds,
        int learntIterations,
        int restarts) {
    static final double LONGEST_STRETCH = 1.45;

    private static final List<Double> ONCE = List.of(1.0);
    private static final EffortPlan FAST = new EffortPlan(16, 24, ONCE, 0, 2, 0);
    private static final EffortPlan NORMAL = new EffortPlan(16, 64, ONCE, 12, 7, 0);
    private static final EffortPlan BEST = new EffortPlan(32, 64, List.of(1.0, 0.72, LONGEST_STRETCH), 24, 20, 2);

    static EffortPlan of(Settings settings) {
        EffortPlan plan = switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
            case FAST -> FAST;
            case NORMAL -> NORMAL;
            case BEST -> BEST;
        };
        return settings.find(Settings.ITERATIONS).map(plan::withAtMost).orElse(plan);
    }

    private EffortPlan withAtMost(int count) {
        return new EffortPlan(count, count, stretches, correctionRounds, Math.min(count, learntIterations), restarts);
    }
}
