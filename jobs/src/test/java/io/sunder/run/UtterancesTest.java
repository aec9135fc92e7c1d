package io.sunder.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Solos;
import io.sunder.batch.Batch;
import io.sunder.corpus.Clip;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import io.sunder.io.SampleFormat;
import io.sunder.io.label.Utterance;
import io.sunder.room.Scene;
import io.sunder.run.internal.BatchEntry;
import io.sunder.run.internal.JobRun;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Turns and utterances of a talk in which a, near the first microphone, and b take turns of a second. */
class UtterancesTest {
    private static final int RATE = 4000;
    private static final Recipe QUICK = Recipe.auto().with("iterations", 2).withUtterances(true);
    private static final Filters ROOM = Filters.of(
            List.of("a", "b"),
            List.of(
                    Audio.of(RATE, new float[] {1, 0}, new float[] {0, 0.3f}),
                    Audio.of(RATE, new float[] {0, 0.3f}, new float[] {1, 0})));

    @TempDir
    Path root;

    private Path out;
    private Inputs inputs;

    @BeforeEach
    void writeTalk() {
        Random random = new Random(1);
        float[][] voices = new float[2][6 * RATE];
        for (int i = 0; i < 6 * RATE; i++) {
            int turn = i / (3 * RATE / 2);
            voices[turn % 2][i] = i % (3 * RATE / 2) < RATE ? random.nextFloat() - 0.5f : 0;
        }
        Scene scene = Scene.of(ROOM, List.of(Audio.of(RATE, voices[0]), Audio.of(RATE, voices[1])));
        AudioFiles.write(root.resolve("m.wav"), scene.mixture().read(0, 6 * RATE));
        out = root.resolve("out");
        inputs = Inputs.of(List.of(root.resolve("m.wav"))).withCue(Cue.of(ROOM));
    }

    private Outcome run(Inputs given, Recipe recipe) throws IOException {
        return SeparationJob.of(given, recipe).withForce(true).run(out);
    }

    private static List<Clip> clips(Path folder) throws IOException {
        return Clip.parse(Files.readAllBytes(folder.resolve(Clip.INDEX)));
    }

    private List<String> lines(String name) throws IOException {
        try (InputStream plain = Files.newInputStream(out.resolve(name));
                InputStream in = name.endsWith(".gz") ? new GZIPInputStream(plain) : plain) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    private static String supervision(String id, double start, double duration, String speaker) {
        return "{'id':'%s','recording_id':'m','start':%s,'duration':%s,'speaker':'%s','text':'one\\ntwo'}\n"
                .formatted(id, start, duration, speaker)
                .replace('\'', '"');
    }

    @Test
    void eachTurnIsItsSourcesBestChannelToTheSampleUnderAnyId() throws IOException {
        Path labels = Files.writeString(
                root.resolve("labels"),
                supervision("../../x", 0.0004, 0.5, "a")
                        + supervision("a b", 0.5004, 0.5, "a")
                        + supervision("a_b", 1.5, 1, "b")
                        + supervision("A_B", 3, 1, "a")
                        + supervision("007", 4.5, 9, "b")
                        + supervision("cough", 3.2, 0.1, "c"));
        Outcome outcome = run(inputs.withLabels(labels), QUICK.withFormat(SampleFormat.PCM_16));
        List<Clip> clips = clips(out);
        assertThat(clips).map(clip -> clip.said().id()).containsExactly("../../x", "a b", "a_b", "A_B", "007", "cough");
        assertThat(out.resolve("utterances").toFile().list()).hasSize(6).contains("007.wav", "_._.._x.wav");
        int[][] cuts = {{0, 2, 2002}, {0, 2002, 4002}, {1, 6000, 10000}, {0, 12000, 16000}, {1, 18000, 24000}};
        for (int n = 0; n < cuts.length; n++) {
            Audio track = AudioFiles.read(out.resolve(clips.get(n).said().speaker() + ".wav"));
            assertThat(AudioFiles.read(out.resolve(clips.get(n).file())).channels())
                    .isDeepEqualTo(
                            new float[][] {Arrays.copyOfRange(track.channel(cuts[n][0]), cuts[n][1], cuts[n][2])});
        }
        assertThat(outcome.journal().warnings())
                .anyMatch(it -> it.contains("'cough' has no track"))
                .anyMatch(it -> it.contains("'007' reaches beyond"));
        assertThat(lines("kaldi/utt2spk"))
                .containsExactly("../../x a", "007 b", "A_B a", "a_b a", "a_b-2 b", "cough c");
        assertThat(lines("kaldi/text")).hasSize(6).allMatch(line -> line.endsWith(" one two"));
        assertThat(lines("kaldi/wav.scp")).allMatch(line -> Files.exists(Path.of(line.split(" ", 2)[1])));
        assertThat(lines("lhotse/supervisions.jsonl.gz").get(3)).contains("\"id\":\"a b\"", "\"duration\":0.5,");
    }

    @Test
    void anExcerptsTurnsCountFromTheRecordingsStartAndAreReadBack() throws IOException {
        Inputs excerpt = inputs.withExcerpt(2.75, Double.POSITIVE_INFINITY);
        run(excerpt, QUICK.withTurns(true));
        for (String file : List.of("turns.txt", "turns.rttm")) {
            Solos turns = LabelFiles.read(out.resolve(file));
            assertThat(turns.spans(0).get(0).start()).isCloseTo(3, within(0.25));
            try (var opened = excerpt.openMixture(Listener.NONE)) {
                Cue cue = excerpt.withLabels(out.resolve(file)).readCue(opened, Listener.NONE);
                assertThat(cue.solos().orElseThrow().spans(1).get(0).start()).isCloseTo(1.75, within(0.25));
            }
        }
        assertThat(clips(out)).map(clip -> Math.round(2 * clip.said().start())).containsExactly(6L, 9L);
        assertThat(clips(out).get(1).said().id()).matches("b-m-00004\\d{3}-00005\\d{3}");
    }

    @Test
    void forceDeletesOnlyUnchangedUtterancesOfItsOwnAndNamesTheRest() throws IOException {
        run(inputs, QUICK.withResidual(true).withTurns(true));
        List<Clip> earlier = clips(out);
        Files.writeString(out.resolve(earlier.get(0).file()), "edited");
        Outcome outcome = run(inputs, QUICK.withName("a", "x"));
        assertThat(out.resolve(earlier.get(0).file())).hasContent("edited");
        assertThat(out.resolve(earlier.get(2).file())).doesNotExist();
        assertThat(out.resolve(earlier.get(1).file())).exists();
        assertThat(out.resolve("a.wav")).exists();
        assertThat(outcome.journal().warnings())
                .anyMatch(it -> it.contains("holds a.wav, residual.wav, turns.rttm, turns.txt, "
                        + earlier.get(0).file() + ", which"));
    }

    @Test
    void shardsAndRerunsKeepOneListOfAllRowsUnderTheirIds() throws IOException {
        FilterFiles.write(root.resolve("room"), ROOM);
        Path manifest = Files.writeString(root.resolve("all.csv"), "id,mixture,filters\na,m.wav,room\nb,m.wav,room\n");
        Files.createDirectories(out.resolve("kaldi"));
        Files.writeString(out.resolve("kaldi/text"), "mine");
        Batch batch = Batch.of(QUICK.withTurns(true));
        assertThatThrownBy(() -> batch.run(manifest, out)).hasMessageContaining("not from an earlier batch");
        Files.delete(out.resolve("kaldi/text"));
        assertThat(batch.withShard(4, 7).run(manifest, out).done()).isOne();
        assertThat(lines("kaldi/wav.scp")).hasSize(4);
        assertThat(batch.run(manifest, out).skipped()).isOne();
        assertThat(lines("kaldi/wav.scp")).hasSize(8).isSorted();
        assertThat(lines("lhotse/cuts.jsonl.gz")).hasSize(8);
        assertThat(lines("b/turns.rttm")).hasSize(4).allMatch(line -> line.startsWith("SPEAKER b 1 "));
        Path lost = out.resolve("b").resolve(clips(out.resolve("b")).get(0).file());
        Files.delete(lost);
        Files.createFile(out.resolve("b/old.wav"));
        assertThat(batch.run(manifest, out).done()).isOne();
        assertThat(lost).exists();
        assertThat(lines("summary.csv").get(2)).contains("also holds old.wav");
        Batch.of(QUICK.withUtterances(false)).run(manifest, out);
        assertThat(lost).doesNotExist();
        assertThat(out.resolve("kaldi/wav.scp")).doesNotExist();
    }

    @Test
    void segmentsWithoutSpeakersAreCutFromTheLoudestTrack() throws IOException {
        List<Utterance> turns = List.of(
                Utterance.of("", 0, 1).named("u1", "u1"),
                Utterance.of("", 1.5, 2.5).named("u2", ""),
                Utterance.of("", 4.5, Double.POSITIVE_INFINITY).named("u3", "m"));
        new JobRun(inputs, QUICK, false, 1, Listener.NONE, new BatchEntry("m", turns, "")).run(out, JobRun.HERE);
        assertThat(clips(out))
                .map(clip -> clip.said().id() + " " + clip.said().speaker() + " " + clip.frames())
                .containsExactly("u1 a 4000", "u2 b 4000", "u3 b 6000");
    }
}
