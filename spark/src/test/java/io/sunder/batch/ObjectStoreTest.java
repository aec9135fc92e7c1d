package io.sunder.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Listener;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Runner;
import io.sunder.batch.runner.Storage;
import io.sunder.run.Recipe;
import io.sunder.spark.SparkCluster;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.functional.CallableRaisingIOE;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A batch on storage that renames as an object store does, and fails at each step in turn. No cluster is started. */
class ObjectStoreTest {
    @TempDir
    Path root;

    private Storage storage;

    private static final class Death extends Error {}

    /** What happens before and after each request, by the number of such moments that have passed. */
    private interface Fate {
        void at(int step, String request) throws IOException;
    }

    /** The disk under another scheme. Hadoop deletes the target of a rename, and then this copies and deletes. */
    public static final class Store extends RawLocalFileSystem {
        static final AtomicInteger steps = new AtomicInteger();
        static volatile Fate fate = (step, request) -> {};

        private static <T> T request(String what, CallableRaisingIOE<T> work) throws IOException {
            fate.at(steps.getAndIncrement(), what);
            T answer = work.apply();
            fate.at(steps.getAndIncrement(), "answer");
            return answer;
        }

        @Override
        public URI getUri() {
            return URI.create("store:///");
        }

        @Override
        public FileStatus getFileStatus(org.apache.hadoop.fs.Path file) throws IOException {
            fate.at(steps.getAndIncrement(), "find " + file);
            return super.getFileStatus(file);
        }

        @Override
        public boolean exists(org.apache.hadoop.fs.Path file) throws IOException {
            return request("find " + file, () -> super.exists(file));
        }

        /** The inherited method starts a process. */
        @Override
        public FileStatus getFileLinkStatus(org.apache.hadoop.fs.Path file) throws IOException {
            return getFileStatus(file);
        }

        @Override
        public FSDataInputStream open(org.apache.hadoop.fs.Path file, int buffer) throws IOException {
            return request("open " + file, () -> super.open(file, buffer));
        }

        /** Empties the file at once, which is harsher than most stores are. */
        @Override
        public FSDataOutputStream create(org.apache.hadoop.fs.Path file) throws IOException {
            return request("create", () -> super.create(file));
        }

        @Override
        public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to) throws IOException {
            request(
                    "copy",
                    () -> Files.copy(pathToFile(from).toPath(), pathToFile(to).toPath()));
            return delete(from, false);
        }

        @Override
        public boolean delete(org.apache.hadoop.fs.Path file, boolean recursive) throws IOException {
            return request("delete", () -> super.delete(file, recursive));
        }

        @Override
        public void setPermission(org.apache.hadoop.fs.Path file, FsPermission permission) {}
    }

    /** Writes a track for each source, and no audio. */
    private record Quick(Storage storage) implements Runner {
        @Override
        public void run(List<RowTask> tasks, Consumer<Attempt> results) throws IOException {
            for (RowTask task : tasks) {
                String folder = task.newFolder(storage);
                Map<String, Long> files = new TreeMap<>();
                for (int n = 0; n < task.row().sources(); n++) {
                    storage.write(folder + "/" + n + ".wav", new byte[task.row().sources()]);
                    files.put(n + ".wav", (long) task.row().sources());
                }
                results.accept(new Attempt(task.row().id(), Attempt.Status.DONE, folder, files, 1, 1, Map.of(), ""));
            }
        }
    }

    @BeforeEach
    void connect() throws IOException {
        Map<String, String> settings =
                Map.of("spark.hadoop.fs.store.impl", Store.class.getName(), "spark.hadoop.sunder.retry.millis", "0");
        settings.forEach(System::setProperty);
        storage = new SparkCluster().runner("local").storage();
        settings.keySet().forEach(System::clearProperty);
        Files.createFile(root.resolve("mix"));
    }

    private BatchOutcome run(String out, String rows, Fate fate) throws IOException {
        Path manifest = Files.writeString(root.resolve("all.csv"), "id,mixture,sources\n" + rows);
        Store.steps.set(0);
        Store.fate = fate;
        try {
            return new BatchRun(storage, "store:" + root.resolve(out), Shard.ALL, false, Listener.NONE)
                    .run("store:" + manifest, Recipe.auto(), new Quick(storage));
        } finally {
            Store.fate = (step, request) -> {};
        }
    }

    private BatchOutcome run(String out, String rows) throws IOException {
        return run(out, rows, (step, request) -> {});
    }

    private Map<String, String> tree(String out) throws IOException {
        Map<String, String> tree = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(root.resolve(out))) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                tree.put(root.resolve(out).relativize(path).toString(), Files.readString(path));
            }
        }
        return tree;
    }

    /** Redoes a finished row, which replaces a track, drops one and rewrites the receipt. Returns the steps taken. */
    private int redo(String out, Fate fate) throws IOException {
        run(out, "a,mix,2");
        assertThat(run(out, "a,mix,1", fate).done()).isEqualTo(1);
        return Store.steps.get();
    }

    @Test
    void onePassingFaultAtAnyStepGoesUnnoticed() throws IOException {
        int steps = redo("calm", (step, request) -> {});
        assertThat(steps).isGreaterThan(50);
        for (int n = 0; n < steps; n++) {
            int fault = n;
            redo("fault" + n, (step, request) -> {
                if (step == fault) {
                    throw new IOException("503 Slow Down");
                }
            });
            assertThat(tree("fault" + n)).as("fault at step %d", n).isEqualTo(tree("calm"));
        }
    }

    @Test
    void afterADeathOrAnOutageAtAnyStepARerunNeedsNoForce() throws IOException {
        int steps = redo("calm", (step, request) -> {});
        for (int n = 0; n < 2 * steps; n++) {
            int end = n / 2;
            boolean dies = n % 2 == 0;
            Fate fate = (step, request) -> {
                if (step >= end && dies) {
                    throw new Death();
                }
                if (step >= end) {
                    throw new IOException("No route to the store");
                }
            };
            String out = "end" + n;
            assertThatThrownBy(() -> redo(out, fate), "ended at step %d of %d", end, steps)
                    .isNotInstanceOf(AssertionError.class);
            // The rerun is cut short too, just after it has emptied the file that it drafts a receipt in.
            AtomicInteger created = new AtomicInteger();
            try {
                run(out, "a,mix,1", (step, request) -> {
                    if (created.get() == 3) {
                        throw new Death();
                    }
                    created.addAndGet(request.startsWith("create") ? 1 : 0);
                });
            } catch (Death expected) {
                // Unless the row was finished already.
            }
            run(out, "a,mix,1");
            assertThat(tree(out)).as("ended at step %d", end).isEqualTo(tree("calm"));
        }
    }

    @Test
    void rowsAreCheckedSideBySideAndSharedFilesOnce() throws IOException {
        String rows =
                IntStream.range(0, 8).mapToObj(n -> "row" + n + ",mix,1\n").collect(Collectors.joining());
        run("out", rows);
        CountDownLatch asking = new CountDownLatch(8);
        AtomicInteger shared = new AtomicInteger();
        BatchOutcome again = run("out", rows, (step, request) -> {
            shared.addAndGet(request.endsWith("/mix") ? 1 : 0);
            if (request.matches("open .*row\\d.json")) {
                asking.countDown();
                assertThat(await(asking))
                        .as("all receipts are asked for before any answer")
                        .isTrue();
            }
        });
        assertThat(again.skipped()).isEqualTo(8);
        assertThat(asking.getCount()).isZero();
        assertThat(shared).hasValue(1);
    }

    private static boolean await(CountDownLatch latch) throws IOException {
        try {
            return latch.await(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }
}
