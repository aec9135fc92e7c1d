package io.sunder.method.lasso;

import static io.sunder.kernel.Kernel.LANES;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.dsp.Spectrogram;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.method.Settings;
import io.sunder.mixing.Band;
import io.sunder.mixing.SubbandFilters;
import io.sunder.mixing.SubbandMixing;
import io.sunder.mixing.SubbandTransfer;
import io.sunder.testing.SyntheticScene;
import org.junit.jupiter.api.Test;

class L1MinimisationTest {
    /** With two microphones and three sources, all exact fits differ by multiples of the rows' cross product. */
    @Test
    void fitsExactlyAndNoOtherExactFitIsSmaller() {
        SyntheticScene scene = SyntheticScene.of(2, 3, 0.1, 30, 3);
        SubbandFilters model = SubbandFilters.narrowband(scene.filters(), new Stft(Window.SINE, 64, 32), 30);
        Spectrogram[] mixture = model.analyse(scene.mixture().channels());
        SubbandTransfer group = new SubbandTransfer.Groups(model, mixture[0].frames()).get(1);
        float[][] c = L1Minimisation.minimise(new SubbandMixing(group, mixture), new Descent(Settings.NONE, 2000));

        SubbandMixing fresh = new SubbandMixing(group, mixture);
        double whole = fresh.gradient(fresh.newCoefficients(), fresh.newCoefficients());
        assertThat(fresh.gradient(c, fresh.newCoefficients())).isLessThan(1e-8 * whole);
        for (int point = 0; point < c[0].length; point++) {
            Band free = crossProduct(model.band(LANES + point % LANES));
            double norm = norm(c, point, free, 0, 0), least = norm;
            for (int turn = 0; turn < 16; turn++) {
                double step = 0.02 * norm / Math.sqrt(free.energy()), angle = Math.PI * turn / 8;
                least = Math.min(least, norm(c, point, free, step * Math.cos(angle), step * Math.sin(angle)));
            }
            assertThat(least).isGreaterThanOrEqualTo(norm * (1 - 1e-3));
        }
    }

    private static Band crossProduct(Band a) {
        Band product = new Band(3, 1);
        for (int n = 0; n < 3; n++) {
            product.addProducts(n, 1, a, (n + 1) % 3, a, 3 + (n + 2) % 3, false);
            product.addProducts(n, -1, a, (n + 2) % 3, a, 3 + (n + 1) % 3, false);
        }
        return product;
    }

    private static double norm(float[][] c, int point, Band free, double re, double im) {
        double sum = 0;
        for (int n = 0; n < 3; n++) {
            double freeRe = free.re()[n][0], freeIm = free.im()[n][0];
            sum += Math.hypot(
                    c[2 * n][point] + re * freeRe - im * freeIm, c[2 * n + 1][point] + re * freeIm + im * freeRe);
        }
        return sum;
    }
}
