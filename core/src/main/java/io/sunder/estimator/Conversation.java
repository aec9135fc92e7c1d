package io.sunder.estimator;

import io.sunder.audio.Recording;
import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Hearing;
import io.sunder.diarise.Survey;
import io.sunder.diarise.Timeline;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings.Effort;
import io.sunder.mixing.Excerpt;
import io.sunder.spatial.Excerpts;
import io.sunder.spatial.Excerpts.Piece;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Separates the talkers of a {@link Diarisation} by spatial covariances, which tolerate head movement and noise. Each block
 * is analysed together with the nearest speech of whoever says little in it. Threads share it.
 */
public final class Conversation {
    private static final double LONGEST_BLOCK_SECONDS = 60;
    private static final double SHORTEST_BLOCK_SECONDS = 8;

    /** The memory that a block and its context may take, by {@link #bytes}. */
    private static final double MOST_BYTES = 5.5e8;

    /** More channels are filtered in groups: covariances would have too many entries for the points that there are. */
    private static final int GROUP_CHANNELS = 8;

    private final Recording recording;
    private final Hearing hearing;
    private final List<Talker> talkers;
    private final Effort effort;
    private final Resolutions resolutions;

    /** A block's images, [talker][channel][sample], and the turns that they were separated by. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Images(float[][][] samples, List<Timeline> turns) {}

    /** Takes the talkers in the order of their tracks. */
    public Conversation(Survey survey, List<Talker> talkers, Effort effort) {
        recording = survey.recording();
        hearing = survey.hearing();
        this.talkers = talkers;
        this.effort = effort;
        resolutions = Resolutions.at(recording.sampleRate());
    }

    /** Returns the most memory that a block of this many samples takes. */
    public long bytes(int length) {
        int rate = recording.sampleRate(), channels = recording.channelCount();
        // The longer a block is, the more of that speech it holds itself.
        double wanted = Context.SECONDS * rate * talkers.size();
        double context = length < recording.frames() ? Math.max(wanted / 2, wanted - length / 2.0) : 0;
        double spectra = (Math.min(channels, GROUP_CHANNELS) + 1) * (4 + 12 * Math.min(1, 16_000.0 / rate));
        return (long) (Float.BYTES
                * ((double) length * channels * (talkers.size() + 2) + (length + context) * (channels + spectra)));
    }

    /** Returns the samples in a block. */
    public int blockLength() {
        int rate = recording.sampleRate();
        int length = (int) Math.min(recording.frames(), (long) (LONGEST_BLOCK_SECONDS * rate));
        while (length > SHORTEST_BLOCK_SECONDS * rate && bytes(length) > MOST_BYTES) {
            length -= rate;
        }
        return length;
    }

    /**
     * Separates a block that starts at sample {@code start}.
     *
     * @param live the channels that carry sound
     */
    public Images separate(float[][] block, long start, int[] live, Job job) {
        float[][][] images = new float[talkers.size()][block.length][];
        List<Timeline> turns = live.length == 0
                ? Collections.nCopies(talkers.size(), Timeline.EMPTY)
                : separate(new Piece(start, block), live, images, job);
        List<Excerpt.Span> silences = Excerpt.silences(block);
        for (float[][] image : images) {
            Arrays.setAll(image, m -> image[m] == null ? new float[block[0].length] : image[m]);
            for (float[] channel : image) {
                Rows.scaled(channel, 1 / hearing.gain(), channel);
                silences.forEach(silence -> Arrays.fill(channel, silence.start(), silence.end(), 0));
            }
        }
        return new Images(images, turns);
    }

    private List<Timeline> separate(Piece block, int[] live, float[][][] images, Job job) {
        Excerpts sound = new Excerpts(Context.around(block, recording, talkers), recording.sampleRate());
        int offset = sound.offsetOf(block), groups = (live.length + GROUP_CHANNELS - 1) / GROUP_CHANNELS;
        Excerpt.Span kept = new Excerpt.Span(offset, offset + block.length());
        BlockAnalysis analysis = new BlockAnalysis(
                scaled(sound, group(live, 0)),
                resolutions,
                talkers,
                hearing,
                sound::timeInRecording,
                effort,
                job.stage(0, 1.0 / groups));
        for (int g = 0; g < groups; g++) {
            int[] channels = group(live, g);
            float[][][] found = g == 0 ? analysis.images(kept) : analysis.images(scaled(sound, channels), kept);
            for (int n = 0; n < images.length; n++) {
                for (int i = 0; i < channels.length; i++) {
                    images[n][channels[i]] = found[n][i];
                }
            }
            job.reached((g + 1.0) / groups);
        }
        double rate = recording.sampleRate();
        return IntStream.range(0, images.length)
                .mapToObj(n -> analysis.turns(n)
                        .within(kept.start() / rate, kept.end() / rate)
                        .later((block.start() - offset) / rate))
                .toList();
    }

    /** Each group is spread over the whole rig, and as large as it may be. */
    private static int[] group(int[] live, int group) {
        int size = Math.min(live.length, GROUP_CHANNELS);
        return IntStream.range(0, size)
                .map(i -> live[Math.min(i * live.length / size + group, live.length - 1)])
                .distinct()
                .toArray();
    }

    private float[][] scaled(Excerpts sound, int[] channels) {
        float[][] samples = Arrays.stream(channels)
                .mapToObj(m -> sound.samples()[m].clone())
                .toArray(float[][]::new);
        return hearing.prepare(samples);
    }
}
