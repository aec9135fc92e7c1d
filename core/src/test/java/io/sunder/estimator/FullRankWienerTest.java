package io.sunder.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.NoiseFloor;
import io.sunder.spatial.Observation;
import io.sunder.spatial.Onsets;
import io.sunder.spatial.Whitening;
import io.sunder.testing.Signals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FullRankWienerTest {
    private static final int FRAMES = 60;
    private static final int CHANNELS = 3;
    private final BandStft framing = new BandStft(new Stft(Window.SINE, 64, 32), 1000, 33);

    /** Talker n is alone in the n-th third of the frames, and both sound in the last. */
    private Complexes[][] image(int talker) {
        Complexes[] steering = Signals.noise(CHANNELS, framing.bins(), 1000L * (talker + 1));
        Complexes[][] image = new Complexes[FRAMES][];
        for (int t = 0; t < FRAMES; t++) {
            image[t] = 3 * t / FRAMES == 1 - talker ? BandStft.SILENT : Complexes.several(CHANNELS, framing.bins());
            Complexes source = Signals.noise(1, framing.bins(), 7919L * (t + FRAMES * talker + 1))[0];
            for (int m = 0; m < image[t].length; m++) {
                Rows.addProduct(image[t][m], steering[m], source);
            }
        }
        return image;
    }

    /** With fewer talkers than channels and no noise, the posterior means are the images, whatever the powers. */
    @Test
    void talkersOfRankOneAreFoundExactlyWhereTheyOverlap() {
        Complexes[][][] truth = {image(0), image(1)};
        Complexes[][] mixture = new Complexes[FRAMES][];
        Arrays.setAll(mixture, t -> Complexes.several(CHANNELS, framing.bins()));
        for (Complexes[][] image : truth) {
            for (int t = 0; t < FRAMES; t++) {
                for (int m = 0; m < image[t].length; m++) {
                    mixture[t][m].blend(1, image[t][m], 1, 0, framing.bins());
                }
            }
        }
        HermitianRows noise = new HermitianRows(CHANNELS, framing.bins());
        noise.addToDiagonal(1e-6f);
        float[] floor = new float[framing.bins()];
        noise.trace(floor);
        Observation observation =
                new Observation(framing, mixture, NoiseFloor.powers(mixture, framing.bins()), noise, floor);
        Complexes[][][] estimates = {image(0), image(1)};
        float[] all = new float[framing.bins()];
        Arrays.fill(all, 1);
        Pooling.Shares alone = (n, t) -> 3 * t / FRAMES == n ? all : GuidedCacgmm.ABSENT;
        Pooling pooling =
                new Pooling(new Onsets(observation, new Whitening(observation)), 2, observation, alone, Workers.SERIAL);
        FullRankWiener wiener = new FullRankWiener(observation, estimates, pooling, Workers.SERIAL);
        for (int m = 0; m < CHANNELS; m++) {
            Rows.copy(estimates[0][FRAMES - 1][m], mixture[FRAMES - 1][m]);
            Rows.copy(estimates[1][FRAMES - 1][m], mixture[FRAMES - 1][m]);
        }
        wiener.filter(2, Workers.SERIAL);
        for (int n = 0; n < 2; n++) {
            assertThat(Signals.snr(truth[n][FRAMES - 1][1].re(), estimates[n][FRAMES - 1][1].re()))
                    .isGreaterThan(35);
        }
    }
}
