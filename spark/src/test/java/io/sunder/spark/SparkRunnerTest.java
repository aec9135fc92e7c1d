package io.sunder.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.batch.Batch;
import io.sunder.batch.BatchOutcome;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import io.sunder.run.Recipe;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkRunnerTest {
    private static final Recipe RECIPE = Recipe.auto()
            .with("block", 3)
            .with("iterations", 4)
            .withImages(true)
            .withResidual(true)
            .withFormat(SampleFormat.PCM_24);

    @TempDir
    Path root;

    /** The disk under another scheme, so that only Hadoop can reach it. It fails at one block and one final track. */
    public static final class Far extends RawLocalFileSystem {
        static final AtomicInteger blockFiles = new AtomicInteger();
        static final AtomicInteger trackFiles = new AtomicInteger();

        @Override
        public URI getUri() {
            return URI.create("far:///");
        }

        @Override
        public FSDataOutputStream create(org.apache.hadoop.fs.Path file) throws IOException {
            FSDataOutputStream out = super.create(file);
            if ((file.getName().matches("\\d+-\\d+.wav") && blockFiles.incrementAndGet() == 5)
                    || (file.getName().equals("b.wav") && trackFiles.incrementAndGet() == 1)) {
                out.writeBytes("half a file");
                out.close();
                throw new IOException("The connection was lost");
            }
            return out;
        }

        @Override
        public void setPermission(org.apache.hadoop.fs.Path file, FsPermission permission) {}
    }

    @Test
    void distantStorageAndRetriedPiecesGiveTheTracksOfOneMachine() throws IOException {
        Path corpus = Files.createDirectories(root.resolve("my corpus/room")).getParent();
        Random random = new Random(4);
        AudioFiles.write(corpus.resolve("long.wav"), noise(random, 120_000));
        AudioFiles.write(corpus.resolve("12:30 100%.wav"), noise(random, 4_000));
        AudioFiles.write(corpus.resolve("room/a.wav"), noise(random, 16));
        AudioFiles.write(corpus.resolve("room/b.wav"), noise(random, 16));
        Files.writeString(corpus.resolve("bad.wav"), "RIFF");
        Path manifest = Files.writeString(
                corpus.resolve("all.csv"),
                "id,mixture,filters\nlong,long.wav,room\nshort,12:30 100%.wav,room/a.wav|room/b.wav\nbad,bad.wav,room");
        Map<String, String> settings = Map.of(
                "spark.ui.enabled", "false",
                "spark.sunder.piece", "4.5",
                "spark.hadoop.sunder.retries", "0",
                "spark.hadoop.fs.far.impl", Far.class.getName());
        Batch batch = Batch.of(RECIPE);
        BatchOutcome tally;
        settings.forEach(System::setProperty);
        try {
            tally = batch.withMaster("local[2,3]").run("far:" + manifest, "far:" + root.resolve("spark"));
        } finally {
            settings.keySet().forEach(System::clearProperty);
        }
        batch.run(manifest, root.resolve("local"));
        assertThat(tally.done()).isEqualTo(2);
        assertThat(tally.failures()).singleElement().asString().contains("far:" + corpus.resolve("bad.wav"));
        assertThat(Far.blockFiles).hasValueGreaterThan(5);
        assertThat(Far.trackFiles).hasValue(3);
        for (String id : List.of("long", "short")) {
            for (String track : List.of("/a.wav", "/b.wav", "/residual.wav")) {
                assertThat(root.resolve("spark/" + id + track))
                        .hasSameBinaryContentAs(root.resolve("local/" + id + track));
            }
        }
        assertThat(root.resolve("spark/.sunder/work")).isEmptyDirectory();
        assertThat(batch.run(manifest, root.resolve("spark")).skipped()).isEqualTo(2);
    }

    @Test
    void aDistantKaldiFolderGivesTheUtterancesOfOneMachine() throws IOException {
        AudioFiles.write(root.resolve("m.wav"), noise(new Random(4), 24_000));
        Files.writeString(root.resolve("wav.scp"), "m m.wav\n");
        Files.writeString(root.resolve("segments"), "u1 m 0 1.5\nu2 m 1.5 3\n");
        Files.writeString(root.resolve("utt2spk"), "u1 x\nu2 y\n");
        Map<String, String> settings =
                Map.of("spark.ui.enabled", "false", "spark.hadoop.fs.far.impl", Far.class.getName());
        Batch batch = Batch.of(Recipe.auto().with("iterations", 2).withUtterances(true));
        settings.forEach(System::setProperty);
        try {
            assertThat(batch.withMaster("local[2]")
                            .run("far:" + root, "far:" + root.resolve("spark"))
                            .done())
                    .isOne();
        } finally {
            settings.keySet().forEach(System::clearProperty);
        }
        batch.run(root, root.resolve("local"));
        for (String file : List.of("m/utterances/u1.wav", "m/utterances/u2.wav", "kaldi/segments")) {
            assertThat(root.resolve("spark/" + file)).hasSameBinaryContentAs(root.resolve("local/" + file));
        }
        assertThat(root.resolve("spark/kaldi/wav.scp"))
                .content()
                .startsWith("u1 far:" + root + "/spark/m/utterances/u1.wav\n");
        assertThat(batch.run(root, root.resolve("spark")).skipped()).isOne();
    }

    private static Audio noise(Random random, int length) {
        float[][] samples = new float[2][length];
        for (float[] channel : samples) {
            for (int i = 0; i < length; i++) {
                channel[i] = random.nextFloat() - 0.5f;
            }
        }
        return Audio.of(8000, samples);
    }
}
