package io.sunder.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.dsp.Energy;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.score.FilterSnr;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasurementTest {
    private static final int RATE = 8000;
    private static final Room ROOM = Room.shoebox(5, 4, 3).withRt60(0.25);
    private static final Filters TRUTH =
            ROOM.filters(RATE, List.of("a"), List.of(ROOM.centre().toward(70, 0, 1.2)));
    private static final Audio SWEEP = Sweep.at(RATE).withSeconds(4).audio();

    private static Audio take(Audio played, int delay, double distortion, double snr) {
        float[] driven = new float[delay + played.length()];
        for (int t = 0; t < played.length(); t++) {
            double x = played.channel(0)[t];
            driven[delay + t] = (float) (x + distortion * x * x);
        }
        return Scene.of(TRUTH, List.of(Audio.of(RATE, driven)))
                .withNoise(snr, 1)
                .mixture();
    }

    private static Filters filters(Measurement measured) {
        return Measurement.filters(List.of("a"), List.of(measured));
    }

    @ParameterizedTest
    @CsvSource({"0,0,80,55", "12345,0,30,35", "777,0.2,60,30", "3000,0,10,18"})
    void recoversTheRoomAndKnowsHowWell(int delay, double distortion, double snr, double least) {
        SpyListener listener = new SpyListener();
        Measurement measured = Measurement.of(take(SWEEP, delay, distortion, snr), SWEEP, listener);
        assertThat(listener.warnings).noneMatch(warning -> warning.contains("a dropout"));
        double achieved = FilterSnr.of(TRUTH, filters(measured));
        assertThat(achieved).isGreaterThan(least);
        assertThat(measured.delay()).isCloseTo((double) delay / RATE + 1.1 / 343, within(0.0005));
        assertThat(measured.rt60()).hasValueCloseTo(0.25, within(0.03));
        assertThat(Energy.of(filters(measured).response(0)) / Energy.of(TRUTH.response(0)))
                .isCloseTo(1, within(0.05));
        if (distortion == 0 && snr <= 30) {
            assertThat(measured.snr()).isCloseTo(snr, within(1.5));
            assertThat(measured.filterSnr()).isCloseTo(achieved, within(3.0));
            assertThat(filters(measured).length()).isLessThan(TRUTH.length() + 400);
        }
    }

    @Test
    void anyKnownSoundServesEvenAsAnExcerpt() {
        Audio voice = Audio.of(
                RATE, io.sunder.testing.SyntheticScene.of(1, 1, 8, 16, 2).sources()[0]);
        Measurement measured = Measurement.of(take(voice, 0, 0, 50).read(5000, 50_000), voice);
        assertThat(measured.delay()).isCloseTo(-5000.0 / RATE, within(0.05));
        assertThat(FilterSnr.of(TRUTH, filters(measured))).isGreaterThan(25);
    }

    @Test
    void thePlayedFileMayHaveAnotherRate() {
        Audio fine = Sweep.at(3 * RATE).withSeconds(4).withBand(20, 3000).audio();
        Audio coarse = Sweep.at(RATE).withSeconds(4).withBand(20, 3000).audio();
        Audio take = take(coarse, 100, 0, 30);
        assertThat(FilterSnr.of(filters(Measurement.of(take, coarse)), filters(Measurement.of(take, fine))))
                .isGreaterThan(30);
    }

    /** So many samples are taken out of the sweep at a time, and so many zeros put in their place. */
    @ParameterizedTest
    @CsvSource({"4.0,83,0,too early", "3.6,0,160,too late", "1.7,37,0,at 1.7", "3.0,50,50,at 3.0"})
    void aDropoutIsNamed(double time, int lost, int zeros, String words) {
        float[] sweep = SWEEP.channel(0);
        int at = (int) (time * RATE);
        float[] played = Arrays.copyOf(Arrays.copyOf(sweep, at), sweep.length - lost + zeros);
        System.arraycopy(sweep, at + lost, played, at + zeros, sweep.length - at - lost);
        SpyListener listener = new SpyListener();
        Measurement.of(take(Audio.of(RATE, played), 500, 0, 40), SWEEP, listener);
        assertThat(listener.warnings).anyMatch(warning -> warning.contains("a dropout") && warning.contains(words));
    }

    @Test
    void aFilterThatEndsWhileTheRoomRingsShowsNoReverberationTime() {
        float[] hall = Signals.noise(3 * RATE, 1);
        for (int t = 0; t < hall.length; t++) {
            hall[t] *= (float) (0.02 * Math.pow(10, -3.0 * t / hall.length));
        }
        hall[0] = 1;
        Audio sweep = Sweep.at(RATE).withSeconds(1).audio();
        Filters room = Filters.of(List.of("a"), List.of(Audio.of(RATE, hall)));
        Measurement measured =
                Measurement.of(Scene.of(room, List.of(sweep)).mixture().read(0, sweep.length()), sweep);
        assertThat(filters(measured).response(0).seconds()).isLessThan(2);
        assertThat(measured.rt60()).isEmpty();
    }

    @Test
    void aLoopbackIsNotClipped() {
        assertThat(Measurement.of(SWEEP, SWEEP).delay()).isCloseTo(0, within(0.0005));
    }

    @Test
    void namesWhatIsWrongWithARecording() {
        Audio clipped = take(SWEEP, 0, 0, 40);
        float[] samples = clipped.channel(1);
        for (int t = 0; t < samples.length; t++) {
            samples[t] = Math.max(-0.7f, Math.min(0.7f, samples[t]));
        }
        assertThatThrownBy(() -> Measurement.of(clipped, SWEEP)).hasMessageContaining("clipped in channel 2");
        assertThatThrownBy(() -> Measurement.of(take(SWEEP, 0, 0, -14), SWEEP)).hasMessageContaining("too noisy");
        Audio another = take(Sweep.at(RATE).withSeconds(5).audio(), 0, 0, 40);
        Audio voice = take(
                Audio.of(
                        RATE,
                        io.sunder.testing.SyntheticScene.of(1, 1, 6, 16, 2).sources()[0]),
                0,
                0,
                40);
        for (Audio wrong : List.of(
                another,
                take(Sweep.at(RATE).withSeconds(3).audio(), 0, 0, 40),
                voice,
                Audio.of(RATE, Signals.noise(50_000, 1)))) {
            assertThatThrownBy(() -> Measurement.of(wrong, SWEEP)).hasMessageContaining("does not hold");
        }
        assertThatThrownBy(() -> Measurement.of(Audio.of(RATE, new float[99]), SWEEP))
                .hasMessageContaining("silent");
        assertThatThrownBy(() -> Measurement.of(SWEEP, another)).hasMessageContaining("channels that differ");
    }

    @Test
    void theSweepRisesAnOctaveInEqualTimes() {
        float[] sweep =
                Sweep.at(RATE).withSeconds(4).withBand(100, 1600).audio().channel(0);
        for (int octave = 0; octave < 4; octave++) {
            float[] part = Arrays.copyOfRange(sweep, RATE / 2 + octave * RATE, RATE / 2 + (octave + 1) * RATE);
            int cycles = 0;
            for (int t = 1; t < part.length; t++) {
                cycles += part[t - 1] < 0 && part[t] >= 0 ? 1 : 0;
            }
            assertThat((double) cycles).isCloseTo((100 << octave) / Math.log(2), within(1.5));
        }
    }
}
