package io.sunder.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.audio.Audio;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.linalg.Rows;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversationSceneTest {
    private static final int RATE = 8000;
    private static final List<String> ONE = List.of("a");
    private final Room room =
            Room.shoebox(5, 4, 3).withRt60(0.2).withJitter(0.08, 1).withThreads(1);

    private static Audio noise(double seconds, long seed) {
        Random random = new Random(seed);
        float[] samples = new float[(int) (seconds * RATE)];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) random.nextGaussian();
        }
        return Audio.of(RATE, samples);
    }

    /** Returns how far a swaying image is from that of the filters at rest, as a share of its energy. */
    private double departure(double sway) {
        List<Audio> sound = List.of(noise(1.5, 1));
        Scene scene = room.play(ONE, room.arc(1, 1), sound, sway, 3);
        float[] still = Scene.of(scene.filters(), sound).mixture().channel(0);
        double energy = Energy.of(still);
        Rows.addScaled(still, -1, scene.mixture().channel(0));
        return Energy.of(still) / energy;
    }

    @Test
    void aSwayingImageLeavesTheStillOneAsTheSquareOfTheSway() {
        assertThat(departure(1e-7)).isLessThan(1e-6);
        assertThat(departure(0.004) / departure(0.002)).isBetween(2.5, 5.0);
        assertThat(departure(0.03)).isGreaterThan(0.1);
    }

    @Test
    void thinnedImagesKeepTheEnergyAndDecayOfAll() {
        Room live = room.withRt60(0.4);
        Audio thinned = live.play(ONE, room.arc(1, 1.5), List.of(noise(0.01, 1)), 0.01, 1)
                .filters()
                .response(0);
        Audio all = live.filters(RATE, ONE, room.arc(1, 1.5)).response(0);
        assertThat(Energy.of(thinned)).isCloseTo(Energy.of(all), withinPercentage(30));
        assertThat(Reverberation.rt60(thinned).orElseThrow()).isCloseTo(0.4, withinPercentage(5));
    }

    /** Spaced omnis have a coherence of sin(kd) / kd, and cardioids at right angles one of 3/4. */
    @ParameterizedTest
    @CsvSource({"pair:10,500,0.866", "pair:10,1715,0", "pair:10,2500,-0.216", "xy,1000,0.75", "ms,1000,0"})
    void diffuseNoiseHasTheCoherenceOfTheory(String rig, double frequency, double coherence) {
        Audio noise = room.withRig(Rigs.named(rig, room.centre(), List.of())).diffuseNoise(RATE, 10 * RATE, 1);
        Stft stft = new Stft(Window.HANN, 128, 32);
        Spectrogram a = stft.analyse(noise.channel(0)), b = stft.analyse(noise.channel(1));
        int k = (int) Math.round(frequency * 128 / RATE);
        double cross = 0, first = 0, second = 0;
        for (int t = 0; t < a.frames(); t++) {
            cross += a.re()[t][k] * b.re()[t][k] + a.im()[t][k] * b.im()[t][k];
            first += a.re()[t][k] * a.re()[t][k] + a.im()[t][k] * a.im()[t][k];
            second += b.re()[t][k] * b.re()[t][k] + b.im()[t][k] * b.im()[t][k];
        }
        assertThat(cross / Math.sqrt(first * second)).isCloseTo(coherence, within(0.07));
    }

    @Test
    void turnsHoldAllOfEachVoiceAndNothingBetween() {
        List<Audio> voices = List.of(noise(12, 1), noise(9, 2), noise(0.5, 3));
        for (double overlap : new double[] {0, 0.6}) {
            TurnTaking talk = TurnTaking.of(List.of("a", "b", "c"), voices, overlap, 5);
            double alone = 0;
            for (int n = 0; n < voices.size(); n++) {
                Audio source = talk.sources().get(n);
                double within = 0;
                for (Solos.Span span : talk.turns().spans(n)) {
                    long start = Math.round(span.start() * RATE);
                    within += Energy.of(source.read(start, (int) (Math.round(span.end() * RATE) - start)));
                }
                assertThat(within).isCloseTo(Energy.of(source), withinPercentage(1e-3));
                assertThat(within).isCloseTo(Energy.of(voices.get(n)), withinPercentage(4));
                alone += talk.turns().alone(n).stream()
                        .mapToDouble(span -> span.end() - span.start())
                        .sum();
            }
            assertThat(alone > 21.49).isEqualTo(overlap == 0);
        }
    }

    @Test
    void refusesWhatCannotBeStaged() {
        List<Audio> sound = List.of(noise(0.1, 1));
        assertThatThrownBy(() -> room.play(ONE, room.arc(1, 1), sound, 2, 1)).hasMessageContaining("into a wall");
        assertThatThrownBy(() -> room.play(ONE, room.arc(1, 1), sound, Double.NaN, 1))
                .hasMessageContaining("metres");
        assertThatThrownBy(() -> TurnTaking.of(ONE, sound, 40, 1)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> Rigs.named("ring2", room.centre(), List.of())).hasMessageContaining("ambisonic");
    }
}
