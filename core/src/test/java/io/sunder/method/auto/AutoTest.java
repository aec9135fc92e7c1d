package io.sunder.method.auto;

import static io.sunder.testing.SyntheticScene.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoTest {
    private static final SyntheticScene SCENE = SyntheticScene.of(2, 3, 4, 1200, 1);

    private final SpyListener ears = new SpyListener();
    private final Separator auto = Separators.auto().withThreads(1).withListener(ears);
    /** For tests of what comes before the network. */
    private final Separator garrote = auto.with("prior", "garrote");

    private final Random random = new Random(1);

    @Test
    void beatsTheLassoAndGainsWithEffort() {
        double fast = SCENE.snr(auto.with("effort", "fast")), normal = SCENE.snr(auto);
        assertThat(fast).isGreaterThan(SCENE.snr(Separators.named("w-lasso")) + 2);
        assertThat(normal).isGreaterThan(fast);
        assertThat(SCENE.snr(auto.with("effort", "best"))).isGreaterThan(normal);
        assertThat(ears.warnings).isEmpty();
        assertThat(ears.notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1,1,20", "1,2,0.3", "2,1,20", "3,3,20", "4,5,15", "8,3,25", "16,12,20", "2,12,0.5"})
    void isRightAtBothEndsOfAnExcerptWithAnyNumberOfMicrophones(int microphones, int sources, double least) {
        SyntheticScene excerpt =
                SyntheticScene.of(microphones, sources, 2, 400, 2).from(3000);
        Separation result = auto.separate(excerpt.mixture(), excerpt.filters());
        int length = excerpt.mixture().length();
        // The last samples have not reached the microphones yet.
        assertThat(excerpt.snr(result, 0, length - 40)).isGreaterThan(least);
    }

    @ParameterizedTest
    @CsvSource({"0,10", "0.98,15"})
    void findsHowFarToTrustANoisyMixture(double rumble, int decibels) {
        // Half of the rumble lies under 25 Hz, and never reaches the method.
        double level = SCENE.level() * Math.sqrt(0.1 * (1 - rumble * rumble));
        double[] last = new double[2];
        SyntheticScene noisy =
                SCENE.changed((m, i, x) -> x + (last[m] = rumble * last[m] + level * random.nextGaussian()));
        assertThat(noisy.snr(auto)).isGreaterThan(Math.max(8, noisy.snr(auto.with("snr", 60)) + 2));
        assertThat(ears.choices).contains("snr=about " + decibels + " dB");
    }

    @ParameterizedTest
    @CsvSource({"50,49.96", "60,60.05"})
    void removesHum(int mains, double hertz) {
        double level = 0.4 * SCENE.level(), step = 2 * Math.PI * hertz / RATE;
        SyntheticScene humming =
                SCENE.changed((m, i, x) -> x + level * (Math.sin(step * i + m) + Math.sin(3 * step * i)));
        assertThat(humming.snr(auto)).isGreaterThan(humming.snr(auto.with("keep-hum", true)) + 1);
        assertThat(ears.notes).anyMatch(note -> note.contains("hum at " + mains));
    }

    @Test
    void givesEachSourceTheWindowThatSuitsIt() {
        float[][] sources = {SCENE.sources()[0], new float[4 * RATE], new float[4 * RATE]};
        for (int i = 0; i < 4 * RATE; i++) {
            for (int partial = 1; partial < 9; partial++) {
                sources[1][i] += (float) (0.02 * Math.sin(2 * Math.PI * (131 + 33 * (i / RATE)) * partial * i / RATE));
            }
            sources[2][i] = (float) (0.5 * random.nextGaussian() * Math.exp(-(i % 1700) / 20.0));
        }
        SyntheticScene band = SyntheticScene.of(sources, SCENE.filters());
        assertThat(band.snr(auto)).isGreaterThan(band.snr(auto.with("window", 64)) + 1);
        assertThat(ears.choices).anyMatch(choice -> choice.matches("window=.*(128|256) ms for s1, 24 ms for s2"));
    }

    @Test
    void takesErrorsInTheFiltersOfAnArrayForNoise() {
        SyntheticScene wrong =
                SyntheticScene.of(4, 3, 4, 1200, 3).withTaps((m, i, tap) -> tap * (1 + 0.2 * random.nextGaussian()));
        assertThat(wrong.snr(auto)).isGreaterThan(9);
    }

    @Test
    void correctsFiltersThatAreSomewhatWrong() {
        SyntheticScene wrong =
                SyntheticScene.of(2, 3, 4, 1200, 3).withTaps((m, i, tap) -> tap * (1 + 0.2 * random.nextGaussian()));
        double kept = wrong.snr(auto.with("keep-filters", true));
        assertThat(ears.notes).isEmpty();
        assertThat(kept).isGreaterThan(5);
        assertThat(wrong.snr(auto)).isGreaterThan(kept + 2);
        assertThat(ears.notes).anyMatch(note -> note.contains("corrected"));
        assertThat(ears.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2,1", "2,2", "2,3", "3,3", "3,4", "4,3", "4,4", "8,3"})
    void leavesExactFiltersAlone(int microphones, int sources) {
        for (int seed = 2; seed < 5; seed++) {
            SyntheticScene excerpt =
                    SyntheticScene.of(microphones, sources, 2, 800, seed).from(3000);
            garrote.separate(excerpt.mixture(), excerpt.filters());
        }
        assertThat(ears.notes).noneMatch(note -> note.contains("corrected"));
    }

    @Test
    void copesWithFiltersThatAreCutShort() {
        SyntheticScene cut = SCENE.withTaps((m, i, tap) -> i < 500 ? tap : 0);
        assertThat(cut.snr(garrote)).isGreaterThan(SCENE.snr(garrote) - 2).isLessThan(cut.snr(auto));
    }

    @Test
    void doesNotAmplifyWhereFiltersAreDeadAndTheRoomWasNot() {
        float[] lowPass = new float[129];
        for (int i = 0; i < lowPass.length; i++) {
            double sinc = i == 64 ? 0.8 : Math.sin(0.8 * Math.PI * (i - 64)) / (Math.PI * (i - 64));
            lowPass[i] = (float) (sinc * Math.pow(Math.sin(Math.PI * i / 128), 4));
        }
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < 3; n++) {
            responses.add(Audio.of(
                    RATE, Convolution.full(lowPass, SCENE.filters().response(n).channels())));
        }
        Filters dull = Filters.of(SCENE.filters().names(), responses).withLead(64);
        assertThat(SCENE.snr(garrote.separate(SCENE.mixture(), dull)))
                .isGreaterThan(SCENE.snr(garrote) - 2)
                .isLessThan(SCENE.snr(auto.separate(SCENE.mixture(), dull)));
    }

    @ParameterizedTest
    @CsvSource({"2,3", "2,4", "4,2", "1,1"})
    void saysWhenFiltersAreFromAnotherRoom(int microphones, int sources) {
        SyntheticScene here = SyntheticScene.of(microphones, sources, 3, 1200, 4);
        garrote.separate(here.mixture(), here.filters());
        assertThat(ears.warnings).isEmpty();
        garrote.separate(
                here.mixture(),
                SyntheticScene.of(microphones, sources, 0.1, 1200, 5).filters());
        assertThat(ears.warnings).singleElement().asString().contains("do not seem to belong");
    }

    @Test
    void keepsUpWithTheWienerFilterInADryRoomWithCloseMicrophones() {
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < 3; n++) {
            float[][] taps = new float[2][8];
            taps[0][2] = 1;
            taps[1][1 + n] = 1;
            responses.add(Audio.of(RATE, taps));
        }
        SyntheticScene dry =
                SyntheticScene.of(SCENE.sources(), Filters.of(SCENE.filters().names(), responses));
        assertThat(dry.snr(auto)).isGreaterThan(dry.snr(Separators.named("fr-scm")) - 0.5);
    }
}
