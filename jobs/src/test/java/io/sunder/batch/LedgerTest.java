package io.sunder.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Listener;
import io.sunder.batch.runner.Attempt;
import io.sunder.batch.runner.LocalStorage;
import io.sunder.batch.runner.RowTask;
import io.sunder.batch.runner.Runner;
import io.sunder.batch.runner.Storage;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerTest {
    private static final Recipe RECIPE = Recipe.auto();

    @TempDir
    Path root;

    private static final class Killed extends Error {}

    /** Dies at its nth change, halfway through it if that is a write. */
    private static final class Mortal extends LocalStorage {
        private int changesLeft;

        Mortal(int changes) {
            changesLeft = changes;
        }

        private void change() {
            if (changesLeft-- <= 0) {
                throw new Killed();
            }
        }

        @Override
        public void write(String file, byte[] content) throws IOException {
            super.write(file, changesLeft > 0 ? content : Arrays.copyOf(content, content.length / 2));
            change();
        }

        @Override
        public void rename(String from, String to) throws IOException {
            change();
            super.rename(from, to);
        }

        @Override
        public void delete(String location) throws IOException {
            change();
            super.delete(location);
        }
    }

    /** Writes a track per source that holds their number, and as a cluster may, a second attempt that is not used. */
    private record Quick(Storage storage) implements Runner {
        @Override
        public void run(List<RowTask> tasks, Consumer<Attempt> results) throws IOException {
            for (RowTask task : tasks) {
                String folder = task.newFolder(storage);
                Map<String, Long> files = new TreeMap<>();
                for (int n = 0; n < task.row().sources(); n++) {
                    storage.write(folder + "/" + n + ".wav", bytes(task.row().sources() + " sources"));
                    files.put(n + ".wav", 9L);
                }
                storage.write(task.newFolder(storage) + "/0.wav", bytes("loser"));
                results.accept(new Attempt(task.row().id(), Attempt.Status.DONE, folder, files, 1, 1, Map.of(), ""));
            }
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private void run(Storage storage, Path out, int sources) throws IOException {
        Path manifest = root.resolve("corpus.csv");
        Files.writeString(manifest, "id,mixture,sources\na,mix," + sources + "\nb,mix,2\n");
        new BatchRun(storage, out.toString(), Shard.ALL, false, Listener.NONE)
                .run(manifest.toString(), RECIPE, new Quick(storage));
    }

    private static Map<String, String> tree(Path folder) throws IOException {
        Map<String, String> tree = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.toList()) {
                tree.put(folder.relativize(path).toString(), Files.isDirectory(path) ? "" : Files.readString(path));
            }
        }
        return tree;
    }

    @Test
    void afterAKillAtAnyStepARerunEndsWithTheSameFiles() throws IOException {
        Files.createFile(root.resolve("mix"));
        run(new LocalStorage(), root.resolve("undisturbed"), 2);
        Map<String, String> expected = tree(root.resolve("undisturbed"));
        assertThat(expected).containsEntry("a/1.wav", "2 sources");
        // A first run, a run after a row was changed, and a run whose change is then taken back.
        for (int[] sources : new int[][] {{0, 2}, {3, 2}, {2, 3}}) {
            boolean killed = true;
            int step = 0;
            for (; killed; step++) {
                Path out = root.resolve(sources[0] + "-" + step);
                if (sources[0] > 0) {
                    run(new LocalStorage(), out, sources[0]);
                }
                try {
                    run(new Mortal(step), out, sources[1]);
                    killed = false;
                } catch (Killed e) {
                    assertThat(tree(out)).allSatisfy((name, content) -> {
                        if (name.matches("[ab]/.*")) {
                            assertThat(content).endsWith(" sources");
                        }
                    });
                }
                run(new LocalStorage(), out, 2);
                assertThat(tree(out)).as("killed at step %d", step).isEqualTo(expected);
            }
            assertThat(step).isGreaterThan(10);
        }
    }

    @Test
    void opensAReceiptOfEachVersion() throws IOException {
        String stored = Files.readString(Path.of("src/test/resources/io/sunder/batch/receipt-v1.json"));
        Receipt receipt = Receipt.parse(stored, "here");
        assertThat(receipt.status()).isEqualTo("done");
        assertThat(receipt.files()).containsEntry("ferry.wav", 418062L);
        assertThat(receipt.json()).isEqualToIgnoringNewLines(stored);
        assertThat(Receipt.parse(stored.substring(0, 99), "here")).isEqualTo(Receipt.NONE);
        assertThat(Receipt.parse(stored.replace("ferry", "../ferry"), "here")).isEqualTo(Receipt.NONE);
        assertThatThrownBy(() -> Receipt.parse(stored.replace("\"version\": 1", "\"version\": 2"), "here"))
                .hasMessageContaining("later Sunder");
    }

    @Test
    void noCellOfTheSummaryIsAFormula() {
        for (String sign : List.of("=", "+", "-", "@", "\t=", "\r=", " =", "\"=")) {
            for (String text : List.of(sign + "1+1", "x;" + sign + "1+1", "x\n" + sign + "1", "x\t" + sign + "1")) {
                assertThat(Summary.cell(text).split("[;\t\r\n]", -1)).noneMatch(cell -> cell.matches("[\" ]*[-=+@].*"));
            }
        }
        assertThat(Summary.cell("say \"a\", then-b")).isEqualTo("\"say \"\"a\"\", then-b\"");
    }

    @Test
    void anIdKeepsItsShardInEveryRelease() {
        // SHA-256 of "a" starts ca978112ca1bbdc, which is 4 modulo 7.
        assertThat(Stream.of(0, 1, 2, 3, 4, 5, 6).filter(n -> new Shard(n, 7).owns("a")))
                .containsExactly(4);
    }
}
