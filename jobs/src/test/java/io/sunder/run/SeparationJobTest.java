package io.sunder.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.batch.Batch;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeparationJobTest {
    private static final Recipe QUICK = Recipe.auto().with("iterations", 2);

    @TempDir
    Path root;

    private Inputs inputs;

    @BeforeEach
    void writeMixture() {
        Random random = new Random(1);
        float[][] samples = new float[2][2000];
        for (int i = 0; i < 4000; i++) {
            samples[i % 2][i / 2] = random.nextFloat() - 0.5f;
        }
        AudioFiles.write(root.resolve("m.wav"), Audio.of(8000, samples));
        Filters room = Filters.of(
                List.of("a", "b"),
                List.of(
                        Audio.of(8000, new float[] {1, 0}, new float[] {0, 0.3f}),
                        Audio.of(8000, new float[] {0, 0.3f}, new float[] {1, 0})));
        inputs = Inputs.of(List.of(root.resolve("m.wav"))).withCue(Cue.of(room));
    }

    private Outcome run(Recipe recipe, String folder) throws IOException {
        return SeparationJob.of(inputs, recipe).run(root.resolve(folder));
    }

    @Test
    void namesMayBeSwappedButNotSharedOrMisspelt() throws IOException {
        run(QUICK, "plain");
        Outcome swapped = run(QUICK.withName("a", "b").withName("b", "../a"), "swapped");
        assertThat(swapped.tracks().keySet()).containsExactly(Track.source("b"), Track.source("../a"));
        assertThat(root.resolve("swapped/b.wav")).hasSameBinaryContentAs(root.resolve("plain/a.wav"));
        assertThat(root.resolve("swapped/_._a.wav")).hasSameBinaryContentAs(root.resolve("plain/b.wav"));
        assertThat(run(QUICK.withName("\uff41", "c"), "wide").tracks()).containsKey(Track.source("c"));
        assertThatThrownBy(() -> run(QUICK.withName("a", "b"), "no")).hasMessageContaining("Two tracks");
        assertThatThrownBy(() -> run(QUICK.withName("c", "d"), "no")).hasMessageContaining("no track 'c'");
        assertThat(root.resolve("no")).doesNotExist();
    }

    @Test
    void anEarlierRunIsCopiedOnlyWhereItGivesTheSameFiles() throws IOException {
        Outcome earlier = run(QUICK.withName("a", "x"), "earlier");
        Recipe renamed =
                QUICK.withName("a", "y").withFormat(SampleFormat.PCM_16).withReport(true);
        int n = 0;
        for (Recipe recipe : List.of(renamed, renamed.withImages(true), renamed.with("iterations", 3))) {
            Outcome fresh = run(recipe, "fresh" + n);
            Outcome again = SeparationJob.of(inputs, recipe).run(root.resolve("again" + n), earlier);
            assertThat(again.findings().equals(earlier.findings())).isEqualTo(n++ == 0);
            assertThat(again.journal().choices()).isEqualTo(fresh.journal().choices());
            fresh.tracks()
                    .forEach((track, file) ->
                            assertThat(again.tracks().get(track)).hasSameBinaryContentAs(file));
        }
    }

    @Test
    void refusalsNameNoFlags() throws IOException {
        run(QUICK, "taken");
        assertThatThrownBy(() -> run(QUICK, "taken"))
                .hasMessageContaining("exists already")
                .hasMessageNotContaining(" -");
    }

    @Test
    void aListenerCancelsABatch() throws IOException {
        Path manifest = Files.writeString(root.resolve("all.csv"), "id,mixture,sources\none,m.wav,2\n");
        Listener stop = new Listener() {
            @Override
            public boolean cancelled() {
                return true;
            }
        };
        assertThatThrownBy(() -> Batch.of(QUICK).withListener(stop).run(manifest, root.resolve("out")))
                .isInstanceOf(CancellationException.class);
        assertThat(root.resolve("out/one")).doesNotExist();
    }
}
