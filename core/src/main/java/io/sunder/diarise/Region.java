package io.sunder.diarise;

import io.sunder.spatial.Signature;
import java.util.List;
import java.util.function.Function;

/**
 * A passage of some seconds, and how alike the places of its segments are.
 *
 * @param seconds how much of it tells anything
 * @param shortLag of segments that are a fraction of a second apart: about 0.6 in turn, and 0.2 when all speak at once
 * @param longLag of those that are seconds apart; only in turn is that much less
 */
public record Region(Timeline.Span when, double seconds, Mean shortLag, Mean longLag) {
    private static final double SHORT_LAG_SECONDS = 0.7;
    private static final double LONG_LAG_SECONDS = 2;

    /** One distant pair in this many is enough for a mean. */
    private static final int SAMPLED = 3;

    /** Above this similarity at short lags, sources take turns. In a few seconds, chance takes those at once further. */
    private static final double IN_TURN = 0.42;

    private static final double IN_TURN_IF_BRIEF = 0.55;
    private static final double BRIEF_SECONDS = 15;

    /** Noise, overlap and walking lower it to this, but leave it this far above that at long lags. */
    private static final double IN_TURN_IN_NOISE = 0.25;

    private static final double ABOVE_CHANCE = 0.12;

    /** A weighted mean, which adds up over regions. */
    public record Mean(double sum, double weight) {
        Mean plus(Mean other) {
            return new Mean(sum + other.sum, weight + other.weight);
        }
    }

    static Region of(Timeline.Span when, List<Segment> segments) {
        return new Region(
                when,
                segments.size() * Segment.SECONDS,
                similarity(segments, 1, 1.5 * Segment.SECONDS, SHORT_LAG_SECONDS),
                similarity(segments, SAMPLED, LONG_LAG_SECONDS, Double.POSITIVE_INFINITY));
    }

    private static Mean similarity(List<Segment> segments, int stride, double leastLag, double mostLag) {
        double products = 0, pairs = 0;
        for (int i = 0; i < segments.size(); i++) {
            Signature earlier = segments.get(i).signature();
            float[] row = new float[earlier.bins()];
            for (int j = i + 1; j < segments.size(); j += stride) {
                double lag = segments.get(j).start() - segments.get(i).start();
                if (lag > leastLag && lag < mostLag) {
                    products += earlier.product(segments.get(j).signature(), row);
                    pairs += earlier.pairs(segments.get(j).signature(), row);
                }
            }
        }
        return new Mean(products, pairs);
    }

    public static double mean(List<Region> regions, Function<Region, Mean> which) {
        Mean all = regions.stream().map(which).reduce(new Mean(0, 1), Mean::plus);
        return all.sum / all.weight;
    }

    public static boolean takesTurns(List<Region> regions) {
        double soon = mean(regions, Region::shortLag);
        boolean brief = regions.stream().mapToDouble(Region::seconds).sum() < BRIEF_SECONDS;
        return soon > (brief ? IN_TURN_IF_BRIEF : IN_TURN)
                || (soon > IN_TURN_IN_NOISE && soon - mean(regions, Region::longLag) > ABOVE_CHANCE);
    }
}
