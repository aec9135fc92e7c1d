package io.sunder.testing;

import io.sunder.mixing.Band;
import java.util.Random;

/** Seeded bands. */
public final class RandomBands {
    private RandomBands() {}

    public static Band noise(int channels, int frames, Random random) {
        Band band = new Band(channels, frames);
        for (int c = 0; c < channels; c++) {
            for (int t = 0; t < frames; t++) {
                band.re()[c][t] = random.nextGaussian();
                band.im()[c][t] = random.nextGaussian();
            }
        }
        return band;
    }
}
