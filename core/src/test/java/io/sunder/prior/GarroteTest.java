package io.sunder.prior;

import static io.sunder.kernel.Kernel.LANES;
import static io.sunder.testing.Signals.noise;
import static io.sunder.testing.Signals.snr;
import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Window;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GarroteTest {
    @ParameterizedTest
    @CsvSource({"32,8,64", "48,16,96", "64,18,36", "96,12,12"})
    void isTheGainOnAllCoefficientsAtOnce(int size, int hop, int rows) {
        Lanes lanes = new Lanes(rows);
        GaborFrame frame = new GaborFrame(lanes, Window.HANN, size, hop);
        float[] signal = lanes.newSignal(Garrote.margin(frame)), fused = signal.clone();
        lanes.set(signal, 0, noise(lanes.length(), 1));
        float threshold = (float) Math.sqrt((double) hop / size);
        float[] levels = new float[frame.bins()];
        Arrays.fill(levels, 1);
        new Garrote(frame, 0.2f, levels, 8000).denoise(signal, threshold, 0, fused);

        Complexes all = new Complexes(frame.coefficientCount()), scratch = new Complexes(frame.bins() * LANES);
        frame.addAnalysis(signal, all.re(), all.im(), scratch);
        Complexes shrunk = new Complexes(all.length());
        for (int t = 0; t < frame.steps() * LANES; t++) {
            for (int row = 0; row < frame.bins(); row++) {
                double energy = 0;
                for (int near = -1; near <= 1; near++) {
                    int at = index(frame, t + near, row);
                    energy += (near == 0 ? 0.6 : 0.2) * Math.pow(Math.hypot(all.re()[at], all.im()[at]), 2);
                }
                float gain = (float) Math.max(0, 1 - threshold * threshold / energy);
                int at = index(frame, t, row);
                shrunk.re()[at] = gain * all.re()[at];
                shrunk.im()[at] = gain * all.im()[at];
            }
        }
        frame.synthesise(shrunk.re(), shrunk.im(), signal, scratch);
        assertThat(snr(lanes.get(signal, 0, lanes.length()), lanes.get(fused, 0, lanes.length())))
                .isGreaterThan(110);
    }

    @ParameterizedTest
    @CsvSource({"20,true", "300,false"})
    void aPauseRaisesTheThresholdButNotOfRumble(double hertz, boolean kept) {
        Lanes lanes = new Lanes(1024);
        GaborFrame frame = new GaborFrame(lanes, Window.HANN, 512, 128);
        float[] steady = new float[lanes.length()], sound = noise(lanes.length(), 1);
        for (int i = 0; i < sound.length; i++) {
            steady[i] = (float) (0.02 * Math.sin(2 * Math.PI * hertz * i / 8000));
            sound[i] = steady[i] + (i < sound.length / 2 ? sound[i] : 0);
        }
        float[] signal = lanes.newSignal(Garrote.margin(frame)),
                clean = signal.clone(),
                levels = new float[frame.bins()];
        lanes.set(signal, 0, sound);
        Arrays.fill(levels, 1);
        Garrote garrote = new Garrote(frame, 0.1f, levels, 8000);
        garrote.denoise(signal, 0.03, 1, clean);
        garrote.denoise(signal, 0.03, 1, clean);
        double inPause = snr(Arrays.copyOfRange(steady, 10_000, 14_000), lanes.get(clean, 10_000, 4000));
        assertThat(inPause > 12).as("%.1f dB", inPause).isEqualTo(kept);
    }

    private static int index(GaborFrame frame, int time, int row) {
        int wrapped = Math.floorMod(time, frame.steps() * LANES);
        return (wrapped % frame.steps() * frame.bins() + row) * LANES + wrapped / frame.steps();
    }
}
