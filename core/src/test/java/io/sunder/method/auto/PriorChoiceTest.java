package io.sunder.method.auto;

import static io.sunder.testing.SyntheticScene.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.dsp.Resampler;
import io.sunder.exec.Workers;
import io.sunder.kernel.Lanes;
import io.sunder.method.Settings;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriorChoiceTest {
    private static final SyntheticScene SCENE = SyntheticScene.of(2, 3, 1.7, 1000, 3);

    private final SpyListener listener = new SpyListener();
    private final Separator auto = Separators.auto().withThreads(1).withListener(listener);
    private final Separator garrote = auto.with("prior", "garrote");

    @ParameterizedTest
    @ValueSource(ints = {8000, 44_100, 96_000})
    void theNetworkBeatsTheGarroteOnVoicesAtAnyRate(int rate) {
        float[][] sources =
                Resampler.resample(Audio.of(RATE, SCENE.sources()), rate).channels();
        SyntheticScene scene = SyntheticScene.of(
                sources, Resampler.resample(SCENE.filters(), rate).withLead(0));
        assertThat(scene.snr(auto)).isGreaterThan(scene.snr(garrote) + 1.5);
        assertThat(listener.choices).anyMatch(choice -> choice.startsWith("prior=speech-1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"noise", "tone", "sweep", "clicks"})
    void soundUnlikeSpeechIsNoWorseForIt(String kind) {
        Random random = new Random(1);
        float[][] sources = SCENE.sources().clone();
        sources[0] = new float[sources[0].length];
        for (int i = 0; i < sources[0].length; i++) {
            sources[0][i] = (float)
                    switch (kind) {
                        case "noise" -> 0.04 * random.nextGaussian();
                        case "tone" -> 0.06 * Math.sin(0.41 * i);
                        case "sweep" -> 0.06 * Math.sin(0.05 * i + 7e-5 * i * i);
                        default -> i % 911 == 300 ? 1 : 0;
                    };
        }
        SyntheticScene scene = SyntheticScene.of(sources, SCENE.filters());
        assertThat(scene.snr(auto)).isGreaterThanOrEqualTo(scene.snr(garrote));
        if (kind.equals("tone")) {
            assertThat(listener.choices)
                    .anyMatch(choice -> choice.matches("prior=(speech-1 and )?garrote( for s0.*)?"));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void sweepsAreNotTakenForErrorsInTheFilters(int seed) {
        Random random = new Random(seed);
        float[][] sources = new float[3][6 * RATE];
        for (float[] source : sources) {
            for (int start = 0, length; start + 2000 < source.length; start += length + random.nextInt(1000)) {
                length = random.nextInt(400, 2000);
                double from = random.nextDouble(0.2, 2.8), to = random.nextDouble(0.2, 2.8);
                for (int i = 0; i < length; i++) {
                    double phase = i * (from + (to - from) * i / length / 2);
                    source[start + i] = (float) (0.1 * Math.sin(phase) * Math.pow(Math.sin(Math.PI * i / length), 2));
                }
            }
        }
        SyntheticScene scene = SyntheticScene.of(
                sources, SyntheticScene.of(2, 3, 0.1, 2400, seed).filters());
        assertThat(scene.snr(auto)).isEqualTo(scene.snr(garrote));
        assertThat(listener.notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void notesBesideAVoiceGetTheGarrotesOwnResultWhereTheMicrophonesAreEnough(int seed) {
        SyntheticScene voices = SyntheticScene.of(3, 3, 2, 800, seed);
        float[][] sources = voices.sources().clone();
        sources[0] = Signals.notes(sources[0].length, RATE / 2, seed);
        SyntheticScene scene = SyntheticScene.of(sources, voices.filters());
        assertThat(scene.snr(auto)).isEqualTo(scene.snr(garrote)).isGreaterThan(20);
        assertThat(listener.choices).contains("prior=garrote");
    }

    @ParameterizedTest
    @CsvSource({"2, 0.75, 0.5", "3, 0.5, 0"})
    void besideNotesNoSourceIsLeftToTheNetworkAlone(int microphones, double voice, double others) {
        int length = SCENE.sources()[0].length;
        // A pitch that changes every 50 ms is as sparse as a voice.
        float[] speech = Signals.notes(length, RATE / 20, 2);
        float[][] sounds = {speech, speech, Signals.notes(length, RATE / 4, 1), Signals.noise(length, 1)};
        Lanes lanes = Auto.layout(SCENE.filters(), length).lanes();
        float[][] sources = new float[sounds.length][];
        for (int n = 0; n < sounds.length; n++) {
            sources[n] = lanes.newSignal(RATE);
            lanes.set(sources[n], 0, sounds[n]);
        }
        // The first estimate may have hidden the notes, so that all kept the usual window.
        double[] lengths = new double[sounds.length];
        Arrays.fill(lengths, Windows.USUAL_MS);
        double[] shares = PriorChoice.of(Settings.NONE)
                .shares(sources, lengths, microphones, new Windows(lanes, RATE), Workers.SERIAL);
        assertThat(shares).containsExactly(voice, voice, others, others);
    }

    @ParameterizedTest
    @ValueSource(ints = {1500, Integer.MAX_VALUE})
    void noiseAloneGetsTheGarrotesOwnResultWhereTheMicrophonesAreEnough(int burst) {
        float[][] sources = new float[2][];
        Arrays.setAll(sources, n -> Signals.noise(2 * RATE, n));
        for (int i = 0; i < 2 * RATE; i++) {
            sources[0][i] *= i / burst % 2 == 0 ? 0.05f : 0;
            sources[1][i] *= i / burst % 3 < 2 ? 0.05f : 0;
        }
        SyntheticScene scene =
                SyntheticScene.of(sources, SyntheticScene.of(2, 2, 0.1, 800, 1).filters());
        assertThat(scene.snr(auto)).isEqualTo(scene.snr(garrote));
        assertThat(listener.choices).contains("prior=garrote");
    }

    @Test
    void aNetworkThatRunsAwayLeavesTheGarrotesResult(@TempDir Path folder) throws IOException {
        Network wild = new Network(Network.Task.DENOISING, 4, 1);
        Arrays.fill(wild.output.biases(), 10);
        wild.output.biases()[1] = -10;
        Path file = Files.write(folder.resolve("wild.prior"), NetworkFile.encode(wild));
        assertThat(SCENE.snr(auto.with("prior", file).with("iterations", 16)))
                .isEqualTo(SCENE.snr(garrote.with("iterations", 16)));
        assertThat(listener.warnings).singleElement().asString().contains("wild.prior", "did not settle");
    }
}
