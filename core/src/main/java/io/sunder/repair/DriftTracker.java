package io.sunder.repair;

import static io.sunder.repair.Coherence.RATE;

import io.sunder.dsp.Clock;
import io.sunder.dsp.DoubleFft;
import io.sunder.dsp.Interpolator;
import io.sunder.exec.Job;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows a recorder's clock from a moment that it shares with the reference to both ends, by the drift of their coherence
 * (Gburrek, Schmalenstroeer and Haeb-Umbach, 2022). A change of talker changes the delay too, so a segment is compared only
 * with those that have its signature. Some of those lie far back, so that errors do not add up over hours.
 */
final class DriftTracker {
    private static final int SEGMENT = 16_384;
    /** Bounds time and memory, whatever the length. */
    private static final int MOST_SEGMENTS = 800;

    private static final int FIRST_SEGMENTS = 24;
    private static final int REMEMBERED = 28;
    private static final int RECENT = 3;
    /** Signatures that are unrelated correlate by about 0.04. */
    private static final double ALIKE = 0.2;
    /** A delay that is less of a signature may be chance. */
    private static final double DIRECT = 0.13;
    /** Pairs this much less alike than either's best are probably of two talkers. */
    private static final double RIVAL = 0.75;
    /** How far from the forecast a match may lie, in samples; while there is none, the doubt in the drift widens it. */
    private static final double GATE = 3;

    private static final double DOUBT = 5e-6;
    /** The shares of a forecast's error that correct the offset, and over one step the drift. */
    private static final double OFFSET_GAIN = 0.4, DRIFT_GAIN = 0.02;

    private static final class Segment {
        final double time;
        /** The offset at which the other recorder was read. */
        final double offset;

        final Coherence coherence;
        /** How far the true offset is thought to lie beyond that. */
        double error;

        double bestLikeness;

        Segment(double time, double offset, Coherence coherence) {
            this.time = time;
            this.offset = offset;
            this.coherence = coherence;
        }
    }

    private record Pair(Segment earlier, Segment later, Gcc.Peak peak) {}

    private final Interpolator reference;
    private final Interpolator other;
    private final List<Segment> segments = new ArrayList<>();
    private final List<Pair> pairs = new ArrayList<>();

    private DriftTracker(Interpolator reference, Interpolator other) {
        this.reference = reference;
        this.other = other;
    }

    /**
     * Returns the other's clock: one without drift if none shows. Sound leaves its offset open by the time that it takes
     * between the microphones, so the talkers' delays are centred on zero.
     *
     * @param apart whether the recorders are known to be two
     */
    static Clock track(Interpolator reference, Interpolator other, OffsetSearch.Match anchor, boolean apart, Job job) {
        DriftTracker tracker = new DriftTracker(reference, other);
        double from = Math.max(0, -anchor.offset()),
                to = Math.min(reference.seconds(), other.seconds() - anchor.offset());
        Clock first = Clock.drifting(anchor.time(), anchor.offset(), tracker.firstDrift(anchor, from, to));
        long step = Math.max(SEGMENT / 2, Math.min(SEGMENT, (long) ((to - from) * RATE / 60)));
        step = Math.max(step, (long) ((to - from) * RATE / MOST_SEGMENTS));
        long start = (long) (anchor.time() * RATE) - SEGMENT / 2;
        List<Segment> remembered = new ArrayList<>();
        tracker.follow(first, start, step, remembered, job);
        tracker.follow(first, start - step, -step, remembered, job);
        return tracker.centred(ClockFit.of(tracker.differences(), from, to, apart), anchor);
    }

    private Segment segment(Clock clock, long start, int length) {
        double time = (start + length / 2.0) / RATE;
        return new Segment(
                time,
                clock.offset(time),
                new Coherence(
                        reference.read(Clock.SAME, start, length)[0],
                        other.read(clock, start, length)[0],
                        Math.min(reference.sourceRate(), other.sourceRate())));
    }

    /** Returns the steady drift under which the segments around the anchor are most alike. */
    private double firstDrift(OffsetSearch.Match anchor, double from, double to) {
        double span = Math.min(to - from, 16), begin = Math.max(from, Math.min(to - span, anchor.time() - span / 2));
        int length = SEGMENT / 2, count = (int) Math.min(FIRST_SEGMENTS, span * RATE / length), fine = 2;
        int reach = (int) (OffsetSearch.MOST_DRIFT * span * RATE * fine);
        double[] scores = new double[2 * reach + 1];
        DoubleFft fft = new DoubleFft(fine * Coherence.SIZE);
        List<Segment> around = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            Segment later = segment(Clock.shifted(anchor.offset()), (long) ((begin + span * k / count) * RATE), length);
            for (Segment earlier : around) {
                double[] likeness = Gcc.correlation(fft, earlier.coherence.against(later.coherence));
                for (int trial = -reach; trial <= reach; trial++) {
                    double value = likeness[
                            Math.floorMod(Math.round(trial * (later.time - earlier.time) / span), likeness.length)];
                    scores[trial + reach] += value > 0 ? value * value * value : 0;
                }
            }
            around.add(later);
        }
        int best = Vectors.peak(scores, scores.length);
        return scores[best] > 0 ? (best - reach) / (span * RATE * fine) : 0;
    }

    private void follow(Clock first, long start, long step, List<Segment> remembered, Job job) {
        Clock clock = first;
        double lastMatch = (double) start / RATE;
        for (long at = start; at >= 0 && at + SEGMENT <= reference.seconds() * RATE; at += step) {
            double own = (double) at / RATE + clock.offset((double) at / RATE);
            if (own < 0 || own + (double) SEGMENT / RATE > other.seconds()) {
                continue;
            }
            Segment next = segment(clock, at, SEGMENT);
            double gap = Math.max(Math.abs(next.time - lastMatch), Math.abs((double) step / RATE));
            double error = compare(next, remembered, Math.min(GATE + DOUBT * gap * RATE, Coherence.SIZE / 8.0));
            if (!Double.isNaN(error)) {
                // After a long gap, the error is the clock's rather than the measurement's.
                next.error = Math.min(1, OFFSET_GAIN + DOUBT * gap * RATE / GATE) * error;
                double drift = clock.drift() + DRIFT_GAIN * error / Math.copySign(gap, (double) step);
                clock = Clock.drifting(next.time, next.offset + next.error, drift);
                lastMatch = next.time;
            }
            segments.add(next);
            remember(next, remembered);
            job.reached(0);
        }
    }

    /** Keeps the pairs that match, and returns by how many seconds they say that the segment was misread, or NaN. */
    private double compare(Segment next, List<Segment> remembered, double gate) {
        double sum = 0, weights = 0;
        for (Segment earlier : remembered) {
            double expected = -earlier.error * RATE;
            Gcc.Peak peak = earlier.coherence.change(next.coherence, expected, gate);
            if (peak.height() > ALIKE && Math.abs(peak.lag() - expected) < gate) {
                double weight = Math.pow(peak.height(), 8);
                sum += weight * (peak.lag() - expected) / RATE;
                weights += weight;
                // Segments that overlap are alike by their very sound.
                if (Math.abs(next.time - earlier.time) * RATE > SEGMENT - 1) {
                    pairs.add(new Pair(earlier, next, peak));
                    next.bestLikeness = Math.max(next.bestLikeness, peak.height());
                    earlier.bestLikeness = Math.max(earlier.bestLikeness, peak.height());
                }
            }
        }
        return sum / weights;
    }

    /** Keeps the latest segments, and of the others some that are coherent and spread over all that has passed. */
    private static void remember(Segment next, List<Segment> remembered) {
        remembered.add(next);
        if (remembered.size() > REMEMBERED) {
            Segment dropped = next;
            double least = Double.POSITIVE_INFINITY;
            for (Segment candidate : remembered.subList(0, remembered.size() - RECENT)) {
                double apart = Double.POSITIVE_INFINITY;
                for (Segment neighbour : remembered) {
                    apart = neighbour.equals(candidate)
                            ? apart
                            : Math.min(apart, Math.abs(neighbour.time - candidate.time));
                }
                double worth = apart * Math.pow(candidate.coherence.meanSquare(), 3);
                dropped = worth < least ? candidate : dropped;
                least = Math.min(least, worth);
            }
            remembered.remove(dropped);
        }
    }

    private List<ClockFit.Difference> differences() {
        List<ClockFit.Difference> differences = new ArrayList<>();
        for (Pair pair : pairs) {
            double likeness = pair.peak.height(), squared = Math.min(0.98, likeness * likeness);
            if (likeness > RIVAL * Math.max(pair.earlier.bestLikeness, pair.later.bestLikeness)) {
                double gained = pair.later.offset - pair.earlier.offset + pair.peak.lag() / RATE;
                differences.add(
                        new ClockFit.Difference(pair.earlier.time, pair.later.time, gained, squared / (1 - squared)));
            }
        }
        return differences;
    }

    private Clock centred(Clock shape, OffsetSearch.Match anchor) {
        double[] offsets = segments.stream()
                .mapToDouble(segment -> {
                    Gcc.Peak delay = segment.coherence.delay();
                    return delay.height() > DIRECT
                            ? segment.offset + delay.lag() / RATE - shape.offset(segment.time)
                            : Double.NaN;
                })
                .filter(offset -> !Double.isNaN(offset))
                .sorted()
                .toArray();
        return shape.plus(offsets.length > 0 ? Gcc.midrange(offsets) : anchor.offset() - shape.offset(anchor.time()));
    }
}
