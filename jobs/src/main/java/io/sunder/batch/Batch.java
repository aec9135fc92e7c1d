package io.sunder.batch;

import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.batch.runner.LocalRunner;
import io.sunder.batch.runner.LocalStorage;
import io.sunder.batch.runner.Runner;
import io.sunder.batch.runner.Storage;
import io.sunder.exec.Workers;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * Separates the recordings that a manifest lists, each into a folder of its own, and keeps a receipt for each. Run
 * again, it skips what is finished and redoes what has changed. Immutable: each {@code with} call returns a copy.
 */
public final class Batch {
    private final Recipe recipe;
    private final Shard shard;
    private final boolean force;
    private final int threads;
    private final @Nullable String master;
    private final @Nullable String labels;
    private final Listener listener;

    private Batch(
            Recipe recipe,
            Shard shard,
            boolean force,
            int threads,
            @Nullable String master,
            @Nullable String labels,
            Listener listener) {
        this.recipe = recipe;
        this.shard = shard;
        this.force = force;
        this.threads = threads;
        this.master = master;
        this.labels = labels;
        this.listener = listener;
    }

    /** Starts a batch that treats every row by {@code recipe}, on this machine, with a thread for each processor. */
    public static Batch of(Recipe recipe) {
        return new Batch(
                recipe, Shard.ALL, false, Runtime.getRuntime().availableProcessors(), null, null, Listener.NONE);
    }

    /** Takes one of {@code count} stable shares of the rows. Indices count from 0 or from 1: the last is also 0. */
    public Batch withShard(int index, int count) {
        return new Batch(recipe, Shard.of(index, count), force, threads, master, labels, listener);
    }

    /** Redoes finished rows, and replaces files that no batch wrote. */
    public Batch withForce(boolean force) {
        return new Batch(recipe, shard, force, threads, master, labels, listener);
    }

    /** Sets the number of threads on this machine. A cluster sets its own. */
    public Batch withThreads(int threads) {
        return new Batch(recipe, shard, force, Workers.checked(threads), master, labels, listener);
    }

    /** Runs on the Spark cluster at this address. That needs {@code sunder-spark} on the class path. */
    public Batch withMaster(String master) {
        return new Batch(recipe, shard, force, threads, master, labels, listener);
    }

    /**
     * Takes the turns of all rows that have no filters, solos or sources of their own from one file: RTTM, or lhotse's
     * supervisions. On Spark it may be an address.
     */
    public Batch withLabels(String labels) {
        return new Batch(recipe, shard, force, threads, master, labels, listener);
    }

    /** Sets who hears of each row as it ends, and may cancel. */
    public Batch withListener(Listener listener) {
        return new Batch(recipe, shard, force, threads, master, labels, listener);
    }

    /**
     * Does the work. The manifest is CSV or JSON Lines, a Kaldi data folder, or lhotse's recordings or cuts.
     * A recording that turns out to be bad does not stop the others.
     *
     * @throws InputException before any work, if a row is faulty or a file is missing
     */
    public BatchOutcome run(Path manifest, Path folder) throws IOException {
        return run(manifest.toString(), folder.toString());
    }

    /** As {@link #run(Path, Path)}; on Spark these may be addresses, such as {@code s3a://corpus/all.csv}. */
    public BatchOutcome run(String manifest, String folder) throws IOException {
        if (master == null
                && (manifest.contains("://")
                        || folder.contains("://")
                        || String.valueOf(labels).contains("://"))) {
            throw new InputException(
                    "Only Spark reads and writes addresses such as s3a://; name a master, such as local[*].");
        }
        Runner runner = master == null
                ? new LocalRunner(new LocalStorage(), threads, listener)
                : ServiceLoader.load(Runner.Cluster.class, Batch.class.getClassLoader())
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "A master needs Sunder's Spark module; put sunder-spark on the class path."))
                        .runner(master);
        Storage storage = runner.storage();
        return new BatchRun(storage, storage.resolve("", folder), shard, force, listener)
                .run(
                        storage.resolve("", manifest),
                        Optional.ofNullable(labels).map(file -> storage.resolve("", file)),
                        recipe,
                        runner);
    }
}
