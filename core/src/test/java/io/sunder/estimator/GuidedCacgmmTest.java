package io.sunder.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.learnt.MelBands;
import io.sunder.learnt.NearSpeech;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import io.sunder.spatial.Onsets;
import io.sunder.spatial.Whitening;
import io.sunder.testing.Signals;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two sources of rank one own alternate bins, at places that they trade half way. Each is seeded where it is alone. */
class GuidedCacgmmTest {
    private static final int FRAMES = 400;
    private static final int CHANNELS = 3;

    private final BandStft framing = new BandStft(new Stft(Window.SINE, 128, 64), 1000, 65);

    /** In each half, the first is alone for 60 frames, then both sound for 80, and then the second is alone. */
    private static int owner(int frame, int bin) {
        int t = frame % (FRAMES / 2);
        return t < 60 ? 0 : t >= 140 ? 1 : (t + bin) % 2;
    }

    private Observation mixture() {
        Complexes[][] places = {
            Signals.noise(CHANNELS, framing.bins(), 1000), Signals.noise(CHANNELS, framing.bins(), 2000)
        };
        Complexes[][] frames = new Complexes[FRAMES][];
        for (int t = 0; t < FRAMES; t++) {
            frames[t] = Complexes.several(CHANNELS, framing.bins());
            for (int n = 0; n < 2; n++) {
                Complexes source = Signals.noise(1, framing.bins(), 7919L * (t + 1))[0];
                for (int bin = 0; bin < framing.bins(); bin++) {
                    source.clear(bin, owner(t, bin) == n ? bin : bin + 1);
                }
                for (int m = 0; m < CHANNELS; m++) {
                    Rows.addProduct(frames[t][m], places[(n + 2 * t / FRAMES) % 2][m], source);
                }
            }
        }
        HermitianRows noise = new HermitianRows(CHANNELS, framing.bins());
        noise.addToDiagonal(1e-6f);
        float[] floor = new float[framing.bins()];
        noise.trace(floor);
        return new Observation(framing, frames, NoiseFloor.powers(frames, framing.bins()), noise, floor);
    }

    @Test
    void pointsGoToTheirSourcesOnBothSidesOfASwap() {
        Observation mixture = mixture();
        float[] all = new float[framing.bins()];
        Arrays.fill(all, 1);
        Pooling.Shares seeds = (n, t) -> owner(t, 0) == n && owner(t, 1) == n ? all : GuidedCacgmm.ABSENT;
        Pooling pooling = new Pooling(new Onsets(mixture, new Whitening(mixture)), 3, mixture, seeds, Workers.SERIAL);
        MelBands bands = MelBands.of(new float[][] {Signals.noise(64 * FRAMES, 1)}, 1000, Workers.SERIAL);
        GuidedCacgmm model = new GuidedCacgmm(
                mixture,
                new Background(mixture, NearSpeech.everywhere(bands), new boolean[2][FRAMES]),
                pooling,
                seeds,
                Workers.SERIAL);
        boolean[][] active = new boolean[3][FRAMES];
        Arrays.fill(active[0], true);
        Arrays.fill(active[1], true);
        model.step(active, pooling);
        model.expect(active);
        for (int t : new int[] {30, 100, 170, 230, 300, 370}) {
            double right = IntStream.range(0, all.length)
                    .mapToDouble(bin -> model.mask(owner(t, bin), t)[bin])
                    .average()
                    .orElseThrow();
            assertThat(right).as("frame %d", t).isGreaterThan(0.9);
        }
    }
}
