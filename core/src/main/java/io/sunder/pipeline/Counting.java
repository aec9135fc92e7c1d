package io.sunder.pipeline;

import io.sunder.audio.Cue;
import io.sunder.audio.Recording;
import io.sunder.diarise.Count;
import io.sunder.diarise.Diarisation;
import io.sunder.diarise.PlaceSearch;
import io.sunder.diarise.Region;
import io.sunder.exact.SourceCounter;
import io.sunder.exec.Job;
import java.util.Arrays;
import java.util.Optional;

/** A count of sources, with a confidence from 0 to 1. Each way to get one tells the listener how sure it is. */
public record Counting(int sources, double confidence) {
    /** The faintest of this many places is nearly always an echo, and shows what echoes can do. */
    private static final int PLACES = 7;

    public static Counting of(Recording mixture, Job job) {
        return of(new Learning(mixture, Cue.none()), job);
    }

    static Counting of(Learning learning, Job job) {
        Optional<Diarisation> found = learning.diarisation(job);
        Optional<Count> inTurn = found.filter(
                        one -> one.takesTurns() && !one.talkers().isEmpty())
                .map(Diarisation::count);
        if (found.isEmpty()
                || (inTurn.isEmpty() && learning.blind(job.stage(1, 1)).countsAlone())) {
            SourceCounter places = learning.blind(job.stage(1, 1)).count();
            places.report(job.listener());
            return new Counting(places.count(), places.confidence());
        }
        Count talkers = inTurn.orElseGet(() -> withDelays(learning, found.get(), job.stage(1, 1)));
        talkers.report(job.listener());
        return new Counting(talkers.likeliest(), talkers.confidence());
    }

    /**
     * Sources that sound at once blur each other's signatures, so there the delays have a say. The coefficients of both
     * parts of the log odds are the likeliest for the counts of 551 of the lab's random scenes.
     */
    private static Count withDelays(Learning learning, Diarisation diarisation, Job job) {
        Optional<PlaceSearch> found = learning.blind(job).places(job);
        double similarity = Region.mean(diarisation.regions(), Region::shortLag);
        Optional<double[]> places = learning.blind(job).evidence(PLACES);
        boolean array = learning.mixture.channelCount() > 2;
        return Count.ofOdds(
                PlaceSearch.MOST_PLACES,
                count -> odds(found.map(search -> search.odds(count)).orElse(0.0), count, similarity)
                        + places.map(evidence -> odds(evidence, count, array)).orElse(0.9));
    }

    private static double odds(double bySignatures, int count, double shortLagSimilarity) {
        return 0.7 * Math.max(-6, Math.min(6, bySignatures)) + (count == 2 ? 4.9 - 12 * shortLagSimilarity : 0);
    }

    /** A place counts by its evidence beside that of echoes, and by the gap after it. Across an array echoes seldom agree. */
    private static double odds(double[] evidence, int count, boolean array) {
        double[] logs =
                Arrays.stream(evidence).map(value -> Math.log(value + 0.3)).toArray();
        double before = logs[Math.max(0, Math.min(PLACES - 1, count - 2))];
        double own = logs[Math.min(PLACES - 1, count - 1)], next = logs[Math.min(PLACES - 1, count)];
        double gaps = Math.max(0, own - next) - Math.max(0, before - own);
        return (array ? 1 : -1.5) + 0.73 * own - 1.1 * logs[PLACES - 1] + 0.44 * gaps;
    }
}
