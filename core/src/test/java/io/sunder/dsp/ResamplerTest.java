package io.sunder.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
    @ParameterizedTest
    @CsvSource({"48000,16000", "16000,48000", "44100,48000", "44100,16000", "8001,8000"})
    void aToneComesOutAsIfSampledAtTheNewRate(int from, int to) {
        for (double share : new double[] {0.01, 0.89}) {
            double hertz = share * Math.min(from, to) / 2;
            float[] out = Resampler.resample(tone(hertz, from, 1500), to).channel(0);
            assertThat(out).hasSize((int) Math.ceil(1500.0 * to / from));
            float[] expected = tone(hertz, to, out.length).channel(0);
            for (int i = out.length / 3; i < 2 * out.length / 3; i++) {
                assertThat(out[i]).isCloseTo(expected[i], within(3e-5f));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"48000,16000,8010", "48000,16000,23000", "48000,44100,22100"})
    void nothingAliases(int from, int to, double hertz) {
        float[] out = Resampler.resample(tone(hertz, from, 1500), to).channel(0);
        for (int i = out.length / 3; i < 2 * out.length / 3; i++) {
            assertThat(Math.abs(out[i])).isLessThan(3e-5f);
        }
    }

    @ParameterizedTest
    @CsvSource({"48000,16000,0", "16000,48000,0", "44100,16000,37", "16000,22050,5"})
    void filtersKeepTheirGainAndPhaseEvenWhenTheFirstTapIsLoud(int from, int to, int lead) {
        Random random = new Random(lead);
        float[] taps = new float[200];
        for (int i = 0; i < taps.length; i++) {
            taps[i] = (float) (random.nextGaussian() * Math.exp(-i / 30.0));
        }
        Filters before = Filters.of(List.of("a"), List.of(Audio.of(from, taps))).withLead(lead);
        Filters after = Resampler.resample(before, to);
        assertThat(after.sampleRate()).isEqualTo(to);
        for (double share = 0; share < 0.99; share += 0.041) {
            double hertz = share * Math.min(from, to) / 2;
            assertThat(response(after, hertz)).containsExactly(response(before, hertz), within(0.02));
        }
    }

    @ParameterizedTest
    @CsvSource({"2", "3", "6"})
    void filtersThatWereUpsampledComeBackToTheTopOfTheirBand(int factor) {
        Random random = new Random(factor);
        float[] taps = new float[200];
        float[] upsampled = new float[factor * taps.length];
        for (int i = 20; i < 180; i++) {
            taps[i] = (float) random.nextGaussian();
            // A short Hann-windowed sinc, 6 dB down at the Nyquist frequency.
            for (int k = -12 * factor; k <= 12 * factor; k++) {
                double angle = Math.PI * k / factor;
                double kernel = k == 0 ? 1 : Math.sin(angle) / angle * Math.pow(Math.cos(angle / 24), 2);
                upsampled[factor * i + k] += (float) (taps[i] * kernel / factor);
            }
        }
        Filters back = Resampler.resample(Filters.of(List.of("a"), List.of(Audio.of(8000 * factor, upsampled))), 8000);
        for (int i = 20; i < 180; i++) {
            assertThat(back.taps(0, 0)[back.lead() + i]).isCloseTo(taps[i], within(0.005f));
        }
    }

    @ParameterizedTest
    @CsvSource({"0", "3", "-2", "0.25", "7.6", "-1.5"})
    void aDelayShiftsATone(double delay) {
        float[] out = Resampler.delay(tone(3500, 8000, 300).channel(0), delay, 320);
        for (int i = 50; i < 250; i++) {
            assertThat((double) out[i]).isCloseTo(Math.sin(2 * Math.PI * 3500 * (i - delay) / 8000 + 1), within(3e-5));
        }
    }

    private static Audio tone(double hertz, int rate, int length) {
        float[] samples = new float[length];
        for (int i = 0; i < length; i++) {
            samples[i] = (float) Math.sin(2 * Math.PI * hertz * i / rate + 1);
        }
        return Audio.of(rate, samples);
    }

    private static double[] response(Filters filters, double hertz) {
        double[] sum = new double[2];
        for (int i = 0; i < filters.length(); i++) {
            double angle = -2 * Math.PI * hertz * (i - filters.lead()) / filters.sampleRate();
            sum[0] += filters.taps(0, 0)[i] * Math.cos(angle);
            sum[1] += filters.taps(0, 0)[i] * Math.sin(angle);
        }
        return sum;
    }
}
