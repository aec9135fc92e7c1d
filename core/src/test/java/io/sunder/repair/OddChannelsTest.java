package io.sunder.repair;

import static io.sunder.repair.Take.RATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.calibrate.FilterEstimator;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spoils a random one of three channels, in each way and for each way in. */
class OddChannelsTest {
    private static final Take TAKE = Take.of(3, 8, 3);
    private static final int LENGTH = 8 * RATE;

    private final Separator fast = Separators.auto()
            .withThreads(1)
            .with("effort", "fast")
            .with("prior", "garrote")
            .withImages(true);

    enum Fault {
        INVERTED("polarity"),
        LATE("later"),
        EARLY("earlier"),
        COPY("copy"),
        SILENT("silent"),
        HISS("steady noise"),
        RUMBLE("Rumble");

        final String word;

        Fault(String word) {
            this.word = word;
        }
    }

    static Stream<Arguments> faults() {
        return Stream.of(Fault.values())
                .flatMap(fault -> Stream.of("filters", "solos", "blind").map(way -> Arguments.of(fault, way)));
    }

    private static Cue cue(String way) {
        return switch (way) {
            case "filters" -> Cue.of(TAKE.filters());
            case "solos" ->
                Cue.of(Solos.builder().add("a", 0, 2).add("b", 2.1, 4).build());
            default -> Cue.ofSources(2);
        };
    }

    private static float[] scaled(float[] samples, double gain) {
        float[] copy = samples.clone();
        Rows.scale(copy, gain);
        return copy;
    }

    /** Returns the better pairing's worse SDR at one channel. */
    private static double sdr(Separation result, float[][] truth, int channel) {
        float[] first = result.tracks().get(0).channel(channel),
                second = result.tracks().get(1).channel(channel);
        return Math.max(
                Math.min(Signals.snr(truth[0], first), Signals.snr(truth[1], second)),
                Math.min(Signals.snr(truth[0], second), Signals.snr(truth[1], first)));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void anOddChannelIsNamedAndTheTracksAreStillTheImages(Fault fault, String way) {
        Random random = new Random(fault.word.hashCode() * 31L + way.hashCode());
        int odd = fault == Fault.COPY ? 1 + random.nextInt(2) : random.nextInt(3), sound = odd == 0 ? 1 : 0;
        double delay = (int) (RATE * (0.02 + 0.2 * random.nextDouble())),
                gain = (random.nextBoolean() ? 1 : -1) * (0.1 + random.nextDouble());
        UnaryOperator<float[]> wiring = samples -> switch (fault) {
            case INVERTED -> scaled(samples, -1);
            case LATE, EARLY -> Resampler.delay(samples, fault == Fault.LATE ? delay : -delay, LENGTH);
            default -> samples.clone();
        };
        float[][] channels = TAKE.channels().clone();
        double level = Math.sqrt(Energy.of(channels[odd]) / LENGTH);
        channels[odd] = switch (fault) {
            case COPY -> scaled(channels[0], gain);
            case SILENT -> new float[LENGTH];
            case HISS -> scaled(Signals.noise(LENGTH, 99), 0.03 * level);
            default -> wiring.apply(channels[odd]);
        };
        for (int i = 0; fault == Fault.RUMBLE && i < LENGTH; i++) {
            channels[odd][i] += (float) (level * Math.sin(2 * Math.PI * 14 * i / RATE));
        }

        Separation result = fast.withResidual(true).separate(Audio.of(RATE, channels), cue(way));

        List<String> said = new ArrayList<>(result.findings().notes());
        said.addAll(result.findings().warnings());
        assertThat(said).anyMatch(text -> text.contains(fault.word) && text.contains("hannel " + (odd + 1)));
        assertThat(sdr(result, new float[][] {TAKE.images()[0][sound], TAKE.images()[1][sound]}, sound))
                .isGreaterThan(12);
        if (List.of(Fault.INVERTED, Fault.LATE, Fault.EARLY, Fault.RUMBLE).contains(fault)) {
            assertThat(sdr(
                            result,
                            new float[][] {wiring.apply(TAKE.images()[0][odd]), wiring.apply(TAKE.images()[1][odd])},
                            odd))
                    .isGreaterThan(12);
        }
        for (int m = 0; m < channels.length; m++) {
            float[] rest = channels[m].clone();
            for (Audio track : result.tracks()) {
                Rows.addScaled(rest, -1, track.channel(m));
            }
            assertThat(Math.sqrt(Energy.of(rest) / LENGTH)).isLessThan(1e-5 * level);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void leavesRumbleToASourceThatCanHaveMadeIt(boolean filtersPassIt) {
        SyntheticScene scene = SyntheticScene.of(2, 3, 2, 400, 1);
        float[] rumble = new float[scene.mixture().length()];
        for (int i = 0; i < rumble.length; i++) {
            rumble[i] = (float) (0.25 * scene.level() * Math.sin(2 * Math.PI * 9 * i / SyntheticScene.RATE));
            scene.sources()[0][i] += filtersPassIt ? rumble[i] : 0;
        }
        float[] last = new float[1];
        Filters filters = scene.withTaps((m, i, tap) -> {
                    double step = tap - (i == 0 || filtersPassIt ? 0 : last[0]);
                    last[0] = (float) tap;
                    return step;
                })
                .filters();
        Audio mixture = SyntheticScene.of(scene.sources(), filters)
                .changed((m, i, x) -> x + (filtersPassIt ? 0 : rumble[i]))
                .mixture();
        assertThat(fast.separate(mixture, filters).findings().notes())
                .filteredOn(note -> note.contains("Rumble"))
                .hasSize(filtersPassIt ? 0 : 1);
    }

    @Test
    void aMixOfChannelsIsMadeAgainAndLearntFiltersFitTheInput() {
        float[] late = Resampler.delay(scaled(TAKE.channels()[1], -0.03), 700, LENGTH), mix = scaled(late, 20);
        Rows.addScaled(mix, 0.5f, TAKE.channels()[0]);
        Audio input = Audio.of(RATE, TAKE.channels()[0], late, mix);
        Separation result = fast.separate(input, 2);
        assertThat(result.findings().notes())
                .anyMatch(note -> note.contains("Channel 3 is a mix"))
                .anyMatch(note -> note.contains("fainter"));
        float[][] truth = new float[2][];
        for (int n = 0; n < 2; n++) {
            truth[n] = Resampler.delay(scaled(TAKE.images()[n][1], -0.6), 700, LENGTH);
            Rows.addScaled(truth[n], 0.5f, TAKE.images()[n][0]);
        }
        assertThat(sdr(result, truth, 2)).isGreaterThan(12);
        Filters learnt =
                FilterEstimator.create().with("effort", "fast").withThreads(1).estimate(input, 2);
        Separation again = fast.separate(input, learnt);
        assertThat(again.findings().notes()).noneMatch(note -> note.startsWith("Channel"));
        assertThat(sdr(again, truth, 2)).isGreaterThan(10);
    }

    @Test
    void withFiltersADelayOfAFewSamplesIsMendedAndDryTracksKeepTheirTime() {
        Separator dry = fast.withImages(false);
        float[] clean = dry.separate(Audio.of(RATE, TAKE.channels()), TAKE.filters())
                .track("a")
                .channel(0);
        for (double delay : new double[] {2.4, -7.7}) {
            float[][] channels = TAKE.channels().clone();
            channels[0] = Resampler.delay(channels[0], delay, LENGTH);
            assertThat(Signals.snr(
                            clean,
                            dry.separate(Audio.of(RATE, channels), TAKE.filters())
                                    .track("a")
                                    .channel(0)))
                    .isGreaterThan(20);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.7, 0, 0.7})
    void aCompressedOrGatedChannelIsLeftOutAndAPlainOneIsNot(double exponent) {
        // The microphones of a small array hear nearly the same.
        float[][] channels = new float[3][LENGTH];
        for (int m = 0; m < channels.length; m++) {
            Rows.combine(channels[m], 1, TAKE.channels()[0], 0.2f, TAKE.channels()[m]);
        }
        float[] ridden = channels[0];
        double mean = Energy.of(ridden) / LENGTH, power = mean;
        for (int i = 0; i < LENGTH; i++) {
            power += (ridden[i] * ridden[i] - power) / 400;
            ridden[i] *= (float) Math.pow(Math.sqrt(power / mean) + 0.1, exponent);
        }
        Journal said = new Journal();
        Repaired repaired =
                Repaired.of(Audio.of(RATE, channels), Cue.none(), Settings.NONE, new Job(Workers.SERIAL, said));
        assertThat(repaired.inputs()).isEqualTo(exponent == 0 ? List.of(0, 1, 2) : List.of(1, 2));
        assertThat(said.warnings())
                .hasSize(exponent == 0 ? 0 : 1)
                .allMatch(text -> text.startsWith("Channel 1 has a gain"));
    }

    @Test
    void tracksMuchLouderThanTheMixtureAreDoubted() {
        Audio first = TAKE.filters().response(0), twin = first.read(0, first.length());
        Rows.addScaled(twin.channel(1), 0.1f, TAKE.filters().taps(1, 1));
        Separation result = fast.with("snr", 100)
                .separate(Audio.of(RATE, TAKE.channels()), Filters.of(List.of("a", "b"), List.of(first, twin)));
        assertThat(Energy.of(result.track("b"))).isGreaterThan(4 * Energy.of(Audio.of(RATE, TAKE.channels())));
        assertThat(result.findings().warnings()).anyMatch(warning -> warning.contains("'b' is much louder"));
    }
}
