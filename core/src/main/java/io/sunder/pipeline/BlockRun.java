package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.TrackSink;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Separates a whole recording in memory that does not grow with it. Threads take a block each where they can, since
 * they then share nothing; those left over help within the blocks.
 */
public final class BlockRun {
    private final Task task;
    private final Blocks blocks;
    private final Job job;
    private final Slot[] slots;
    /** Blocks separated so far, in whole and in part. */
    private double done;

    private BlockRun(Task task, Blocks blocks, Job job) {
        this.task = task;
        this.blocks = blocks;
        this.job = job;
        int threads = job.workers().count();
        slots = new Slot[(int) Math.min(Math.min(threads, blocks.count()), affordableSlots())];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = new Slot(slots.length == 1 ? job.workers() : Workers.of(threads / slots.length));
        }
    }

    public static void separate(Task task, Recording mixture, TrackSink sink, Job job) {
        FilterChecks.checkShape(mixture, task.filters());
        FilterChecks.check(task, job.listener());
        if (mixture.frames() < task.filters().length()) {
            job.listener()
                    .warn("The mixture is shorter than the filters, so little can be separated; give more of it.");
        }
        BlockRun run = new BlockRun(task, Blocks.of(mixture.frames(), task.filters(), task.settings()), job);
        try {
            run.separate(mixture, new Joiner(sink));
        } finally {
            for (int i = 0; run.slots.length > 1 && i < run.slots.length; i++) {
                run.slots[i].workers.close();
            }
        }
    }

    private long affordableSlots() {
        Filters filters = task.filters();
        int microphones = filters.microphoneCount(), sources = filters.sourceCount();
        // A generous count of the signals' worth of floats that a method holds.
        long signals = 24L * sources + 12L * microphones + 2L * microphones * (microphones + sources);
        long bytes = signals * Float.BYTES * (blocks.length() + filters.length()) * 3 / 2;
        return Math.max(1, Runtime.getRuntime().maxMemory() * 2 / 3 / bytes);
    }

    private void separate(Recording mixture, Joiner joiner) {
        Remarks remarks = new Remarks(job.listener());
        Audio[] wave = new Audio[slots.length];
        for (long first = 0; first < blocks.count(); first += slots.length) {
            int count = (int) Math.min(slots.length, blocks.count() - first);
            for (int i = 0; i < count; i++) {
                wave[i] = mixture.read(blocks.start(first + i), blocks.length());
            }
            if (slots.length == 1) {
                slots[0].separate(wave[0]);
            } else {
                job.workers().forEach(count, (i, worker) -> slots[i].separate(wave[i]));
            }
            for (int i = 0; i < count; i++) {
                slots[i].said.release(remarks);
                joiner.add(blocks, first + i, slots[i].tracks);
                slots[i].tracks = Map.of();
            }
        }
        remarks.reportChoices();
        job.reached(1);
    }

    private synchronized void advance(double share) {
        done += share;
        job.reached(Math.min(1, done / blocks.count()));
    }

    /** The place of one block among those that run at once. */
    private final class Slot implements Listener {
        private final Transcript said = new Transcript(this);
        private final Workers workers;
        private @Nullable BlockSeparator separator;
        private Map<String, Audio> tracks = Map.of();
        private double reached;

        Slot(Workers workers) {
            this.workers = workers;
        }

        void separate(Audio block) {
            if (separator == null) {
                separator = new BlockSeparator(task, blocks.length(), workers);
            }
            reached = 0;
            tracks = separator.separate(block, new Job(workers, said));
            progress(1);
        }

        @Override
        public void progress(double fraction) {
            advance(Math.max(0, fraction - reached));
            reached = Math.max(reached, fraction);
        }
    }
}
