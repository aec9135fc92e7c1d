package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/**
 * Finds the walls' loss by measuring the responses that it gives, since Sabine's and Eyring's formulas miss a shoebox
 * by tens of percent. It rescales the loss by the error until the mean RT60 is within 1%, which takes two or three
 * renderings. Very dry rooms have so few reflections that RT60 jumps about; for those it scans a range of losses.
 */
final class Absorption {
    private static final double TOLERANCE = 0.01;
    private static final int STEPS = 6;
    private static final int SCAN = 24;
    /** The mean of |x| + |y| + |z| over unit vectors is 1.5; the slower directions weigh more as time goes on. */
    private static final double PATH_FACTOR = 1.42;

    private final double rt60;
    private final DoubleFunction<List<Audio>> render;
    private List<Audio> best = List.of();
    private double bestLoss;
    private double bestError = Double.POSITIVE_INFINITY;

    private Absorption(double rt60, DoubleFunction<List<Audio>> render) {
        this.rt60 = rt60;
        this.render = render;
    }

    /** Walls that take {@code loss} nepers a metre, and the responses that they give. */
    record Walls(double loss, List<Audio> responses) {}

    /** Returns the walls nearest to {@code rt60}; {@code render} takes a loss in nepers a metre. */
    static Walls fit(double rt60, DoubleFunction<List<Audio>> render) {
        Absorption search = new Absorption(rt60, render);
        double guess = Math.log(1000) / (PATH_FACTOR * Shoebox.SPEED_OF_SOUND * rt60);
        double loss = guess;
        for (int step = 0; step < STEPS && search.bestError > TOLERANCE; step++) {
            loss *= Math.max(0.5, Math.min(2, search.ratio(loss)));
        }
        for (int step = 0; step <= SCAN && search.bestError > 3 * TOLERANCE; step++) {
            search.ratio(guess * Math.pow(2, 3.0 * step / SCAN - 1.5));
        }
        if (search.bestError > 0.1) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "No walls give this room an RT60 of %s s (the nearest is %.3f s), as too few reflections arrive in"
                            + " that time; lengthen it, shrink the room, or give 0 for none.",
                    rt60,
                    measure(search.best)));
        }
        return new Walls(search.bestLoss, search.best);
    }

    /** Returns the mean RT60 of the responses, or infinity if one decays too slowly to be measured. */
    private static double measure(List<Audio> responses) {
        return responses.stream()
                .mapToDouble(response -> Reverberation.rt60(response).orElse(Double.POSITIVE_INFINITY))
                .average()
                .orElseThrow();
    }

    private double ratio(double loss) {
        List<Audio> responses = render.apply(loss);
        double ratio = measure(responses) / rt60;
        if (best.isEmpty() || Math.abs(ratio - 1) < bestError) {
            best = responses;
            bestLoss = loss;
            bestError = Math.abs(ratio - 1);
        }
        return ratio;
    }
}
