package io.sunder.diarise;

import io.sunder.audio.Listener;
import io.sunder.linalg.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** How likely each number of sources is. */
public final class Count {
    /** A count is called sure from this chance up. */
    private static final double SURE = 0.9;

    /** Of 1 source, of 2 and so on. */
    private final double[] chances;

    /** Takes the logarithms of the chances, up to a constant. */
    public Count(double[] scores) {
        double best = scores[Vectors.indexOfMost(scores)];
        chances = Arrays.stream(scores).map(score -> Math.exp(score - best)).toArray();
        Vectors.scale(chances, 1 / Arrays.stream(chances).sum());
    }

    /** Takes the log odds of each count from 2 to {@code most} against one fewer. */
    public static Count ofOdds(int most, IntToDoubleFunction odds) {
        double[] scores = new double[most];
        for (int k = 1; k < most; k++) {
            scores[k] = scores[k - 1] + odds.applyAsDouble(k + 1);
        }
        return new Count(scores);
    }

    /** Returns the likeliest count, which is at least 1. */
    public int likeliest() {
        return 1 + Vectors.indexOfMost(chances);
    }

    /** Returns the next likeliest. */
    int rival() {
        double[] others = chances.clone();
        others[likeliest() - 1] = -1;
        return 1 + Vectors.indexOfMost(others);
    }

    /** Returns from 0 to 1 how sure the likeliest count is; from 0.5 up it is called so. */
    public double confidence() {
        double chance = chances[likeliest() - 1];
        return chance * (1 - SURE) / (chance * (1 - SURE) + (1 - chance) * SURE);
    }

    public boolean isSure() {
        return confidence() >= 0.5;
    }

    /** Tells the listener the count, and any doubt about it. */
    public void report(Listener listener) {
        listener.chose(
                "sources",
                Integer.toString(likeliest()),
                String.format(
                        Locale.ROOT, "%s, with a confidence of %.2f", isSure() ? "sure" : "unsure", confidence()));
        if (!isSure()) {
            listener.warn(doubt(rival(), likeliest()));
        }
    }

    public static String doubt(int other, int count) {
        return "There may be " + other + (other == 1 ? " source" : " sources") + " rather than " + count
                + "; give their number if you know it.";
    }

    /** Warns if there are surely more or fewer sources than the {@code count} that was given. */
    public void check(int count, Listener listener) {
        if (Arrays.stream(chances).skip(count).sum() > SURE) {
            listener.warn("Sound comes from more than " + count + (count == 1 ? " place" : " places")
                    + ", so tracks may hold several sources; check their number.");
        } else if (Arrays.stream(chances).limit(count - 1L).sum() > SURE) {
            listener.warn("Only " + likeliest() + " of the " + count + " sources can be located clearly, so some tracks"
                    + " may be empty or share a source; check their number, and that they are apart.");
        }
    }
}
