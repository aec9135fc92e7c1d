package io.sunder.method.auto;

import static io.sunder.testing.SyntheticScene.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Convolution;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    @CsvSource({"1,1,40,25", "2,1,50,38", "3,3,20,10", "4,5,24,12", "8,3,42,27", "16,12,31,19"})
    void isRightAtBothEndsOfAnExcerptWithAnyNumberOfMicrophones(
            int microphones, int sources, double least, double atEnds) {
        SyntheticScene excerpt =
                SyntheticScene.of(microphones, sources, 2, 400, 2).from(3000);
        // Named, since some of these synthetic voices pass for notes.
        Separation result = auto.with("prior", "speech-1").separate(excerpt.mixture(), excerpt.filters());
        // The last samples have not reached the microphones yet.
        int end = excerpt.mixture().length() - 40;
        assertThat(excerpt.snr(result, 0, end)).isGreaterThan(least);
        for (int from : new int[] {0, end - 400}) {
            double energy = 0, error = 0;
            for (int n = 0; n < sources; n++) {
                for (int i = from; i < from + 400; i++) {
                    energy += Math.pow(excerpt.sources()[n][i], 2);
                    error += Math.pow(
                            excerpt.sources()[n][i] - result.tracks().get(n).channel(0)[i], 2);
                }
            }
            assertThat(10 * Math.log10(energy / error)).isGreaterThan(atEnds);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,2,2.4", "2,6,6"})
    void separatesFarMoreSourcesThanMicrophones(int microphones, int sources, double least) {
        SyntheticScene crowd = SyntheticScene.of(microphones, sources, 3, 1200, 1);
        assertThat(crowd.snr(auto)).isGreaterThan(least);
    }

    @ParameterizedTest
    @CsvSource({"0,10", "0.98,10"})
    void findsHowFarToTrustANoisyMixture(double rumble, int decibels) {
        double level = SCENE.level() * Math.sqrt(0.1 * (1 - rumble * rumble));
        double[] last = new double[2];
        SyntheticScene noisy =
                SCENE.changed((m, i, x) -> x + (last[m] = rumble * last[m] + level * random.nextGaussian()));
        assertThat(noisy.snr(auto)).isGreaterThan(Math.max(8, noisy.snr(auto.with("snr", 60)) + 2));
        assertThat(ears.choices).contains("snr=about " + decibels + " dB");
    }

    @ParameterizedTest
    @CsvSource({"ring3:30,2", "ring3:30,3", "ring4:30,3"})
    void doesNotAmplifyTheRoomsRumbleThroughFiltersWithNoBass(String rig, int sources) {
        Room room = Room.shoebox(5, 4, 2.6).withRt60(0.2).withThreads(1);
        List<Position> places = IntStream.range(0, sources)
                .mapToObj(n -> room.centre().toward(20 + 100 * n, 10, 1.2))
                .toList();
        List<String> names = SCENE.filters().names().subList(0, sources);
        Filters full = room.withRig(Rigs.named(rig, room.centre(), places)).filters(RATE, names, places);
        float[] highPass = new float[60];
        highPass[0] = 1;
        for (int i = 0; i < highPass.length; i++) {
            highPass[i] -= (float) (0.15 * Math.pow(0.85, i));
        }
        float[] speaker = Convolution.full(highPass, highPass);
        List<Audio> responses = IntStream.range(0, sources)
                .mapToObj(n -> Audio.of(
                        RATE, Convolution.full(speaker, full.response(n).channels())))
                .toList();
        SyntheticScene thin = SyntheticScene.of(Arrays.copyOf(SCENE.sources(), sources), Filters.of(names, responses));
        double level = 0.012 * thin.level();
        double[] rumble = new double[thin.mixture().length()];
        for (int partial = 0; partial < 40; partial++) {
            double step = 2 * Math.PI * random.nextDouble(10, 45) / RATE, phase = random.nextDouble(7);
            Arrays.setAll(rumble, i -> rumble[i] + level * Math.sin(step * i + phase));
        }
        assertThat(thin.changed((m, i, x) -> x + rumble[i]).snr(garrote)).isGreaterThan(18);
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
        assertThat(wrong.snr(auto)).isGreaterThan(13.5);
    }

    @Test
    void correctsFiltersThatAreSomewhatWrong() {
        SyntheticScene wrong =
                SyntheticScene.of(2, 3, 6, 1200, 3).withTaps((m, i, tap) -> tap * (1 + 0.2 * random.nextGaussian()));
        double kept = wrong.snr(auto.with("keep-filters", true));
        assertThat(ears.notes).isEmpty();
        assertThat(kept).isGreaterThan(5);
        assertThat(wrong.snr(auto)).isGreaterThan(kept + 2);
        assertThat(ears.notes).anyMatch(note -> note.contains("corrected"));
        assertThat(ears.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2,2", "2,3", "3,3", "3,4", "4,3", "4,5"})
    void tellsExactFiltersFromWrongOnes(int microphones, int sources) {
        for (int seed = 2; seed < 4; seed++) {
            SyntheticScene exact =
                    SyntheticScene.of(microphones, sources, 4, 1200, seed).from(3000);
            garrote.separate(exact.mixture(), exact.filters());
        }
        assertThat(ears.notes).isEmpty();
        assertThat(ears.warnings).isEmpty();
        SyntheticScene.of(microphones, sources, 4, 1200, 2)
                .from(3000)
                .withTaps((m, i, tap) -> i < 20 ? tap : tap * (1 + 0.4 * random.nextGaussian()))
                .snr(garrote);
        assertThat(Stream.concat(ears.notes.stream(), ears.warnings.stream()))
                .anyMatch(said -> said.contains("corrected") || said.contains("errors are only"));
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
        assertThat(dry.snr(auto)).isGreaterThan(Math.max(15.2, dry.snr(Separators.named("fr-scm"))));
    }
}
