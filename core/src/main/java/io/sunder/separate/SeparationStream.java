package io.sunder.separate;

import io.sunder.audio.Audio;
import io.sunder.audio.Listener;
import io.sunder.audio.TrackSink;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.pipeline.BlockSeparator;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.FilterChecks;
import io.sunder.pipeline.Joiner;
import io.sunder.pipeline.Remarks;
import io.sunder.pipeline.Task;
import java.util.Map;

/**
 * Separates a mixture as it arrives: push samples in, and the sink gets the tracks at most {@link #latency()} samples
 * later. The work is done inside {@link #push} and {@link #finish}. For one thread at a time.
 */
public final class SeparationStream implements AutoCloseable {
    private final Task task;
    private final Blocks blocks;
    private final Workers workers;
    private final Remarks remarks;
    private final Joiner joiner;
    private final BlockSeparator separator;
    /** The last block's worth of the mixture, as [microphone][sample modulo its length]. */
    private final float[][] recent;

    private long pushed;
    private long block;
    private boolean ended;

    SeparationStream(Task task, TrackSink sink, int threads, Listener listener) {
        FilterChecks.check(task, listener);
        this.task = task;
        blocks = Blocks.endless(task.filters(), task.settings());
        remarks = new Remarks(listener);
        joiner = new Joiner(sink);
        recent = new float[task.filters().microphoneCount()][blocks.length()];
        workers = Workers.of(threads);
        try {
            separator = new BlockSeparator(task, blocks.length(), workers);
        } catch (RuntimeException e) {
            workers.close();
            throw e;
        }
    }

    /** Returns the most samples by which the tracks lag the mixture: one block, which the setting {@code block} sets. */
    public int latency() {
        return blocks.length();
    }

    /** Takes the next piece of the mixture, of any length. */
    public void push(Audio piece) {
        requireOpen();
        FilterChecks.checkShape(piece, task.filters());
        for (int taken = 0; taken < piece.length(); ) {
            // A full block waits for one more sample, which shows that it is not the last.
            if (pushed == blocks.start(block) + blocks.length()) {
                separate(blocks, separator);
            }
            int at = (int) (pushed % blocks.length());
            int room = (int) Math.min(blocks.length() - at, blocks.start(block) + blocks.length() - pushed);
            int count = Math.min(room, piece.length() - taken);
            for (int m = 0; m < recent.length; m++) {
                System.arraycopy(piece.channel(m), taken, recent[m], at, count);
            }
            taken += count;
            pushed += count;
        }
    }

    /** Ends the mixture: the sink gets the rest of the tracks, and the stream is closed. */
    public void finish() {
        requireOpen();
        Blocks whole = blocks.endingAt(pushed);
        try {
            separate(
                    whole,
                    whole.length() == blocks.length() ? separator : new BlockSeparator(task, whole.length(), workers));
            remarks.reportChoices();
        } finally {
            close();
        }
    }

    /** Frees the threads. Without {@link #finish} before it, what has not reached the sink is dropped. */
    @Override
    public void close() {
        ended = true;
        workers.close();
    }

    private void separate(Blocks plan, BlockSeparator with) {
        float[][] samples = new float[recent.length][plan.length()];
        int at = (int) (plan.start(block) % blocks.length());
        int first = Math.min(plan.length(), blocks.length() - at);
        for (int m = 0; m < recent.length; m++) {
            System.arraycopy(recent[m], at, samples[m], 0, first);
            System.arraycopy(recent[m], 0, samples[m], first, plan.length() - first);
        }
        Map<String, Audio> tracks =
                with.separate(Audio.of(task.filters().sampleRate(), samples), new Job(workers, remarks));
        if (block == 0) {
            remarks.reportChoices();
        }
        joiner.add(plan, block++, tracks);
    }

    private void requireOpen() {
        if (ended) {
            throw new IllegalStateException("The stream has ended.");
        }
    }
}
