package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.repair.Repaired;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Separates a whole recording in memory that does not grow with it. Threads take a block each where they can, since
 * they then share nothing; those left over help within the blocks.
 */
final class BlockRun {
    private final Stages stages;
    private final Repaired mixture;
    private final Blocks blocks;
    private final Job job;
    private final Slot[] slots;
    /** Blocks separated so far, in whole and in part. */
    private double done;

    private BlockRun(Stages stages, Repaired mixture, Job job) {
        this.mixture = mixture;
        this.stages = stages;
        blocks = stages.model().blocks(mixture.frames());
        this.job = job;
        int threads = job.workers().count();
        long affordable = Math.max(1, affordable(stages.bytes(blocks.length())));
        slots = new Slot[(int) Math.min(Math.min(threads, blocks.count()), affordable)];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = new Slot(slots.length == 1 ? job.workers() : Workers.of(threads / slots.length));
        }
    }

    /** Returns how many blocks that need this many bytes the heap holds at once. */
    static long affordable(long bytes) {
        return Runtime.getRuntime().maxMemory() * 2 / 3 / bytes;
    }

    static void separate(Stages stages, Repaired mixture, Job job, Consumer<Map<Track, Audio>> out) {
        BlockRun run = new BlockRun(stages, mixture, job);
        try {
            run.separate(out);
        } finally {
            for (int i = 0; run.slots.length > 1 && i < run.slots.length; i++) {
                run.slots[i].workers.close();
            }
        }
    }

    private void separate(Consumer<Map<Track, Audio>> out) {
        Joiner joiner = new Joiner(job.listener());
        Block[] wave = new Block[slots.length];
        for (long first = 0; first < blocks.count(); first += slots.length) {
            int count = (int) Math.min(slots.length, blocks.count() - first);
            for (int i = 0; i < count; i++) {
                long start = blocks.start(first + i);
                wave[i] = new Block(start, mixture.read(start, blocks.length()), mixture.inputs());
            }
            if (slots.length == 1) {
                slots[0].separate(wave[0]);
            } else {
                job.workers().forEach(count, (i, worker) -> slots[i].separate(wave[i]));
            }
            for (int i = 0; i < count; i++) {
                joiner.hear(slots[i].said);
                out.accept(joiner.add(blocks, first + i, slots[i].tracks));
                slots[i].tracks = Map.of();
            }
        }
        joiner.reportChoices();
        mixture.conclude(job.listener());
        stages.refiners().forEach(refiner -> refiner.conclude(job.listener()));
        job.reached(1);
    }

    private synchronized void advance(double share) {
        done += share;
        job.reached(Math.min(1, done / blocks.count()));
    }

    /** The place of one block among those that run at once. */
    private final class Slot implements Listener {
        /** Holds what the block says while others run, so that the order does not depend on them. */
        private Journal said = new Journal(this);

        private final Workers workers;
        private @Nullable BlockSeparator separator;
        private Map<Track, Audio> tracks = Map.of();
        private double reached;

        Slot(Workers workers) {
            this.workers = workers;
        }

        void separate(Block block) {
            if (separator == null) {
                separator = new Coverage(stages.separator(blocks.length(), workers), mixture);
            }
            reached = 0;
            said = new Journal(this);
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
