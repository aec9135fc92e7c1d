package io.sunder.repair;

import static io.sunder.repair.Take.RATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.dsp.Clock;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Interpolator;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings;
import io.sunder.separate.Recorders;
import io.sunder.separate.Separation;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import io.sunder.testing.Signals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordersTest {
    private final Separator fast =
            Separators.auto().withThreads(1).with("effort", "fast").with("prior", "garrote");

    /** Returns how far a clock is off, in samples at 16 kHz, over the recorder's own seconds. */
    private static DoubleSummaryStatistics errors(Clock clock, DoubleUnaryOperator time, double from, double to) {
        return IntStream.rangeClosed(0, 50)
                .mapToDouble(k -> from + (to - from) * k / 50)
                .map(own -> 16_000 * (clock.timeOf(own) - time.applyAsDouble(own)))
                .summaryStatistics();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void anyOffsetDriftRateAndGainIsFoundAndFiltersGiveTheTrueDelays(int seed) {
        Random random = new Random(seed * 104_729L);
        Take take = Take.of(2, 10, seed);
        double late = 6 * random.nextDouble() - 3,
                drift = (seed % 3 == 0 ? 1e-5 : 2e-4) * (2 * random.nextDouble() - 1);
        DoubleUnaryOperator time = own -> late + own * (1 + drift);
        Audio other = take.recorded(1, new int[] {RATE, 11_025, 22_050}[random.nextInt(3)], 10, time);
        Rows.scale(other.channel(0), (random.nextBoolean() ? 1 : -1) * Math.pow(10, 2 * random.nextDouble() - 1));
        Recording both = Recorders.of(List.of(take.channel(0), other));
        var blind = errors(Synchroniser.align(both, null, Job.QUIET).clock(1), time, 3, 7);
        assertThat(blind.getMax() - blind.getMin()).isLessThan(0.2);
        assertThat(blind.getAverage()).isCloseTo(0, within(16.0));
        var known = errors(Synchroniser.align(both, take.filters(), Job.QUIET).clock(1), time, 3, 7);
        assertThat(Math.max(known.getMax(), -known.getMin())).isLessThan(0.25);
    }

    @Test
    void aStartMinutesAwayIsFoundInEitherOrder() {
        Take take = Take.of(2, 10, 7);
        float[] early = Signals.noise(200 * RATE, 1);
        Rows.scale(early, 1e-3);
        Rows.addAt(early, 130 * RATE, take.channels()[1]);
        Audio brief = take.channel(0), whole = Audio.of(RATE, early);
        assertThat(Synchroniser.align(Recorders.of(List.of(brief, whole)), null, Job.QUIET)
                        .clock(1)
                        .offset(5))
                .isCloseTo(130, within(1e-3));
        assertThat(Synchroniser.align(Recorders.of(List.of(whole, brief)), null, Job.QUIET)
                        .clock(1)
                        .offset(135))
                .isCloseTo(-130, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anHoursWanderIsToldFromSwayAndOutliers(boolean wanders) {
        Random random = new Random(8);
        DoubleUnaryOperator offset = time -> wanders ? 1e-3 * Math.sin(time / 400) : 0;
        double[] sway = random.doubles(1200, -3e-5, 3e-5).toArray();
        List<ClockFit.Difference> differences = new ArrayList<>();
        for (int pair = 0; pair < 6000; pair++) {
            int a = random.nextInt(sway.length), b = random.nextInt(sway.length);
            double error = sway[b] - sway[a] + (pair % 10 == 0 ? 2e-4 : 0);
            differences.add(new ClockFit.Difference(
                    3 * a, 3 * b, offset.applyAsDouble(3 * b) - offset.applyAsDouble(3 * a) + error, 1));
        }
        Clock clock = ClockFit.of(differences, 0, 3600, false);
        var errors = errors(clock, own -> own - offset.applyAsDouble(own), 0, 3600);
        assertThat(errors.getMax() - errors.getMin()).isLessThan(wanders ? 0.7 : 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void filesInStepAreLeftExactlyAsTheyAre(int seed) {
        Take take = Take.of(3, 3 * seed, seed);
        Recording files = Recorders.of(List.of(take.channel(0), take.channel(1), take.channel(2)));
        for (Cue cue : List.of(Cue.none(), Cue.of(take.filters()))) {
            Repaired repaired = Repaired.of(files, cue, Settings.NONE, Job.QUIET);
            assertThat(repaired.isUntouched()).isTrue();
            assertThat(repaired.read(0, (int) files.frames()).channels()).isDeepEqualTo(take.channels());
        }
    }

    @Test
    void filesThatShareNoSoundAreRefusedUnlessTheSearchIsOffOrOneIsEmpty() {
        Take take = Take.of(2, 4, 1);
        Recording strangers =
                Recorders.of(List.of(take.channel(0), Take.of(2, 4, 2).channel(1)));
        assertThatThrownBy(() -> fast.separate(strangers, 2))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Recorder 2 shares no sound with Recorder 1");
        assertThat(Repaired.of(strangers, Cue.none(), Settings.NONE.with(Repaired.KEEP_TIMING, true), Job.QUIET)
                        .isUntouched())
                .isTrue();
        Recording dead = Recorders.of(List.of(Audio.of(RATE, new float[4 * RATE]), take.channel(0), take.channel(1)));
        assertThat(Repaired.of(dead, Cue.none(), Settings.NONE, Job.QUIET).inputs())
                .containsExactly(1, 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whereARecorderIsNotRunningTheOthersDo(boolean known) {
        Take take = Take.of(3, 8, 4);
        Audio brief = take.recorded(2, 11_025, 5.5, own -> 1 + own * (1 - 1e-4));
        Recording all = Recorders.of(List.of(Audio.of(RATE, take.channels()[0], take.channels()[1]), brief));
        Separation result = fast.withImages(true)
                .withResidual(true)
                .with("block", 5)
                .separate(all, known ? Cue.of(take.filters()) : Cue.ofSources(2));
        for (double[] part : new double[][] {{0.9, 1.1}, {4, 6}, {6.4, 6.6}, {6.6, 8}}) {
            int from = (int) (part[0] * RATE), to = (int) (part[1] * RATE);
            float[] truth = Arrays.copyOfRange(take.images()[0][0], from, to), sum = new float[to - from];
            double best = 0;
            for (Audio track : result.tracks()) {
                best = Math.max(
                        best, Signals.snr(truth, track.read(from, to - from).channel(0)));
                Rows.addScaled(sum, 1, track.read(from, to - from).channel(0));
            }
            // A few seconds of these voices teach the filters only at the pitches that they hold.
            assertThat(best).as("from %.1f s", part[0]).isGreaterThan(known || part[0] == 4 ? 10 : 3);
            assertThat(Signals.snr(Arrays.copyOfRange(take.channels()[0], from, to), sum))
                    .isGreaterThan(100);
        }
        assertThat(Energy.of(result.tracks().get(0).read(7 * RATE, RATE).channel(2)))
                .isZero();
        assertThat(result.findings().notes())
                .anyMatch(note -> note.matches("Recorder 2 starts (1.00|0.99).*"))
                .anyMatch(note -> note.contains("Channel 3 runs from 1.0 s to 6.5 s"));
    }

    @Test
    void aRecorderThatMissesMostIsLeftOutOfLearning() {
        Take take = Take.of(3, 12, 5);
        Recording all =
                Recorders.of(List.of(take.channel(0), take.channel(2).read(7 * RATE, 4 * RATE), take.channel(1)));
        assertThat(Repaired.of(all, Cue.none(), Settings.NONE, Job.QUIET).inputs())
                .containsExactly(0, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 16_000, 44_100})
    void interpolationGivesATonesTrueValuesFromAnyStart(int rate) {
        float[] tone = new float[16_000];
        for (int i = 0; i < tone.length; i++) {
            tone[i] = (float) Math.sin(2 * Math.PI * 3000 * i / 16_000);
        }
        Clock clock = new Clock(0, 0.3, new double[] {0.1, 0.10005, 0.100099});
        float[] truth = new float[rate / 2];
        for (int i = 0; i < truth.length; i++) {
            double time = (i + 777.0) / rate;
            truth[i] = (float) Math.sin(2 * Math.PI * 3000 * (time + clock.offset(time)));
        }
        assertThat(Signals.snr(
                        truth,
                        Interpolator.faithful(Audio.of(16_000, tone), rate).read(clock, 777, truth.length)[0]))
                .isGreaterThan(60);
    }
}
