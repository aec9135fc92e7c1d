package io.sunder.conversation;

import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings.Effort;
import io.sunder.repair.DcOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The talkers of a recording in which they take turns, move a little and sit in noise: spatial covariances rather than
 * filters. They are learnt from passages all through the recording, and each block adapts them to where the heads are
 * then. Threads share it.
 */
public final class Conversation {
    private static final double LONGEST_WHOLE_SECONDS = 60;
    private static final double LONGEST_BLOCK_SECONDS = 40;
    private static final double SHORTEST_BLOCK_SECONDS = 8;
    /** The memory of a recording that is taken whole, by {@link #bytes}; a block has half. */
    private static final double WHOLE_BYTES = 6e8;

    /** A shorter recording has too few long windows to tell several talkers apart. */
    private static final double LEAST_SECONDS = 5;
    /** Labels in which a talker is alone for less than this many seconds cannot start its model. */
    private static final double LEAST_ALONE_SECONDS = 0.7;
    /** Labels that are alone for less of their time than this are of sources that sound all at once. */
    private static final double LEAST_ALONE_SHARE = 0.25;
    /** Talkers who sound together for more of the time than this do not take turns after all. */
    private static final double MOST_OVERLAP = 0.6;
    /** A talker this far below the loudest in power, 50 dB, was labelled in a pause. */
    private static final double PAUSE = 1e-5;

    private final int rate;
    private final int channels;
    private final float gain;
    private final Guide guide;
    private final Effort effort;
    private final Resolutions resolutions;
    private final Voices voices;
    /** The talkers in the order of their tracks. */
    private final int[] order;
    /** [talker][channel]. */
    private final double[][] energies;
    /** [talker][channel][sample] if learning took the whole recording, or else no talkers. */
    private final float[][][] learnt;

    private final double overlap;

    private Conversation(Survey survey, Guide guide, boolean named, Effort effort, Job job) {
        Recording recording = survey.recording();
        this.guide = guide;
        this.effort = effort;
        rate = recording.sampleRate();
        channels = recording.channelCount();
        gain = survey.gain();
        resolutions = Resolutions.at(rate);
        double affordable = Math.min(LONGEST_WHOLE_SECONDS, WHOLE_BYTES / bytes(rate));
        boolean whole = recording.seconds() <= affordable;
        Excerpts digest = whole ? Excerpts.spread(recording, affordable) : guide.digest(recording, 0.7 * affordable);
        BlockAnalysis analysis = analyse(digest.samples(), digest::timeInRecording, Voices.unknown(talkers()), job);
        voices = analysis.voices();
        overlap = analysis.overlap();
        order = named ? IntStream.range(0, talkers()).toArray() : Sides.order(voices.shapes());
        float[][][] images = inOrder(analysis.images());
        energies = new double[talkers()][channels];
        for (int n = 0; n < images.length; n++) {
            float[][] image = images[n];
            Arrays.setAll(energies[n], m -> Rows.dot(image[m], image[m]));
        }
        learnt = whole ? images : new float[0][][];
    }

    /** Learns the talkers that a search found, if it found {@code count} who take turns. Tracks go from left to right. */
    public static Optional<Conversation> of(Survey survey, int count, Effort effort, Job job) {
        List<Candidate> talkers = survey.talkers(job.stage(0, 0)).candidates(count);
        return talkers.size() == count && isLongEnough(survey, count)
                ? Optional.of(new Conversation(survey, Guide.of(talkers), false, effort, job))
                        .filter(found -> found.overlap < MOST_OVERLAP)
                : Optional.empty();
    }

    /** Learns labelled talkers, if they take turns and each is heard alone for long enough. */
    public static Optional<Conversation> of(Survey survey, Solos solos, Effort effort, Job job) {
        Guide guide = Guide.of(solos);
        double alone = guide.seeds().stream().mapToDouble(Timeline::seconds).sum();
        double all = guide.labels().stream().mapToDouble(Timeline::seconds).sum();
        if (guide.seeds().stream()
                        .anyMatch(own -> own.seconds() < LEAST_ALONE_SECONDS
                                || own.after(LEAST_ALONE_SECONDS)
                                        > survey.recording().seconds())
                || !isLongEnough(survey, guide.talkers())
                || alone < LEAST_ALONE_SHARE * all
                || !survey.takesTurnsBeyond(guide)) {
            return Optional.empty();
        }
        return Optional.of(new Conversation(survey, guide, true, effort, job))
                .filter(found -> found.allSound() && found.overlap < MOST_OVERLAP);
    }

    private static boolean isLongEnough(Survey survey, int talkers) {
        return talkers == 1 || survey.recording().seconds() >= LEAST_SECONDS;
    }

    private boolean allSound() {
        var range = Arrays.stream(energies)
                .mapToDouble(own -> Arrays.stream(own).sum())
                .summaryStatistics();
        return range.getMin() > PAUSE * range.getMax();
    }

    public int talkers() {
        return guide.talkers();
    }

    /** Returns a talker's energy at each channel, in the passages that it was learnt from. */
    public double[] energies(int talker) {
        return energies[talker].clone();
    }

    /** Returns the most memory that a block of this many samples takes. */
    public long bytes(int length) {
        double spectra = Math.min(1, 16_000.0 / rate) * 3 * (1 + talkers());
        return (long) (Float.BYTES * (double) channels * length * (talkers() + 5 + spectra));
    }

    /** Returns the samples in a block: all of the recording's, if learning took it whole. */
    public int blockLength() {
        double seconds = Math.min(LONGEST_BLOCK_SECONDS, WHOLE_BYTES / 2 / bytes(rate));
        return learnt.length > 0 ? learnt[0][0].length : (int) (Math.max(SHORTEST_BLOCK_SECONDS, seconds) * rate);
    }

    /**
     * Returns the images, [talker][channel][sample], in a block that starts at sample {@code start}. If learning took the
     * whole recording, that is the one block.
     *
     * @param live the channels whose recorders run
     */
    public float[][][] images(float[][] block, long start, int[] live, Job job) {
        if (learnt.length > 0 && live.length == channels) {
            return learnt;
        }
        float[][][] images = new float[talkers()][channels][];
        if (live.length > 0) {
            float[][] samples =
                    Arrays.stream(live).mapToObj(m -> block[m].clone()).toArray(float[][]::new);
            DoubleUnaryOperator clock = time -> time + (double) start / rate;
            float[][][] found =
                    inOrder(analyse(samples, clock, voices.at(live), job).images());
            for (int n = 0; n < images.length; n++) {
                for (int i = 0; i < live.length; i++) {
                    images[n][live[i]] = found[n][i];
                }
            }
        }
        for (float[][] image : images) {
            Arrays.setAll(image, m -> image[m] == null ? new float[block[0].length] : image[m]);
        }
        return images;
    }

    /** Centres and scales {@code samples} in place. */
    private BlockAnalysis analyse(float[][] samples, DoubleUnaryOperator clock, Voices prior, Job job) {
        DcOffset.remove(samples);
        for (float[] channel : samples) {
            Rows.scaled(channel, gain, channel);
        }
        return new BlockAnalysis(samples, resolutions, guide, clock, prior, effort, job);
    }

    private float[][][] inOrder(float[][][] images) {
        for (float[][] image : images) {
            for (float[] channel : image) {
                Rows.scaled(channel, 1 / gain, channel);
            }
        }
        return Arrays.stream(order).mapToObj(n -> images[n]).toArray(float[][][]::new);
    }
}
