package io.sunder.mixing;

import static io.sunder.kernel.Kernel.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.mixing.SubbandFilters.Smoothing;
import io.sunder.testing.Signals;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubbandTest {
    private static final Stft STFT = new Stft(Window.HAMMING, 256, 64);

    @Test
    void theCtfIsFarCloserToTrueConvolutionThanTheNarrowbandModel() {
        SyntheticScene scene = SyntheticScene.of(2, 2, 1, 1500, 4);
        assertThat(accuracy(SubbandFilters.narrowband(scene.filters(), STFT, 1500), scene))
                .isLessThan(8);
        assertThat(accuracy(SubbandFilters.convolutive(scene.filters(), STFT, Smoothing.PUBLISHED), scene))
                .isGreaterThan(20);
        assertThat(accuracy(SubbandFilters.convolutive(scene.filters(), STFT, Smoothing.FLAT), scene))
                .isGreaterThan(35);
    }

    @Test
    void theNarrowbandModelHoldsForShortFilters() {
        SyntheticScene scene = SyntheticScene.of(2, 2, 0.5, 12, 4);
        assertThat(accuracy(SubbandFilters.narrowband(scene.filters(), STFT, 12), scene))
                .isGreaterThan(30);
    }

    /** In dB, with no allowance for gain or delay. */
    private static double accuracy(SubbandFilters model, SyntheticScene scene) {
        int end = scene.mixture().length() - STFT.size();
        return Signals.snr(Arrays.copyOf(scene.mixture().channel(1), end), model.predict(scene.sources())[1]);
    }

    /** The literal gradient applies the convolution along frames and then its adjoint, so this tests both. */
    @ParameterizedTest
    @CsvSource({"2,3,true", "3,2,true", "1,2,true", "2,3,false"})
    void theGradientEqualsItsLiteralTwin(int microphones, int sources, boolean convolutive) {
        SyntheticScene scene = SyntheticScene.of(microphones, sources, 0.05, 90, 2);
        Stft stft = new Stft(Window.HAMMING, 64, 16);
        SubbandFilters model = convolutive
                ? SubbandFilters.convolutive(scene.filters(), stft, Smoothing.PUBLISHED)
                : SubbandFilters.narrowband(scene.filters(), stft, 90);
        Spectrogram[] mixture = model.analyse(scene.mixture().channels());
        int frames = mixture[0].frames(), last = model.tapCount() - 1;
        SubbandMixing mixing = new SubbandMixing(new SubbandTransfer.Groups(model, frames).get(1), mixture);
        float[][] c = mixing.newCoefficients(), fast = mixing.newCoefficients(), slow = mixing.newCoefficients();
        Arrays.setAll(c, plane -> Signals.noise(fast[0].length, plane));
        double fit = 0;
        for (int point = 0; point < frames * LANES; point++) {
            int p = point / LANES, bin = LANES + point % LANES;
            for (int m = 0; m < microphones; m++) {
                double re = -mixture[m].re()[p][bin], im = -mixture[m].im()[p][bin];
                for (int i = 0; i < sources * (last + 1); i++) {
                    int n = i % sources, q = i / sources, at = point + (last - q) * LANES;
                    double aRe = model.path(m, n).re()[q][bin],
                            aIm = model.path(m, n).im()[q][bin];
                    re += aRe * c[2 * n][at] - aIm * c[2 * n + 1][at];
                    im += aRe * c[2 * n + 1][at] + aIm * c[2 * n][at];
                }
                fit += (re * re + im * im) / 2;
                for (int i = 0; i < sources * (last + 1); i++) {
                    int n = i % sources, q = i / sources, at = point + (last - q) * LANES;
                    double aRe = model.path(m, n).re()[q][bin],
                            aIm = model.path(m, n).im()[q][bin];
                    slow[2 * n][at] += (float) (aRe * re + aIm * im);
                    slow[2 * n + 1][at] += (float) (aRe * im - aIm * re);
                }
            }
        }
        assertThat(mixing.gradient(c, fast)).isCloseTo(fit, withinPercentage(0.01));
        for (int plane = 0; plane < c.length; plane++) {
            assertThat(Signals.snr(slow[plane], fast[plane])).isGreaterThan(90);
        }
    }
}
