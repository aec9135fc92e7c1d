package io.sunder.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.dsp.Convolution;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.separate.SourceCount;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlindTest {
    private final SpyListener ears = new SpyListener();
    private final Separator auto = Separators.auto().withThreads(1).withListener(ears);
    private final Separator fast = auto.with("effort", "fast");

    @ParameterizedTest
    @CsvSource({"2,3,clustering,10", "2,2,iva,15", "4,3,iva,9", "9,2,clustering,12"})
    void tracksAreTheImagesFromLeftToRightAndAddUp(int microphones, int sources, String route, double least) {
        Talk talk = Talk.inRoom(microphones, Talk.voices(sources, 5, 1));
        Audio mixture = talk.mixture();
        Separation result = auto.separate(mixture, sources);
        assertThat(result.names()).hasSize(sources).startsWith("source-1", "source-2");
        assertThat(talk.worst(result, 0, 5)).isGreaterThan(least);
        assertThat(Talk.closure(mixture, result)).isGreaterThan(100);
        assertThat(ears.choices).contains("route=" + route);
        assertThat(ears.warnings).isEmpty();
    }

    @Test
    void theWidebandStageImprovesOnItsStart() {
        Separator named = Separators.named("clustering").withThreads(1).with("prior", "garrote");
        double gain = 0;
        for (int seed = 2; seed < 4; seed++) {
            Talk talk = Talk.inRoom(2, Talk.voices(2, 5, seed));
            gain += talk.worst(named.separate(talk.mixture(), 2), 0, 5) / 2;
            gain -= talk.worst(named.with("iterations", 1).separate(talk.mixture(), 2), 0, 5) / 2;
        }
        assertThat(gain).isGreaterThan(2);
    }

    @ParameterizedTest
    @CsvSource({"2,3", "3,3"})
    void theNetworkCostsBuzzesNothing(int sources, int seed) {
        Talk talk = Talk.inRoom(sources, Talk.voices(sources, 5, seed));
        double plain = talk.worst(auto.with("prior", "garrote").separate(talk.mixture(), sources), 0, 5);
        assertThat(talk.worst(auto.separate(talk.mixture(), sources), 0, 5)).isGreaterThanOrEqualTo(plain);
    }

    @Test
    void aNamedNetworkGoesOnLearningTheFilters() {
        Talk talk = Talk.inRoom(2, Talk.voices(2, 5, 5));
        double plain = talk.worst(auto.with("prior", "garrote").separate(talk.mixture(), 2), 0, 5);
        assertThat(talk.worst(auto.with("prior", "speech-1").separate(talk.mixture(), 2), 0, 5))
                .isGreaterThan(plain + 3);
    }

    @Test
    void theResultDependsOnTheSeedButNotOnThreadsOrLevel() {
        Audio mixture = Talk.inRoom(2, Talk.voices(3, 2, 3)).mixture();
        float[] track = fast.separate(mixture, 3).track("source-2").channel(0);
        assertThat(fast.withThreads(3).separate(mixture, 3).track("source-2").channel(0))
                .isEqualTo(track);
        assertThat(fast.with("seed", 1).separate(mixture, 3).track("source-2").channel(0))
                .isNotEqualTo(track);
        for (float[] channel : mixture.channels()) {
            Rows.scaled(channel, 0x1p-30f, channel);
        }
        float[] faint = fast.separate(mixture, 3).track("source-2").channel(0);
        Rows.scaled(faint, 0x1p30f, faint);
        assertThat(Signals.snr(track, faint)).isGreaterThan(80);
    }

    @Test
    void aSourceKeepsItsTrackThroughALongSilence() {
        float[][] voices = Talk.voices(3, 40, 4);
        Talk.silence(voices[0], 4, 36);
        Talk talk = Talk.inRoom(2, voices);
        Audio mixture = talk.mixture();
        Separation result = fast.separate(mixture, 3);
        assertThat(talk.worst(result, 0, 4)).isGreaterThan(6);
        assertThat(talk.worst(result, 36, 40)).isGreaterThan(6);
        assertThat(Talk.closure(mixture, result)).isGreaterThan(100);
    }

    @Test
    void aSourceThatSpeaksOnceIsFoundAndCutsAreNotCounted() {
        float[][] voices = Talk.voices(3, 90, 10);
        Talk.silence(voices[2], 0, 61);
        Talk.silence(voices[2], 64, 90);
        assertThat(auto.countSources(Talk.inRoom(2, voices).mixture()).count()).isEqualTo(3);
    }

    @Test
    void silenceADeadChannelAndAnOffsetDoNoHarm() {
        Talk talk = Talk.inRoom(3, Talk.voices(2, 4, 11));
        Audio mixture = talk.mixture();
        Rows.add(mixture.channel(0), 2);
        Rows.clear(mixture.channel(2));
        Separation result = fast.separate(mixture, 2);
        assertThat(Talk.closure(mixture, result)).isGreaterThan(100);
        assertThat(Signals.snr(talk.images()[1][1], result.track("source-2").channel(1)))
                .isGreaterThan(10);
        Audio edited = talk.mixture();
        for (float[] channel : edited.channels()) {
            Talk.silence(channel, 1, 2);
        }
        Audio gap = fast.separate(edited, 2).track("source-1").read(Talk.RATE, Talk.RATE);
        assertThat(Signals.dot(gap.channel(0), gap.channel(0))).isLessThan(1e-6);
    }

    @Test
    void tracksThatShareTheirSoundAreDoubted() {
        float[][] tracks = Arrays.copyOf(Talk.voices(2, 4, 12), 3);
        tracks[2] = new float[tracks[0].length];
        QualityCheck.aboutTracks(Crosstalk.of(tracks, Talk.RATE, Workers.SERIAL), false, ears);
        assertThat(ears.warnings).isEmpty();
        Rows.addScaled(tracks[0], 0.5f, tracks[1]);
        QualityCheck.aboutTracks(Crosstalk.of(tracks, Talk.RATE, Workers.SERIAL), false, ears);
        assertThat(ears.warnings).singleElement().asString().contains("probably poor");
    }

    @Test
    void tracksThatLeaveMuchOfTheirOwnSoundBehindAreDoubted() {
        float[][] tracks = Arrays.copyOf(Talk.voices(2, 4, 12), 3);
        tracks[2] = new float[tracks[0].length];
        Rows.combine(tracks[2], 0.4f, tracks[0], 0.4f, tracks[1]);
        QualityCheck.aboutTracks(Crosstalk.of(tracks, Talk.RATE, Workers.SERIAL), false, ears);
        assertThat(ears.warnings).singleElement().asString().contains("fits no source", "probably poor");
    }

    @Test
    void pannedStereoIsCountedAndSeparatedByLevel() {
        // The worst of three short tracks varies by 8 dB from one set of voices to the next.
        double mean = 0;
        for (int seed = 5; seed < 9; seed++) {
            Talk talk = Talk.panned(Talk.voices(3, 3, seed), 0, 45, 75);
            assertThat(auto.countSources(talk.mixture()).count()).isEqualTo(3);
            mean += talk.worst(auto.separate(talk.mixture(), 3), 0, 3) / 4;
        }
        assertThat(mean).isGreaterThan(9);
        assertThat(ears.choices).contains("route=panning");
    }

    @Test
    void tinyDelaysAreNotTakenForPanning() {
        // Bursts of noise in turn, half a sample to the left and to the right.
        float[] noise = Signals.noise(48_000, 13);
        float[] late = Convolution.full(noise, new float[] {0.5f, 0.5f});
        float[][] channels = {Signals.noise(noise.length, 1), Signals.noise(noise.length, 2)};
        for (int i = 0; i < noise.length; i++) {
            int side = i / 4000 % 2, gain = i % 4000 < 2000 ? 100 : 0;
            channels[side][i] += gain * noise[i];
            channels[1 - side][i] += gain * late[i];
        }
        Audio mixture = Audio.of(16_000, channels);
        assertThat(fast.countSources(mixture).count()).isEqualTo(2);
        assertThat(fast.separate(mixture, 2).names()).hasSize(2);
        assertThat(ears.choices).doesNotContain("route=panning");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void sourcesAreCounted(int sources) {
        SourceCount counted =
                auto.countSources(Talk.inRoom(2, Talk.voices(sources, 6, 6)).mixture());
        assertThat(counted.count()).isEqualTo(sources);
        assertThat(ears.warnings).hasSize(counted.confidence() < 0.5 ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"2,4,Only 2 of the 4", "3,2,more than 2 places"})
    void aWrongNumberIsDoubted(int sources, int asked, String doubt) {
        Audio mixture = Talk.inRoom(2, Talk.voices(sources, 4, 7)).mixture();
        assertThat(Talk.closure(mixture, fast.separate(mixture, asked))).isGreaterThan(100);
        assertThat(ears.warnings).anyMatch(warning -> warning.contains(doubt));
    }

    @Test
    void noiseHoldsNoSourceToBeSureOf() {
        Audio noise = Audio.of(Talk.RATE, Signals.noise(16_000, 1), Signals.noise(16_000, 2));
        assertThat(auto.countSources(noise).confidence()).isLessThan(0.5);
        assertThat(Talk.closure(noise, fast.separate(noise, 2))).isGreaterThan(100);
        assertThat(ears.warnings).anyMatch(warning -> warning.contains("probably poor"));
    }

    @Test
    void aRecordingWithNoSpatialCueIsRefused() {
        float[] voice = Talk.voices(1, 2, 8)[0], softer = new float[voice.length], silence = softer.clone();
        Rows.scaled(softer, -0.3f, voice);
        assertRefused(Audio.of(Talk.RATE, voice), 2, "mono, so there is no spatial cue");
        assertRefused(Audio.of(Talk.RATE, voice, voice), 2, "identical");
        assertRefused(Audio.of(Talk.RATE, voice, softer), 2, "identical");
        assertRefused(Audio.of(Talk.RATE, silence, voice), 2, "Only one");
        assertRefused(Audio.of(Talk.RATE, silence, silence), 2, "silent");
    }

    @Test
    void otherWrongInputIsRefused() {
        Audio mixture = Talk.inRoom(2, Talk.voices(2, 2, 9)).mixture();
        assertRefused(mixture, 0, "from 1 to 8");
        assertRefused(mixture, 9, "from 1 to 8");
        assertRefused(mixture.read(0, 100), 2, "too short");
        assertThatThrownBy(() -> Separators.named("iva").separate(mixture, 3)).hasMessageContaining("has 2 for 3");
        mixture.channel(1)[77] = Float.NaN;
        assertRefused(mixture, 2, "Channel 2");
    }

    private void assertRefused(Audio mixture, int sources, String reason) {
        assertThatThrownBy(() -> auto.separate(mixture, sources))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}
