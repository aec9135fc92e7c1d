package io.sunder.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import io.sunder.linalg.Rows;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.Trajectory;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** People who move, noise that is not steady, and faults that come and go. The networks need the demo's voices. */
class LiveRecordingTest {
    private static final int RATE = 8000;
    private static final List<String> NAMES = Cue.ofSources(2).names();
    private static final Position CENTRE = Position.of(2.3, 1.9, 1.2);
    private static final Position LEFT = CENTRE.toward(45, 10, 1);
    private static final Position RIGHT = CENTRE.toward(-40, 10, 1.1);
    private static final Room ROOM = Room.shoebox(5, 4, 3)
            .withRt60(0.25)
            .withJitter(0.08, 1)
            .withSourceDirectivity(0.3)
            .withRig(Rigs.named("ortf", CENTRE, List.of()));

    /** Nobody speaks for a while around this time. */
    private static final double HALF = 14;

    private static final Solos TURNS = turns();
    private static final List<Audio> VOICES = List.of(spoken("ferry", TURNS.spans(0)), spoken("clock", TURNS.spans(1)));
    private static final Scene STILL = scene("still");

    private final Separator separator = Separators.auto().withResidual(true);

    private static Solos turns() {
        Solos.Builder turns = Solos.builder();
        for (int turn = 0; turn < 10; turn++) {
            double start = 0.5 + 2.4 * turn + (turn < 5 ? 0 : 2.5);
            turns.add(NAMES.get(turn % 2), start, start + 2.8);
        }
        return turns.build();
    }

    private static Audio spoken(String name, List<Solos.Span> turns) {
        Audio clip = AudioFiles.read(Path.of("src/main/resources/io/sunder/cli/voices", name + ".wav"));
        float[] voice = Resampler.resample(clip, RATE).channel(0), samples = new float[(int) (2 * HALF * RATE)];
        int said = 0;
        for (Solos.Span turn : turns) {
            for (int i = (int) (turn.start() * RATE); i < turn.end() * RATE; i++) {
                samples[i] = voice[said++ % voice.length];
            }
        }
        return Audio.of(RATE, samples);
    }

    private static Scene scene(String event) {
        Trajectory first = Trajectory.at(LEFT), second = Trajectory.at(RIGHT), rig = Trajectory.at(CENTRE);
        switch (event) {
            case "swap" -> {
                first = first.moving(HALF, HALF, RIGHT, 0);
                second = second.moving(HALF, HALF, LEFT, 0);
            }
            case "walk" ->
                first = first.moving(2, HALF, CENTRE.toward(5, 15, 1.5), 0)
                        .moving(HALF, 2 * HALF, CENTRE.toward(90, 15, 1.2), 0);
            case "nudge" -> rig = rig.moving(HALF, HALF, CENTRE.toward(70, 0, 0.1), -50);
            default -> {}
        }
        Scene scene = ROOM.play(NAMES, List.of(first, second), rig, VOICES, 0, 1);
        return scene.withNoise(ROOM.diffuseNoise(RATE, scene.mixture().length(), 1), 28);
    }

    private static double worst(Scene scene, Separation result) {
        assertThat(result.names()).containsExactly("source-1", "source-2", "residual");
        return IntStream.range(0, 2)
                .mapToDouble(n -> SpeechQualityTest.sdr(
                        scene.images().get(n), result.tracks().get(n)))
                .min()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"swap", "walk", "nudge"})
    void eachPersonKeepsOneTrackAndLabelsDoNoWorse(String event) {
        Scene scene = scene(event);
        Separation found = separator.separate(scene.mixture(), Cue.none());
        assertThat(worst(scene, found)).isGreaterThan(14);
        assertThat(worst(scene, separator.separate(scene.mixture(), TURNS))).isGreaterThan(worst(scene, found) - 0.5);
    }

    @Test
    void oneSentenceInALongRecordingKeepsItsOwnTrack() {
        Audio sentence = spoken(
                "bakery", Solos.builder().add("third", 12.9, 15.2).build().spans(0));
        Audio third = ROOM.play(List.of("third"), List.of(CENTRE.toward(0, 10, 1.2)), List.of(sentence), 0, 1)
                .mixture();
        int length = (int) (2 * HALF * RATE);
        float[][] mixture = new float[2][3 * length], truth = new float[2][3 * length];
        for (int m = 0; m < 2; m++) {
            Rows.addAt(truth[m], length, third.channel(m));
            Rows.copy(mixture[m], truth[m]);
            for (int take = 0; take < 3; take++) {
                Rows.addAt(mixture[m], take * length, STILL.mixture().channel(m));
            }
        }
        Separation result = separator.with("effort", "fast").separate(Audio.of(RATE, mixture), Cue.none());
        assertThat(result.names()).hasSize(4);
        assertThat(SpeechQualityTest.sdr(Audio.of(RATE, truth), result.track("source-2")))
                .isGreaterThan(9);
    }

    @Test
    void someoneWhomTheLabelsLeaveOutGoesToTheResidual() {
        Solos.Builder first = Solos.builder();
        TURNS.spans(0).forEach(turn -> first.add("ann", turn.start(), turn.end()));
        Separation result = separator.separate(STILL.mixture(), first.build());
        assertThat(result.names()).containsExactly("ann", "residual");
        assertThat(SpeechQualityTest.sdr(STILL.images().get(0), result.track("ann")))
                .isGreaterThan(14);
    }

    @Test
    void clatterGoesToTheResidual() {
        float[] clinks = new float[STILL.mixture().length()];
        for (int start = RATE; start + RATE < clinks.length; start += 13 * RATE / 10) {
            for (int i = 0; i < RATE / 2; i++) {
                double time = (double) i / RATE;
                clinks[start + i] = (float) (Math.exp(-25 * time)
                        * (Math.sin(5900 * time) + Math.sin(13_100 * time) + Math.sin(20_300 * time)));
            }
        }
        Audio heard = ROOM.play(
                        List.of("cup"), List.of(CENTRE.toward(170, 0, 0.7)), List.of(Audio.of(RATE, clinks)), 0, 1)
                .mixture();
        Scene noisy = STILL.withNoise(heard.read(0, clinks.length), 6);
        assertThat(worst(noisy, separator.separate(noisy.mixture(), Cue.none())))
                .isGreaterThan(14);
    }

    @Test
    void buzzOnOneCableGoesToTheResidual() {
        Audio buzzing = STILL.mixture().read(0, STILL.mixture().length());
        double level = 0.15 * Math.sqrt(Energy.of(buzzing) / buzzing.length()), phase = 0;
        for (int i = 0; i < buzzing.length(); i++) {
            phase += 2 * Math.PI * (50.02 + 0.03 * Math.sin(i / 3.0 / RATE)) / RATE;
            for (int k = 1; k < 30; k++) {
                buzzing.channel(1)[i] += (float) (level * Math.sin(k * (phase + k)) / Math.sqrt(k));
            }
        }
        Separation result = separator.separate(buzzing, Cue.none());
        assertThat(result.findings().notes()).anyMatch(note -> note.startsWith("Mains hum at 50 Hz"));
        assertThat(worst(STILL, result))
                .isGreaterThan(worst(STILL, separator.separate(STILL.mixture(), Cue.none())) - 1);
    }

    @Test
    void monoWithACodecsNoiseIsRefusedButATinyPairIsNot() {
        float[] left = STILL.mixture().channel(0), right = left.clone();
        Random random = new Random(1);
        for (int i = 0; i < right.length; i++) {
            right[i] *= (float) (1 + 0.02 * random.nextGaussian());
        }
        assertThatThrownBy(() -> separator.countSources(Audio.of(RATE, left, right)))
                .hasMessageContaining("mono but for faint noise");
        Audio tiny = ROOM.withRig(Rigs.named("pair:0.4", CENTRE, List.of()))
                .play(NAMES, List.of(LEFT, RIGHT), VOICES, 0, 1)
                .mixture();
        assertThat(separator.countSources(tiny).count()).isPositive();
    }

    @Test
    void wildSamplesAreReplacedAndClippingIsNamed() {
        Audio damaged = STILL.mixture().read(0, STILL.mixture().length());
        damaged.channel(0)[5 * RATE] = 1000;
        damaged.channel(0)[5 * RATE + 1] = -3e30f;
        float[] hot = damaged.channel(1);
        float limit = (float) (4 * Math.sqrt(Energy.of(hot) / hot.length));
        for (int i = 0; i < hot.length; i++) {
            hot[i] = Math.max(-limit, Math.min(limit, hot[i]));
        }
        Separation result = separator.with("keep-hum", true).separate(damaged, Cue.none());
        assertThat(worst(STILL, result)).isGreaterThan(14);
        assertThat(result.findings().warnings())
                .anyMatch(warning -> warning.startsWith("Channel 1 has a sample far beyond full scale at 5.000 s"))
                .anyMatch(warning -> warning.startsWith("Channel 2 is clipped"));
        assertThat(result.findings().choices())
                .anyMatch(choice -> choice.value().equals("conversation"));
    }
}
