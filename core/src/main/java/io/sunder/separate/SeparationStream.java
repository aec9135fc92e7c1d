package io.sunder.separate;

import io.sunder.audio.Audio;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.pipeline.Block;
import io.sunder.pipeline.BlockSeparator;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.Delivery;
import io.sunder.pipeline.FilterChecks;
import io.sunder.pipeline.FilterModel;
import io.sunder.pipeline.Joiner;
import java.util.Map;

/**
 * Separates a mixture as it arrives: push samples in, and the sink gets the tracks at most {@link #latency()} samples
 * later. The work is done inside {@link #push} and {@link #finish}. For one thread at a time.
 */
public final class SeparationStream implements AutoCloseable {
    private final FilterModel model;
    private final Blocks blocks;
    private final Workers workers;
    private final Listener canceller;
    private final Delivery delivery;
    private final Joiner joiner;
    private final BlockSeparator separator;
    /** The last block's worth of the mixture, as [microphone][sample modulo its length]. */
    private final float[][] recent;

    private long pushed;
    private long block;
    private boolean ended;

    SeparationStream(FilterModel model, TrackSink sink, int threads, Listener listener) {
        FilterChecks.check(model.room(), listener);
        this.model = model;
        blocks = Blocks.endless(model.room(), model.settings());
        canceller = new Listener() {
            @Override
            public boolean cancelled() {
                return listener.cancelled();
            }
        };
        delivery = new Delivery(sink);
        joiner = new Joiner(listener);
        recent = new float[model.room().microphoneCount()][blocks.length()];
        workers = Workers.of(threads);
        try {
            separator = model.separator(blocks.length(), workers);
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
        FilterChecks.checkShape(piece, model.room());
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
            separate(whole, whole.length() == blocks.length() ? separator : model.separator(whole.length(), workers));
            joiner.reportChoices();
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
        Journal said = new Journal(canceller);
        Block next = new Block(plan.start(block), Audio.of(model.room().sampleRate(), samples));
        Map<Track, Audio> tracks = with.separate(next, new Job(workers, said));
        joiner.hear(said);
        if (block == 0) {
            joiner.reportChoices();
        }
        delivery.accept(joiner.add(plan, block++, tracks));
    }

    private void requireOpen() {
        if (ended) {
            throw new IllegalStateException("The stream has ended.");
        }
    }
}
