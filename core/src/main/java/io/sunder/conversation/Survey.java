package io.sunder.conversation;

import io.sunder.audio.Recording;
import io.sunder.conversation.Segmenter.Segment;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.repair.DcOffset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A first look at a recording: whether its sources take turns, how many there are, and when each is alone. */
public final class Survey {
    /** With more channels, a talker's covariances have too many entries for the points that there are. */
    private static final int MOST_CHANNELS = 16;
    /** More add cost to the search, and nothing to its result. */
    private static final int SEARCHED_CHANNELS = 4;

    private static final double LEAST_SECONDS = 2;
    private static final int LEAST_SEGMENTS = 8;
    private static final int LOWEST_RATE = 4000;
    /** The search costs the square of the stretch that it looks at. */
    private static final double STRETCH_SECONDS = 45;

    private static final double MOST_SAMPLES = 2e7;
    /** Above this {@link Segmenter#steadiness}, sources take turns. */
    private static final double STEADY = 0.42;
    /** Noise lowers it to this, but leaves it this far above {@link Segmenter#chance}. */
    private static final double STEADY_IN_NOISE = 0.35;

    private static final double ABOVE_CHANCE = 0.21;
    /** Less unlabelled sound than this many seconds is what any labels miss. */
    static final double UNLABELLED_SECONDS = 2;

    private final Recording recording;
    private final Excerpts sample;
    private final float gain;
    private final Segmenter segmenter;
    private final List<Segment> segments;
    private final double steadiness;
    private final boolean takesTurns;
    private @Nullable Talkers talkers;

    private Survey(Recording recording, Excerpts sample, float gain, Job job) {
        this.recording = recording;
        this.sample = sample;
        this.gain = gain;
        segmenter = new Segmenter(searched(sample.samples()), recording.sampleRate(), job.workers());
        segments = segmenter.ofSample(job.workers());
        steadiness = Segmenter.steadiness(segments);
        takesTurns = steadiness > STEADY
                || (steadiness > STEADY_IN_NOISE && steadiness - Segmenter.chance(segments) > ABOVE_CHANCE);
    }

    /** Looks at a sample of the recording; returns nothing if it has too few or too many channels, or too little sound. */
    public static Optional<Survey> of(Recording recording, Job job) {
        if (!suits(recording)) {
            return Optional.empty();
        }
        Excerpts sample = Excerpts.spread(recording, stretchSeconds(recording));
        float gain = (float) (1 / sample.level());
        if (!(gain > 0 && Float.isFinite(gain))) {
            return Optional.empty();
        }
        return Optional.of(new Survey(recording, sample, gain, job))
                .filter(survey -> survey.segments.size() >= LEAST_SEGMENTS);
    }

    static boolean suits(Recording recording) {
        int channels = recording.channelCount();
        return channels >= 2
                && channels <= MOST_CHANNELS
                && recording.seconds() >= LEAST_SECONDS
                && recording.sampleRate() >= LOWEST_RATE;
    }

    private static double stretchSeconds(Recording recording) {
        return Math.min(STRETCH_SECONDS, MOST_SAMPLES / recording.channelCount() / recording.sampleRate());
    }

    private float[][] searched(float[][] channels) {
        float[][] some = new float[Math.min(channels.length, SEARCHED_CHANNELS)][channels[0].length];
        for (int i = 0; i < some.length; i++) {
            Rows.scaled(some[i], gain, channels[i * channels.length / some.length]);
        }
        DcOffset.remove(some);
        return some;
    }

    Recording recording() {
        return recording;
    }

    /** Returns the factor that brings the recording's level near 1. */
    float gain() {
        return gain;
    }

    /** Returns the {@link Segmenter#steadiness} of the recording. */
    public double steadiness() {
        return steadiness;
    }

    /** Tells whether one source mostly sounds alone for a while, rather than all at once. */
    public boolean takesTurns() {
        return takesTurns;
    }

    /** Tells whether the sources also take turns where labels say nothing, as they do not after a sound check. */
    boolean takesTurnsBeyond(Guide guide) {
        List<Segment> rest = segments.stream()
                .filter(segment -> !guide.isLabelled(sample.timeInRecording(segment.start() + Segmenter.SECONDS / 2)))
                .toList();
        return rest.size() * Segmenter.SECONDS < UNLABELLED_SECONDS || Segmenter.steadiness(rest) > STEADY;
    }

    /** Searches the whole recording, once. */
    public Talkers talkers(Job job) {
        talkers = talkers == null ? search(job) : talkers;
        return talkers;
    }

    private Talkers search(Job job) {
        double seconds = stretchSeconds(recording);
        if (recording.seconds() <= seconds) {
            return TalkerSearch.within(segments, takesTurns, job.workers());
        }
        TalkerSearch search = new TalkerSearch();
        long stretches = (long) Math.ceil(recording.seconds() / seconds);
        int length = (int) (recording.frames() / stretches);
        for (long i = 0; i < stretches; i++) {
            float[][] channels = searched(recording.read(i * length, length).channels());
            List<Segment> own = segmenter.of(channels, (double) (i * length) / recording.sampleRate(), job.workers());
            Talkers found = TalkerSearch.within(own, takesTurns, job.workers());
            search.add(found.candidates(found.likeliest()));
            job.reached((i + 1.0) / stretches);
        }
        return search.overall(takesTurns);
    }
}
