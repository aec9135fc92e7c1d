package io.sunder.conversation;

import io.sunder.audio.Listener;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The talkers that a search found, and how likely each count of them is. */
public final class Talkers {
    /** A count is called sure from this chance up. */
    private static final double SURE = 0.9;

    /** The candidates that were left at each stage of the search, the most first. */
    private final List<List<Candidate>> stages;
    /** The log odds of each count against one fewer, and its chance: of 1 talker, 2 and so on. */
    private final double[] odds;

    private final double[] chances;

    Talkers(List<List<Candidate>> stages, double[] odds) {
        this.stages = stages;
        this.odds = odds;
        double[] weights = new double[odds.length];
        weights[0] = 1;
        for (int k = 1; k < weights.length; k++) {
            weights[k] = weights[k - 1] * Math.exp(odds[k]);
        }
        double sum = Arrays.stream(weights).sum();
        chances = Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    /** Returns the log odds of {@code count} talkers against one fewer. */
    public double odds(int count) {
        return odds[count - 1];
    }

    /** Returns these talkers with other {@link #odds}, for each count. */
    public Talkers withOdds(IntToDoubleFunction byCount) {
        return new Talkers(
                stages,
                IntStream.rangeClosed(1, odds.length).mapToDouble(byCount).toArray());
    }

    /** Returns the likeliest {@code count} talkers, or fewer if no more were found. */
    List<Candidate> candidates(int count) {
        return stages.stream()
                .filter(stage -> stage.size() <= count)
                .findFirst()
                .orElse(List.of());
    }

    /** Returns for each of up to {@code count} talkers whether it dominates at a time in seconds. */
    public List<DoublePredicate> dominance(int count) {
        return Guide.of(candidates(count)).seeds().stream()
                .<DoublePredicate>map(seeds -> seeds::contains)
                .toList();
    }

    /** Returns the likeliest count, which is at least 1. */
    public int likeliest() {
        return 1 + TalkerSearch.indexOf(chances, Comparator.naturalOrder());
    }

    /** Returns from 0 to 1 how sure the likeliest count is; from 0.5 up it is called so. */
    public double confidence() {
        double chance = chances[likeliest() - 1];
        return chance * (1 - SURE) / (chance * (1 - SURE) + (1 - chance) * SURE);
    }

    /** Tells the listener the count, and any doubt about it. */
    public void report(Listener listener) {
        boolean sure = confidence() >= 0.5;
        listener.chose(
                "sources",
                Integer.toString(likeliest()),
                String.format(Locale.ROOT, "%s, with a confidence of %.2f", sure ? "sure" : "unsure", confidence()));
        if (!sure) {
            double[] others = chances.clone();
            others[likeliest() - 1] = 0;
            listener.warn("There may be " + (1 + TalkerSearch.indexOf(others, Comparator.naturalOrder()))
                    + " sources rather than " + likeliest() + "; give their number if you know it.");
        }
    }

    /** Warns if there are surely more or fewer talkers than the {@code count} that was given. */
    public void check(int count, Listener listener) {
        double more = Arrays.stream(chances).skip(count).sum(),
                fewer = Arrays.stream(chances).limit(count - 1L).sum();
        if (more > SURE) {
            listener.warn("Sound comes from more than " + count + (count == 1 ? " place" : " places")
                    + ", so tracks may hold several sources; check their number, and that they stay in place.");
        } else if (fewer > SURE) {
            listener.warn("Only " + likeliest() + " of the " + count + " sources can be located clearly, so some tracks"
                    + " may be empty or share a source; check their number, and that they are apart.");
        }
    }
}
